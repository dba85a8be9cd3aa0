"""Hypothesis strategies for NumPy's arguments, good and bad."""

from decimal import Decimal

import numpy as np
from hypothesis import strategies as st


def mostly(usual, *odd):
    return st.integers(0, 9).flatmap(lambda k: st.sampled_from(odd) if k == 9 else usual)


lengths = st.sampled_from(
    [
        0,
        1,
        2,
        3,
        7,
        8,
        9,
        255,
        256,
        257,
        311,
        312,
        313,
        499,
        500,
        511,
        512,
        513,
        623,
        624,
        625,
        1023,
        1025,
        2047,
        2049,
        5000,
    ]
)
sizes = mostly(
    st.none() | lengths | lengths | st.sampled_from([(), (3,), (2, 3), [4, 3], (0, 3), (200, 3), np.int8(5)]),
    -1,
    (2, -1),
    2.0,
    True,
    "3",
    (2, None),
    np.array(3),
    np.array([2, 3]),
    2**70,
    (1,) * 70,
    range(1, 3),
)
ODD = (
    0,
    0.0,
    -0.0,
    -1,
    -2.5,
    1,
    2,
    np.nan,
    np.inf,
    -np.inf,
    1e-320,
    1e-17,
    1e300,
    2**70,
    True,
    None,
    "1",
    1j,
    Decimal(2),
    np.float32(0.3),
    np.float16(0.5),
    np.longdouble(0.5),
    np.int8(3),
    np.uint64(3),
    np.array(0.5),
    np.timedelta64(1, "s"),
    [],
    [0.5, -1],
    [0.5, np.nan],
    [0.5, -0.0],
    ["a"],
    [[1], [1, 2]],
    np.ma.array([0.5, 0.2, 0.1], mask=[0, 1, 0]),
)
arrays = st.sampled_from(
    [
        [0.5],
        [0.1, 0.5, 0.9],
        np.array([[0.2], [0.7]]),
        np.arange(1, 7)[::2],
        np.ones(3, "f4"),
        np.linspace(0, 1, 600),
        np.linspace(0.3, 40, 257),
        [True],
    ]
)


def reals(*ranges):
    usual = st.one_of(*(st.floats(*ends) for ends in ranges))
    return mostly(st.one_of(usual, usual, usual, arrays), *ODD)


shapes = reals((0, 1), (0.99, 1.01), (1, 10), (10, 1e4), (1e4, 1e17))
scales, locations, chances = reals((0, 10)), reals((-10, 10)), reals((0, 1), (0.3, 0.36), (0, 1e-3), (0.999, 1))
LOCATED = ["normal", "lognormal", "uniform", "laplace", "gumbel", "logistic"]
floats = mostly(
    st.sampled_from([np.float64, np.float32]), float, "f4", "d", ">f8", np.dtype("f4"), int, None, "nonsense"
)
outs = mostly(
    st.none(),
    np.zeros(600),
    np.zeros(3, "f4"),
    np.zeros(()),
    np.zeros((2, 3)),
    np.zeros((2, 3), order="F"),
    np.zeros(3, ">f8"),
    np.zeros(3, int),
    [0.0],
    np.zeros(0),
)
INTEGER_TYPES = [np.int8, np.int16, np.int32, np.int64, np.uint8, np.uint16, np.uint32, np.uint64, np.bool_]


@st.composite
def bounds(draw):
    dtype = draw(st.sampled_from(INTEGER_TYPES))
    least, most = (0, 1) if dtype is np.bool_ else (int(np.iinfo(dtype).min), int(np.iinfo(dtype).max))
    ends = st.integers(least, most) | st.sampled_from([least - 1, least, 0, 1, most // 3 * 2, most, most + 1])
    low, high = sorted([draw(ends), draw(ends | st.sampled_from([1000, 2**32 - 1, 2**32, 2**32 + 1]))])
    spelling = draw(mostly(st.just(dtype), np.dtype(dtype), np.dtype(dtype).name, int, bool, np.longlong, float, ">i4"))
    lows, highs = ([low, low // 2, low], np.array([[low], [0]], object)), ([high], [high, high + 1, 1])
    if -(2**63) <= low <= high < 2**63 and draw(st.integers(0, 3)) == 0:
        return draw(st.sampled_from([low, np.array([low, low, high])])), np.array([high] * 3), spelling
    return (
        draw(mostly(st.just(low), high, 1.5, [0, 1], np.int8(0), None, np.array(low), *lows)),
        draw(mostly(st.just(high), None, 9.0, *highs)),
        spelling,
    )


@st.composite
def weights(draw):
    k = draw(st.sampled_from([1, 2, 5, 100, 3000, 12000]))
    p = np.random.default_rng(draw(st.integers(0, 99))).random(k) ** draw(st.sampled_from([0, 1, 30]))
    p[1 :: draw(st.sampled_from([2, k]))] = 0
    p /= p.sum()
    odd = (None, None, p.tolist(), p.astype("f4"), p * (1 + 1e-8), p * (1 + 2e-8), -p, p[1:], p[None], p * np.nan, 0.5)
    items = np.arange(k) * 0.5
    others = (
        np.int64(k),
        items.tolist(),
        items[:, None],
        items[None, :100],  # every draw copies this row, so a long one would fill hundreds of megabytes
        items[::-1],
        range(k),
        np.array(k),
        0,
        2.5,
        True,
    )
    typed = [items.astype(dtype) for dtype in (object, "f4", ">f8", "U2", "i4,i4", "c8")]
    a = draw(st.sampled_from([k, items]) | st.sampled_from([*others, *typed]))
    return a, draw(st.just(p) | st.none() | st.sampled_from(odd))


@st.composite
def triangles(draw):
    left, mode, right = sorted(draw(st.lists(st.floats(-10, 10) | st.just(0.0), min_size=3, max_size=3)))
    modes = st.sampled_from([mode, mode, np.linspace(left, right, 300)])
    return draw(mostly(st.just(left), *ODD)), draw(mostly(modes, *ODD)), draw(mostly(st.just(right), *ODD))


@st.composite
def urns(draw):
    good, bad = (draw(st.integers(0, 30) | st.integers(0, 5000) | st.integers(0, 10**9)) for _ in range(2))
    total = good + bad
    sample = st.integers(0, total + 1) | st.integers(0, 12) | st.integers(total - 12, total)
    samples = sample | sample | st.just(np.arange(300) % (total + 1))
    return draw(mostly(st.just(good), [good, good + 9], *ODD)), bad, draw(mostly(samples, *ODD))


@st.composite
def partitions(draw):
    parts = np.array([*draw(st.lists(st.floats(0, 1) | st.just(0.0), max_size=8)), 0.1])
    p = draw(st.permutations(parts / parts.sum()))
    odd = (np.array(p, "f4"), [p, p], [*p, 0.5], [*p, 0.5, 0.5], [-0.1, *p], [np.nan, *p], [], 1.0)
    return draw(mostly(st.sampled_from([p, np.array(p), np.array(p) / 2]), *odd))


concentrations = mostly(
    st.lists(st.floats(0, 0.1) | st.floats(0, 1) | st.floats(1, 50) | st.just(1.0), min_size=1, max_size=6)
    | st.lists(st.floats(1e-3, 0.1), min_size=1, max_size=6)
    | st.sampled_from([np.linspace(0.2, 9, 700), np.arange(1, 4)]),
    *ODD,
)


def shuffled_view(rng, base, index):
    rng.shuffle(base[index])
    return base


sequences = st.sampled_from(
    [
        int,
        np.arange,
        range,
        lambda n: list(range(n)),
        lambda n: np.arange(n).astype("i1"),
        np.array,
        lambda n: np.arange(n).astype("U19"),
        lambda n: np.arange(n).astype(object),
        lambda n: np.arange(3.0 * n).reshape(n, 3),
        lambda n: np.arange(3 * n).reshape(3, n).T,
        lambda n: np.ma.array(np.arange(n)),
        lambda n: np.zeros((n, 0)),
        lambda n: tuple(range(n)),
        np.int64,
        np.uint64,
        lambda n: np.arange(6 * n).reshape(2, n, 3),
        lambda n: np.arange(2 * n).astype(object).reshape(n, 2),
    ]
)
trials = mostly(
    st.integers(0, 70)
    | st.integers(0, 10**4)
    | st.integers(0, 2**52)
    | st.sampled_from([1, [0, 1, 90], np.arange(257)]),
    *ODD,
)
views = st.sampled_from([np.s_[::-1, 0], np.s_[::2], np.s_[:, 1:], np.s_[:, ::2]])
