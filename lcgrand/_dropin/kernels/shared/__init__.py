"""Fast paths that Generator and RandomState have in common. They reproduce the installed NumPy's numbers."""

from lcgrand._core.cpu import load_kernels

load_kernels(__name__)
