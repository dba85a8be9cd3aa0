"""Arithmetic, the word stream, kernels and CPU dispatch. Nothing here is public."""
