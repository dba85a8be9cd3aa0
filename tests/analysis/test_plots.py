"""Each plot shows the right data, on the axes given, and leaves its subject alone."""

import matplotlib.pyplot as plt
import numpy as np
import pytest
from mpl_toolkits.mplot3d import proj3d
from scipy import stats

from lcgrand import LCG, MWC256, PCG64, Shuffled, analysis, classic, samplers
from lcgrand.samplers._quiet import quietly

from sampler_cases import SAMPLERS, bell, hump


@pytest.fixture
def ax():
    yield plt.subplots()[1]
    plt.close("all")


def test_randus_triples_lie_on_15_planes(ax):
    assert analysis.plot_triples(classic.RANDU(1), ax=ax) is ax
    assert np.unique(ax.lines[0].get_ydata()).tolist() == list(range(-5, 10))


def test_three_dimensional_axes_are_turned_edge_on(ax):
    solid = analysis.plot_triples((65539, 0, 2**31), ax=ax.figure.add_subplot(projection="3d"))
    triples = np.array(solid.lines[0].get_data_3d())
    across, up, _ = proj3d.proj_transform(*triples, solid.get_proj())
    plane = np.array([9, -6, 1]) @ triples
    basis = np.stack([across, up, np.ones_like(up)], axis=1)
    assert np.abs(basis @ np.linalg.lstsq(basis, plane, rcond=None)[0] - plane).max() < 1e-6


@pytest.mark.parametrize("family", [Shuffled, PCG64, MWC256, np.random.PCG64])
def test_triples_of_a_generator_with_no_lattice(ax, family):
    u = np.random.Generator(family(1)).random(502)
    analysis.plot_triples(family(1), 500, ax=ax)
    np.testing.assert_allclose(ax.lines[0].get_ydata(), u[:-2] + u[1:-1] + u[2:])
    assert "lattice" not in ax.get_title()


def test_pairs(ax):
    first, second = analysis.plot_pairs(classic.MinStd0(1), 3000, zoom=1000, ax=ax).lines[0].get_data()
    assert 2700 < len(first) < 3300
    assert first.max() < 0.001
    np.testing.assert_allclose(second, 16807 * first % 1, atol=1e-9)


def test_histograms(ax):
    heights = [bar.get_height() for bar in analysis.plot_histogram(np.random.SFC64(1), ax=ax).patches]
    np.testing.assert_allclose(heights, 1, atol=0.12)
    values, edges, _ = analysis.plot_histogram(samplers.Poisson(4, rng=1)).patches[0].get_data()
    np.testing.assert_allclose(values, stats.poisson.pmf(edges[:-1] + 0.5, 4), atol=0.01)


def test_autocorrelation(ax):
    bars = analysis.plot_autocorrelation(LCG(1, a=7, m=2**31 - 1), ax=ax).patches
    np.testing.assert_allclose([bar.get_height() for bar in bars[:3]], [1 / 7, 1 / 49, 1 / 343], atol=0.015)


def test_autocorrelation_is_the_samples_own(ax):
    u = np.resize([0.6, 0.9, 0.0, 0.7], 400)
    exact = np.correlate(u - u.mean(), u - u.mean(), "full")[400:408] / (400 * u.var())
    for source in (LCG(a=7, c=7, m=10, x0=7, allow_degenerate=True), u, list(100 * u + 3)):
        ax.clear()
        bars = analysis.plot_autocorrelation(source, 400, lags=8, ax=ax).patches
        np.testing.assert_allclose([bar.get_height() for bar in bars], exact)
    assert "undefined" in analysis.plot_autocorrelation([0.5] * 9).texts[0].get_text()


@pytest.mark.parametrize("name", [name for name, (_, target) in SAMPLERS.items() if target is not None])
def test_every_samplers_exact_distribution_is_known(name):
    make, target = SAMPLERS[name]
    x = np.asarray(target.ppf(np.linspace(0.01, 0.99, 15)), float)
    close = {"Mixture-compound": 0.01, "Truncated-discarding": 1e-4, "Truncated-counts": 1e-5}.get(name, 1e-7)
    np.testing.assert_allclose(quietly(make()._tails)(x), [target.cdf(x), 1 - target.cdf(x)], atol=close)


@pytest.mark.parametrize(
    ("sampler", "exact"),
    [
        (samplers.Binomial(10, 0.3, rng=1), stats.binom(10, 0.3).pmf),
        (samplers.Density(hump, (0, 1), rng=1), stats.beta(2.7, 6.3).pdf),
        (samplers.Cauchy(rng=1), stats.cauchy.pdf),
        (samplers.Pareto(0.5, rng=1), stats.pareto(0.5).pdf),
    ],
)
def test_a_histogram_has_the_exact_curve_and_shows_its_shape(ax, sampler, exact):
    x, y = analysis.plot_histogram(sampler, ax=ax).lines[0].get_data()
    np.testing.assert_allclose(y, exact(x), rtol=0.02)
    heights, edges, _ = ax.patches[0].get_data()
    assert (heights * np.diff(edges)).max() < 0.45
    assert heights @ np.diff(edges) > 0.85


def test_a_histogram_keeps_a_small_far_hump(ax):
    sampler = samplers.Mixture([samplers.Normal(), samplers.Normal(60)], [9, 1], rng=1)
    assert analysis.plot_histogram(sampler, ax=ax).patches[0].get_data()[1][-1] > 60


@pytest.mark.parametrize("plot", [analysis.plot_pairs, analysis.plot_triples])
def test_the_few_points_of_a_tiny_modulus_are_large(ax, plot):
    tiny, usual = plot((3, 0, 17), ax=plot(MWC256(1), ax=ax)).lines[::-1]
    assert tiny.get_markersize() > 5 * usual.get_markersize()


def test_plots_of_an_array(ax):
    u = np.random.default_rng(1).random(300)
    assert np.array_equal(analysis.plot_pairs(u, ax=ax).lines[0].get_data(), [u[:-1], u[1:]])
    np.testing.assert_allclose(analysis.plot_triples(u).lines[0].get_ydata(), u[:-2] + u[1:-1] + u[2:])
    assert np.array_equal(analysis.plot_qq(u).lines[1].get_ydata(), np.sort(u))
    bars = analysis.plot_histogram(list(u), bins=5).patches
    np.testing.assert_allclose([bar.get_height() for bar in bars], np.histogram(u, 5, (0, 1), density=True)[0])
    heights, edges, _ = analysis.plot_histogram([2, 4, 4, 8]).patches[0].get_data()
    assert (edges.tolist(), (2 * heights).tolist()) == ([1, 3, 5, 7, 9], [0.25, 0.5, 0, 0.25])
    for bad in ([0.5], [0.5, np.nan], np.ones((3, 3))):
        with pytest.raises(ValueError, match="source must"):
            analysis.plot_pairs(bad, ax=ax)


def test_qq(ax):
    sampler = samplers.Gamma(3, rng=1)
    exact, seen = analysis.plot_qq(sampler, ax=ax).lines[1].get_data()
    assert np.median(abs(exact - seen)) < 0.05
    assert sampler.bit_generator.state == MWC256(1).state
    with pytest.raises(TypeError, match="dist is needed"):
        analysis.plot_qq(SAMPLERS["Mixture-compound"][0](), n=9)


def test_envelopes(ax):
    sampler = samplers.Rejection(bell, samplers.Cauchy(), rng=1)
    accepted, _, envelope, density = analysis.plot_envelope(sampler, ax=ax).lines
    assert (envelope.get_ydata() >= density.get_ydata()).all()
    assert len(accepted.get_xdata()) / 2000 == pytest.approx(sampler.acceptance_rate, abs=0.05)
    assert sampler.bit_generator.state == MWC256(1).state
    ceiling, edges, _ = analysis.plot_envelope(samplers.Density(hump, (0, 1))).patches[0].get_data()
    assert (ceiling >= hump(edges[1:])).all()


@pytest.mark.parametrize("values", [[1, 3, 5], [0.5, 0.75, 2], [1, 10**5, 10**6]])
def test_a_histogram_of_atoms_has_their_masses_and_nothing_between(ax, values):
    analysis.plot_histogram(samplers.Discrete([1, 3, 5], values, rng=1), ax=ax)
    np.testing.assert_allclose(ax.lines[0].get_data(), [values, np.array([1, 3, 5]) / 9])
    heights, edges, _ = ax.patches[0].get_data()
    np.testing.assert_allclose(heights, np.array([1, 0, 3, 0, 5]) / 9, atol=0.01)
    assert np.diff(edges)[::2].max() <= np.diff(values).min() / 2


def test_wide_bars_show_the_mass_of_each_value_in_them(ax):
    analysis.plot_histogram(samplers.DiscreteUniform(0, 3000, 3, rng=1), ax=ax)
    np.testing.assert_allclose(ax.lines[0].get_ydata()[:-1], 0.001)
    np.testing.assert_allclose(ax.patches[0].get_data()[0][:-1], 0.001, rtol=0.1)


def test_a_histogram_of_strings(ax):
    analysis.plot_histogram(samplers.Discrete({"tea": 1, "$x^$": 3, "milk": 4}, rng=1), ax=ax).figure.canvas.draw()
    assert [label.get_text() for label in ax.get_xticklabels()] == ["tea", "$x^$", "milk"]
    np.testing.assert_allclose(ax.lines[0].get_ydata(), [1 / 8, 3 / 8, 1 / 2])
    np.testing.assert_allclose([bar.get_height() for bar in ax.patches], [1 / 8, 3 / 8, 1 / 2], atol=0.01)


def test_pairs_and_autocorrelation_of_a_sampler(ax):
    sampler, x = samplers.Normal(rng=1), samplers.Normal(rng=1).sample(301)
    assert np.array_equal(analysis.plot_pairs(sampler, 300, ax=ax).lines[0].get_data(), [x[:-1], x[1:]])
    ours, plain = (analysis.plot_autocorrelation(source, 301).patches for source in (sampler, x))
    assert [bar.get_height() for bar in ours] == [bar.get_height() for bar in plain]
    assert sampler.bit_generator.state == MWC256(1).state
    with pytest.raises(ValueError, match="zoom is for"):
        analysis.plot_pairs(sampler, zoom=2, ax=ax)
    with pytest.raises(TypeError, match="source must be a sampler of single numbers"):
        analysis.plot_autocorrelation(samplers.Permutation(3), ax=ax)


def test_qq_of_a_density(ax):
    exact, _ = analysis.plot_qq(samplers.Density(hump, (0, 1), rng=1), n=100, ax=ax).lines[1].get_data()
    np.testing.assert_allclose(exact, stats.beta(2.7, 6.3).ppf((np.arange(100) + 0.5) / 100))
