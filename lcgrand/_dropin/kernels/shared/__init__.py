"""Fast paths that Generator and RandomState have in common. They follow the installed NumPy."""

from lcgrand._core.cpu import load_kernels

load_kernels(__name__)
