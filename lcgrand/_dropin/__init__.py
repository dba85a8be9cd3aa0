"""Fast paths for NumPy's Generator and RandomState, their first-use check, and the switch that installs them."""
