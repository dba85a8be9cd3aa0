"""Recurrences. A rule holds parameters and no state; it knows how to seed, check and jump a state, which is a dict."""

from lcgrand.engines._rules.composite import CompositeRule
from lcgrand.engines._rules.lcg import LcgRule
from lcgrand.engines._rules.mwc import MwcRule
from lcgrand.engines._rules.pcg import PcgRule
from lcgrand.engines._rules.recurrences import AdditiveRule, MrgRule, TwisterRule
from lcgrand.engines._rules.rule import Rule, State
from lcgrand.engines._rules.shuffle import ShuffleRule

__all__ = [
    "AdditiveRule",
    "CompositeRule",
    "LcgRule",
    "MrgRule",
    "MwcRule",
    "PcgRule",
    "Rule",
    "ShuffleRule",
    "State",
    "TwisterRule",
]
