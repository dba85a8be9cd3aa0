"""Adaptive rejection sampling. `hull` bounds a log density, `search` finds the points for it, and `draws` uses it."""
