"""The NumPy-identical Generator."""

from lcgrand._core.naming import publish
from lcgrand.generator._config import show_config
from lcgrand.generator._generator import Generator, default_rng

__all__ = ["Generator", "default_rng", "show_config"]

publish(__name__)
