"""Examines a user's function during set-up: `DensitySurvey` a pdf or logpdf, and `QuantileSurvey` a ppf or cdf.

A survey knows a function only by its values, at points that depend only on the arguments, never on a clock or on a
random stream. For a density it raises ValueError unless all of these hold:

- Every value that it saw is finite and not negative.
- The tails decay to a negligible mass.
- Under 1e-6 of the mass lies within one float of a pole.
- Wherever the density drops to zero, there is no sign that overflow or underflow caused the drop.
- A final search between its points found under 1e-6 of the mass unaccounted for.

It cannot see a peak or trough that lies wholly between its points. Nor can it see an overflow or underflow that sets no
floating-point flag and leaves no staircase in the values (see arithmetic.py). For a quantile function or a cdf, it
guarantees only that the values it saw never decrease and have enough precision. `interpolated` makes a table of
quantiles from a cdf, and guarantees its error at the points that it tests.

The points determine a sampler's tables, and so its seeded stream. A new check may therefore evaluate the function
anywhere, but must add points or change the envelope only when it finds something that the other checks missed.
"""

from lcgrand.samplers._survey.density import DensitySurvey
from lcgrand.samplers._survey.interpolation import interpolated
from lcgrand.samplers._survey.quantile import QuantileSurvey

__all__ = ["DensitySurvey", "QuantileSurvey", "interpolated"]
