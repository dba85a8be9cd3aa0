"""What a type checker tells a user. test_types.py gives this file to mypy, and also runs it, to see that it is true."""

from typing import TYPE_CHECKING, Any, get_args

import numpy as np
import pytest
from numpy.typing import NDArray

import lcgrand
from lcgrand import classic, samplers

if TYPE_CHECKING:
    from typing_extensions import assert_type
else:

    def assert_type(value, declared):
        if not get_args(declared):
            assert type(value) is declared, (value, declared)
            return
        item = get_args(declared)[-1]  # before NumPy 2.5, that is the dtype of the item
        (item,) = get_args(item) or [item]
        assert type(value) is np.ndarray, (value, declared)
        assert item is Any or value.dtype == item, (value.dtype, declared)


Floats = NDArray[np.float64]
Singles = NDArray[np.float32]
Longs = NDArray[np.int64]
Ints = NDArray[np.int32]

with pytest.raises(AttributeError):
    lcgrand.nonsense()  # type: ignore[attr-defined]
with pytest.raises(AttributeError):
    lcgrand.random.nonsense()  # type: ignore[attr-defined]
with pytest.raises(TypeError):
    samplers.Normal().sample("3")  # type: ignore[arg-type]
with pytest.raises(TypeError):
    classic.Java(1).next_long(2.5)  # type: ignore[call-overload]

assert_type(lcgrand.LCG(1).random_raw(), int)
assert_type(lcgrand.LCG(1).random_raw((2, 3)), NDArray[np.uint64])
assert_type(lcgrand.Shuffled(1).spawn(1)[0], lcgrand.Shuffled)
assert_type(lcgrand.Composite(1).jumped(), lcgrand.Composite)
assert_type(lcgrand.Supplied([0.5]).used, int)
assert_type(lcgrand.Supplied(lambda: 7, m=10).used, int)
assert_type(lcgrand.default_rng(1).spawn(1)[0], lcgrand.Generator)
assert_type(lcgrand.default_rng(1).random(3), Floats)
assert_type(lcgrand.random.rand(), float)
assert_type(lcgrand.random.RandomState(lcgrand.random.MT19937(1)), lcgrand.RandomState)

assert_type(samplers.Normal().sample(), float)
assert_type(samplers.Gamma(2).sample((2, 3)), Floats)
singles: Singles = np.empty(3, np.float32)
assert_type(samplers.Uniform().sample(out=singles), Singles)
assert_type(samplers.Inversion(np.sqrt).sample(), float)
assert_type(samplers.Density(np.sqrt, (0, 1)).sample(), float)
assert_type(samplers.AdaptiveRejection(np.log, (0, 1)).sample(), float)
assert_type(samplers.AdaptiveRejection(np.log, (0, 1), 0.5).sample(2), Floats)
assert_type(samplers.Rejection(np.sqrt, samplers.Uniform()).sample(2), NDArray[Any])  # it may draw integers
assert_type(samplers.Poisson(3).sample(), int)
assert_type(samplers.Geometric(0.5).sample(2), Longs)
assert_type(samplers.DiscreteUniform(0, 9, 2).sample(), int)
assert_type(samplers.Multinomial(3, [1, 2]).sample(), Longs)
assert_type(samplers.MultivariateNormal([0], [[1]]).sample(), Floats)
assert_type(samplers.SortedSample(3).sample(), Floats)
assert_type(samplers.Categorical([[1, 2]]).sample(2), Longs)
assert_type(samplers.Poisson(3).rvs(random_state=1), int)
assert_type(samplers.Normal().rvs(2), Floats)
assert_type(samplers.Normal().spawn(2)[0], samplers.Normal)
assert_type(samplers.Normal().ppf(0.5), float)
assert_type(samplers.Poisson(3).ppf([0.5]), Floats)
# These follow their arguments.
assert_type(samplers.Discrete([1, 2]).sample(), int)
assert_type(samplers.Discrete([1, 2]).sample_without_replacement(1), Longs)
assert_type(samplers.Discrete({"a": 1}).sample(2), NDArray[Any])
assert_type(samplers.TruncatedNormal(0, 1).sample(), float)
assert_type(samplers.TruncatedNormal([0, 0.5], 1).sample(2), Floats)
assert_type(samplers.OrderStatistic(5, 2).sample(), float)
assert_type(samplers.OrderStatistic(5, [2, 3]).sample(), Floats)
assert_type(samplers.Permutation(3).sample(), Longs)
assert_type(samplers.Permutation(["a", "b"]).sample(), NDArray[Any])
floating: samplers.Sampler[float] = samplers.Normal()
assert_type(floating.sample(), float)
unlike: list[samplers.Sampler] = [samplers.Normal(), samplers.Poisson()]
assert_type(samplers.Mixture(unlike, [1, 1]).sample(2), NDArray[Any])

java, r, matlab, cxx = classic.Java(1), classic.R(1), classic.MatlabTwister(1), classic.LibStdCxx(classic.MinStd(1))
assert_type(java.next_int(6), int)
assert_type(java.next_int(6, 2), Ints)
assert_type(java.next_int(size=2), Ints)
assert_type(java.next_long(2), Longs)
assert_type(java.next_boolean(), bool)
assert_type(java.next_float(2), Singles)
assert_type(java.next_double(size=2), Floats)
assert_type(java.next_gaussian(), float)
assert_type(r.runif(), float)
assert_type(r.rnorm(2, sd=[1, 2]), Floats)
assert_type(r.rexp(2), Floats)
assert_type(matlab.rand(), float)
assert_type(matlab.randn(2, 3), Floats)
assert_type(matlab.randi(6), int)
assert_type(matlab.randi(6, size=2), Longs)
assert_type(cxx.uniform_int(1, 6), int)
assert_type(cxx.uniform_real(size=2), Floats)
assert_type(cxx.normal(0, 1, 2), Floats)
assert_type(classic.MSVC(1).rand(2), Ints)
assert_type(classic.GlibcRandR(1).rand_r(2), Ints)
assert_type(classic.Drand48(1).drand48(), float)
assert_type(classic.Drand48(1).lrand48(2), Longs)
assert_type(classic.Drand48(1).mrand48(2), Longs)
assert_type(classic.DotNet(1).next(1, 7), int)
assert_type(classic.DotNet(1).next(1, 7, size=2), Ints)
assert_type(classic.DotNet(1).next_double(size=2), Floats)
assert_type(classic.Delphi(1).random(), float)
assert_type(classic.Delphi(1).random(6), int)
assert_type(classic.Delphi(1).random(6, 2), Ints)
assert_type(classic.VisualBasic().rnd(2), Floats)
assert_type(classic.Ran1(1).ran(2), Floats)
assert_type(classic.Ran2(1).gasdev(2, np.float32), Singles)
assert_type(classic.MatlabV4(1).rand(2), Floats)
assert_type(classic.SasRanuni(1).ranuni(2), Floats)
assert_type(classic.MRG32k3a(1).rand_u01(), float)
