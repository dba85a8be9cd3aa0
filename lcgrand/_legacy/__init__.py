"""The NumPy-identical RandomState."""
