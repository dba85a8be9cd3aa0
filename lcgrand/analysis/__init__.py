"""Tools that judge a generator, by its period, its lattice, empirical tests and plots, or find one from its output.

SymPy, SciPy and Matplotlib are imported when they are first needed. They come with the 'analysis' and 'plot' extras,
and a function that needs a missing one raises ImportError.
"""

from lcgrand._core.naming import publish
from lcgrand.analysis._distance import distance
from lcgrand.analysis._empirical import QuickCheck, quick_check
from lcgrand.analysis._factors import EffortError
from lcgrand.analysis._histogram import plot_histogram
from lcgrand.analysis._identify import Match, identify
from lcgrand.analysis._period import FullPeriod, Period, full_period, period
from lcgrand.analysis._plots import plot_autocorrelation, plot_pairs, plot_triples
from lcgrand.analysis._recover import recover
from lcgrand.analysis._sampler_plots import plot_envelope, plot_qq
from lcgrand.analysis._search import Multiplier, search_multipliers
from lcgrand.analysis._spectral import Spectrum, spectral_test

__all__ = [
    "EffortError",
    "FullPeriod",
    "Match",
    "Multiplier",
    "Period",
    "QuickCheck",
    "Spectrum",
    "distance",
    "full_period",
    "identify",
    "period",
    "plot_autocorrelation",
    "plot_envelope",
    "plot_histogram",
    "plot_pairs",
    "plot_qq",
    "plot_triples",
    "quick_check",
    "recover",
    "search_multipliers",
    "spectral_test",
]

publish(__name__)
