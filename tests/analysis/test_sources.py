"""Rounded arrays are judged at their resolution, and a bit generator need not be one that can be copied."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy import stats

from lcgrand import Generator, analysis, classic
from lcgrand.analysis._resolution import filled_in
from lcgrand.samplers import Normal, Rejection, Uniform

GOOD = np.random.default_rng(1).random(200_000)


def printed(form):
    return lambda u: np.array([float(form % value) for value in u])


# what the warning says: how the numbers lose their digits
ROUNDINGS = [
    ("multiples of 1/100,", printed("%.2f")),
    ("multiples of 1/10,000,", printed("%.4f")),
    ("multiples of 1/1,000,000,", printed("%.6f")),
    ("multiples of 1/100,", lambda u: np.floor(u * 100) / 100),
    ("multiples of 1/10,000,", lambda u: u.round(4).astype(np.float32)),
    ("2 significant digits", printed("%.2g")),
    ("6 significant digits", printed("%g")),
    ("multiples of 1/32,768,", lambda u: np.floor(u * 32768) / 32768),
    ("multiples of 1/255,", lambda u: np.floor(u * 256) / 255),
]


@pytest.mark.parametrize(("words", "rounded"), ROUNDINGS)
def test_rounded_numbers_are_judged_at_their_resolution(words, rounded):
    with pytest.warns(UserWarning, match=words) as caught:
        assert analysis.quick_check(rounded(GOOD)).passed
        assert "equidistribution" in analysis.quick_check(rounded(GOOD**1.05)).failed
        assert "serial triples" in analysis.quick_check(rounded(Generator(classic.RANDU(1)).random(200_000))).failed
    assert [each.filename for each in caught] == [__file__] * 3


@pytest.mark.filterwarnings("ignore:the numbers")
@pytest.mark.parametrize("rounded", [printed("%.1f"), printed("%.1g"), lambda u: np.floor(u * 6) / 5])
def test_even_the_coarsest_numbers_become_uniform(rounded):
    assert stats.kstest(filled_in(rounded(GOOD)), "uniform").pvalue > 1e-5


@pytest.mark.filterwarnings("error")
def test_full_numbers_are_left_alone_and_unseen_rounding_is_not_mentioned():
    assert filled_in(GOOD) is GOOD
    assert analysis.quick_check(GOOD[:1000].round(6)).passed


@pytest.mark.filterwarnings("ignore:the numbers")
@pytest.mark.parametrize("values", [[0.0], [0.5], [1.0], [0.0, 1.0], [0.25, 0.5]])
def test_a_few_repeated_values_fail(values):
    assert "equidistribution" in analysis.quick_check(np.random.default_rng(1).choice(values, 5000)).failed


class Uncopyable(np.random.PCG64):
    def __reduce__(self):
        raise NotImplementedError("no state")


def drawn(plot, make=lambda rng: rng):
    def points(rng):
        ax = plot(make(rng), ax=Figure().subplots())
        return [line.get_xydata() for line in ax.lines] + [patch.get_bbox().get_points() for patch in ax.patches]

    return points


@pytest.mark.parametrize(
    "use",
    [
        lambda rng: analysis.quick_check(np.random.Generator(rng)).p_values,
        drawn(analysis.plot_histogram),
        drawn(analysis.plot_pairs),
        drawn(analysis.plot_triples),
        drawn(analysis.plot_autocorrelation),
        drawn(analysis.plot_qq, lambda rng: Normal(rng=rng)),
        drawn(analysis.plot_envelope, lambda rng: Rejection(lambda x: x * (1 - x), Uniform(), rng=rng)),
    ],
)
def test_a_bit_generator_that_cannot_be_copied_is_drawn_from(use):
    with pytest.warns(UserWarning, match="Uncopyable cannot be copied .* advances it") as caught:
        found = use(Uncopyable(1))
    assert len(caught) == 1
    np.testing.assert_equal(found, use(np.random.PCG64(1)))
