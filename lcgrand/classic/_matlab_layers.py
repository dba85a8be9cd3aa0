"""The tables of MATLAB's randn: Marsaglia and Tsang's ziggurat (J. Statistical Software 5, 2000), with 256 layers.

MATLAB stores each entry to 15 significant digits. A normal is a uniform times a layer's width, so the widths here must
be rounded in the same way for the values to agree.
"""

import functools
import math
from decimal import Context, Decimal

import numpy as np

from lcgrand._core.plan import Plan
from lcgrand.classic import _kernels as kernels

# Marsaglia and Tsang's r and v for 256 layers: where the tail begins, and the area of each layer under exp(-x^2 / 2).
_TAIL_START = 3.654152885361009
_LAYER_AREA = 0.004928673233974658

# The widths at these indices are within 6e-16 of halfway between two 15-digit numbers, and MATLAB has the lower one.
_ROUNDED_DOWN = [55, 140, 147, 150, 168, 171, 181, 223]

# The logarithms and exponentials are computed with `decimal`, so that the tables are the same on every platform.
_PRECISE = Context(prec=30, rounding="ROUND_HALF_EVEN", traps=[])


def _height(x: float) -> float:
    return float(_PRECISE.exp(Decimal.from_float(-0.5 * x * x)))


def _width(height: float) -> float:
    return math.sqrt(-2 * float(_PRECISE.ln(Decimal.from_float(height))))


def _shortened(x: float) -> float:
    return float(f"{x:.15g}")


def layers() -> tuple[list[float], list[float]]:
    """Return the layers' widths, and the height of the curve at each width, from the peak down.

    The last layer is the base. Its width is enlarged so that its area includes the tail's.
    """
    base = _LAYER_AREA / _height(_TAIL_START)
    widths, heights = [base, _TAIL_START], [_height(base), _height(_TAIL_START)]
    while len(widths) < 256:
        heights.append(heights[-1] + _LAYER_AREA / widths[-1])
        widths.append(_width(heights[-1]))
    widths, heights = [0.0, *reversed(widths)], [1.0, *reversed(heights)]
    for i in _ROUNDED_DOWN:
        widths[i] -= 2e-15  # enough to put it below the halfway point
    return [_shortened(x) for x in widths], [_shortened(y) for y in heights]


@functools.cache
def randn_plan() -> Plan:
    widths, heights = layers()
    return kernels.matlab_randn(np.array(widths), np.array(heights), _shortened(1 / _TAIL_START))
