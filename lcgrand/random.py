"""Stands in for numpy.random's modern interface. Dask looks here for a BitGenerator's default_rng."""

from lcgrand.generator import Generator, default_rng

__all__ = ["Generator", "default_rng"]
