"""Each plot shows the right data, on the axes given, and leaves its subject alone."""

import matplotlib.pyplot as plt
import numpy as np
import pytest
from mpl_toolkits.mplot3d import proj3d
from scipy import stats

from lcgrand import LCG, MWC256, Shuffled, analysis, classic, samplers

from sampler_cases import bell, hump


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


def test_triples_of_a_generator_with_no_lattice(ax):
    assert len(np.unique(analysis.plot_triples(Shuffled(1), 500, ax=ax).lines[0].get_ydata())) == 500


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


def test_qq(ax):
    sampler = samplers.Gamma(3, rng=1)
    exact, seen = analysis.plot_qq(sampler, ax=ax).lines[1].get_data()
    assert np.median(abs(exact - seen)) < 0.05
    assert sampler.bit_generator.state == MWC256(1).state
    with pytest.raises(TypeError, match="dist is needed"):
        analysis.plot_qq(samplers.Density(hump, (0, 1)))


def test_envelopes(ax):
    sampler = samplers.Rejection(bell, samplers.Cauchy(), rng=1)
    accepted, _, roof, density = analysis.plot_envelope(sampler, ax=ax).lines
    assert (roof.get_ydata() >= density.get_ydata()).all()
    assert len(accepted.get_xdata()) / 2000 == pytest.approx(sampler.acceptance_rate, abs=0.05)
    assert sampler.bit_generator.state == MWC256(1).state
    ceiling, edges, _ = analysis.plot_envelope(samplers.Density(hump, (0, 1))).patches[0].get_data()
    assert (ceiling >= hump(edges[1:])).all()
