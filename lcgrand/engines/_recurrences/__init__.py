"""A recurrence holds parameters and no state. It knows how to seed, check and jump a state, which is a dict."""

from lcgrand.engines._recurrences.base import Recurrence, State
from lcgrand.engines._recurrences.composite import CompositeRecurrence, DifferenceRecurrence
from lcgrand.engines._recurrences.lcg import LcgRecurrence
from lcgrand.engines._recurrences.mt19937 import TwisterRecurrence
from lcgrand.engines._recurrences.mwc import MwcRecurrence
from lcgrand.engines._recurrences.pcg import PcgRecurrence
from lcgrand.engines._recurrences.shuffle import ShuffleRecurrence

__all__ = [
    "CompositeRecurrence",
    "DifferenceRecurrence",
    "LcgRecurrence",
    "MwcRecurrence",
    "PcgRecurrence",
    "Recurrence",
    "ShuffleRecurrence",
    "State",
    "TwisterRecurrence",
]
