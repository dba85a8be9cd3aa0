"""The typical-code score: the geometric mean of NumPy's time over ours, weighted by how often code makes each call.

The weights are percentages of 3,821 calls of numpy.random in 31 public repositories, tests left out. They count places
in the source, not run time, and cover 97% of them. Where syntax did not show whether the receiver was a Generator
(38% of the calls), it was model-labelled. That the sized calls divide evenly among three sizes is an assumption.
"""

import math
from collections.abc import Iterator, Mapping

from dropin_rows import dropin_row
from rows import N, Row

SIZES = (10, 1000, N)

# The call with no size and its weight, then the sized call and its weight.
CALLS = [
    ("r.rand()", 3.5, "r.rand(n)", 9.2),
    ("r.randint(0, 1000)", 5.3, "r.randint(0, 1000, n)", 5.3),
    ("r.uniform(-1, 2)", 1.3, "r.uniform(-1, 2, n)", 8.5),
    ("r.choice(items)", 2.4, "r.choice(items, n)", 3.7),
    ("r.choice(items, p=shares)", 0.7, "r.choice(items, n, p=shares)", 1.1),
    ("", 0, "r.choice(2 * n, n, replace=False)", 1.8),
    ("r.randn()", 0.4, "r.randn(n)", 6.7),
    ("r.normal(1, 2)", 1.3, "r.normal(1, 2, n)", 3.9),
    ("", 0, "r.shuffle(x)", 3.5),
    ("", 0, "r.permutation(n)", 1.4),
    ("r.poisson(5)", 0.6, "r.poisson(5, n)", 0.6),
    ("r.binomial(10, 0.3)", 0.9, "r.binomial(10, 0.3, n)", 0.6),
    ("r.exponential(2)", 0.6, "r.exponential(2, n)", 0.3),
    ("", 0, "r.gamma(2.5, 2, n)", 0.5),
    ("g.random()", 2.5, "g.random(n)", 4.2),
    ("g.integers(0, 1000)", 2.2, "g.integers(0, 1000, n)", 4.1),
    ("g.uniform(-1, 2)", 1.5, "g.uniform(-1, 2, n)", 4.2),
    ("g.choice(items)", 0.9, "g.choice(items, n)", 1.0),
    ("g.choice(items, p=shares)", 0.3, "g.choice(items, n, p=shares)", 0.3),
    ("", 0, "g.choice(2 * n, n, replace=False)", 0.6),
    ("g.standard_normal()", 0.1, "g.standard_normal(n)", 2.4),
    ("g.normal(1, 2)", 0.4, "g.normal(1, 2, n)", 2.7),
    ("", 0, "g.shuffle(x)", 0.6),
    ("", 0, "g.permutation(n)", 1.3),
    ("g.poisson(5)", 0.3, "g.poisson(5, n)", 0.2),
    ("", 0, "g.binomial(10, 0.3, n)", 0.2),
    ("g.exponential(2)", 0.4, "g.exponential(2, n)", 0.3),
    ("g.gamma(2.5, 2)", 0.6, "g.gamma(2.5, 2, n)", 1.0),
]


def _weighted_rows(switch: bool) -> Iterator[tuple[Row, float]]:
    group = "switch" if switch else "typical"
    for single, single_weight, sized, sized_weight in CALLS:
        if single:
            yield dropin_row(f"{group}, no size", single, 1, switch=switch), single_weight
        for size in SIZES:
            yield dropin_row(f"{group}, n = {size:,}", sized, size, switch=switch), sized_weight / len(SIZES)


def typical_rows() -> list[Row]:
    return [row for switch in (False, True) for row, _ in _weighted_rows(switch)]


def score(ratios: Mapping[str, float], switch: bool = False) -> float | None:
    """From each row's ratio, by name. None if one is missing."""
    weights = {row.name: weight for row, weight in _weighted_rows(switch)}
    if not weights.keys() <= ratios.keys():
        return None
    return math.exp(sum(weight * math.log(ratios[name]) for name, weight in weights.items()) / sum(weights.values()))
