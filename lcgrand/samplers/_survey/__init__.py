"""All that examines a user's function: `DensitySurvey` for a pdf or logpdf, `QuantileSurvey` for a ppf or cdf.

A survey knows a function only by its values, at points that the arguments alone decide, so it never depends on a clock
or on a random stream. For a density it guarantees that every value it saw is finite and not negative, that the tails
die away, that under 1e-6 of the mass lies within one float of a pole, that no edge where the density drops to zero was
visibly made by overflow or underflow, and that a last look between its points found under 1e-6 of the mass
unaccounted for. Otherwise it raises ValueError. It cannot see a peak or trough that falls wholly between the points,
nor an overflow or underflow that sets no floating-point flag and leaves no stairs. For a quantile function or a cdf
it guarantees only that the values it saw never fall, and have digits enough.

The points decide a sampler's seeded stream. So a new check may look anywhere, but must add points only when it finds
something that the others missed.
"""

from lcgrand.samplers._survey.density import DensitySurvey
from lcgrand.samplers._survey.quantile import QuantileSurvey

__all__ = ["DensitySurvey", "QuantileSurvey"]
