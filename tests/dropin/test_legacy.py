"""RandomState and lcgrand.random, beyond the sequences of calls in test_legacy_stateful.py."""

import copy
import pickle

import numpy as np
import pytest

import lcgrand
from lcgrand import random
from lcgrand._dropin.fastpath import RANDOM_STATE

from twins import LegacyTwins, outcome, run_script, turned_off

pytestmark = pytest.mark.usefixtures("global_state")


@pytest.mark.parametrize("seed", [0, 2**32 - 1, np.uint8(3), [1, 2], np.arange(999), np.array([5]), True])
def test_seeds_give_numpys_state(seed):
    ours, numpys = lcgrand.RandomState(seed), np.random.RandomState(seed)
    np.testing.assert_equal(ours.get_state(), numpys.get_state())
    assert type(ours._bit_generator) is np.random.MT19937
    assert ours._bit_generator.seed_seq is numpys._bit_generator.seed_seq is None


@pytest.mark.parametrize(
    "seed", [-1, 2**32, 1.5, [], [[1, 2], [3, 4]], "1", np.random.MT19937, np.random.SeedSequence(1)]
)
def test_bad_seeds_get_numpys_error(seed):
    errors = []
    for family in (lcgrand.RandomState, np.random.RandomState):
        with pytest.raises((TypeError, ValueError)) as caught:
            family(seed)
        errors.append((caught.type, str(caught.value)))
    assert errors[0] == errors[1]


def test_no_seed_gives_fresh_entropy():
    assert lcgrand.RandomState().rand() != lcgrand.RandomState().rand()


def test_a_bit_generator_that_cannot_draw_is_refused():
    class Bare(np.random.BitGenerator):
        pass

    with pytest.raises(TypeError, match="no C functions"):
        lcgrand.RandomState(Bare())


@pytest.mark.parametrize("dtype", "bhilqBHILQ?")
def test_randint_is_served_for_every_dtype(dtype):
    twins = LegacyTwins(lambda: np.random.MT19937(1))
    low, high = (0, 2) if dtype == "?" else (int(np.iinfo(dtype).min), int(np.iinfo(dtype).max) + 1)
    for size in (None, 1, 3, 5000):
        for top in (high, high - 1, low + (high - low) // 2 + 1, low + 1):
            twins.check_fast("randint", low, top, size, dtype)


@pytest.mark.parametrize("shape", [1.0001, 1.2, 2.5])
def test_a_gamma_trial_that_reads_no_uniform_keeps_the_stream_in_step(shape):
    # At these shapes a normal often falls under -1/c.
    LegacyTwins(lambda: np.random.MT19937(1)).check_fast("standard_gamma", shape, 200_001)


class Labelled(lcgrand.RandomState):
    def __init__(self, label):
        super().__init__(1)
        self.label = label


def test_copies_keep_the_class_the_attributes_and_the_cached_normal():
    rng = Labelled("mine")
    rng.randn()
    copies = [pickle.loads(pickle.dumps(rng)), copy.deepcopy(rng)]
    expected = (Labelled, "mine", rng.randn(3).tolist())
    assert [(type(other), other.label, other.randn(3).tolist()) for other in copies] == [expected] * 2


@pytest.mark.parametrize(
    ("replaced", "method", "args"),
    [
        ("random_sample", "rand", (3,)),
        ("random_sample", "random", ()),
        ("standard_normal", "randn", ()),
        ("standard_normal", "multivariate_normal", ([0, 0], np.eye(2))),
        ("random_sample", "choice", (2, 9, True, [0.5, 0.5])),
        ("randint", "choice", (9, 9)),
        ("permutation", "choice", (9, 9, False)),
    ],
)
def test_a_subclass_that_replaces_a_method_is_obeyed(replaced, method, args):
    def changed(base):
        def halved(self, *args, **kwargs):
            value = getattr(base, replaced)(self, *args, **kwargs)
            return value // 2 if replaced in ("randint", "permutation") else value / 2

        return type("Changed", (base,), {replaced: halved, "__slots__": ()})(1)

    ours, numpys = (outcome(changed(base), method, args, {}) for base in (lcgrand.RandomState, np.random.RandomState))
    assert ours == numpys != outcome(np.random.RandomState(1), method, args, {})


def test_random_has_every_name_of_numpys():
    assert {name for name in dir(np.random) if name[0] != "_"} - {"tests"} <= set(dir(random))
    assert random.__all__ == np.random.__all__
    assert (random.Generator, random.default_rng) == (lcgrand.Generator, lcgrand.default_rng)
    assert random.RandomState is lcgrand.RandomState
    assert isinstance(random.default_rng().bit_generator, random.PCG64)


@pytest.mark.parametrize("name", sorted(RANDOM_STATE.paths))
def test_a_function_is_served_on_the_global_state(name):
    twins = LegacyTwins(lambda: np.random.MT19937(3))
    np.random.set_bit_generator(np.random.MT19937(3))
    twins.ours = random
    twins.check_probe(name, RANDOM_STATE.paths[name].probes[0], 5)
    function = getattr(random, name)
    assert (function.__name__, function.__doc__) == (name, getattr(np.random, name).__doc__)
    assert function.__self__ is np.random.mtrand._rand


def test_the_aliases_of_random_sample():
    np.random.seed(1)
    before = RANDOM_STATE.paths["random_sample"].served
    assert [random.sample(), *random.ranf(size=2)] == np.random.RandomState(1).rand(3).tolist()
    assert RANDOM_STATE.paths["random_sample"].served == before + 2


def test_scipy_and_our_functions_share_one_stream_and_one_cached_normal():
    from scipy import stats

    random.seed(4)
    mixed = [random.randn(), stats.norm.rvs(), *random.randn(3), np.random.randn(), random.randn()]
    assert mixed == np.random.RandomState(4).randn(7).tolist()


@pytest.mark.parametrize("name", ["MT19937", "PCG64", "PCG64DXSM"])
def test_a_bit_generator_whose_layout_is_not_as_expected_is_not_stepped_in_place(name):
    # SFC64 under another name: its state is elsewhere, and shorter.
    script = f"""
import numpy as np
np.random._{"mt19937" if name == "MT19937" else "pcg64"}.{name} = family = type("{name}", (np.random.SFC64,), {{}})
import lcgrand
from lcgrand._core.source import Source
assert Source(family(1)).kind == Source(np.random.SFC64(1)).kind
ours, numpys = lcgrand.RandomState(family(1)), np.random.RandomState(family(1))
print(np.array_equal(ours.randn(999), numpys.randn(999)), ours.randint(999) == numpys.randint(999))
"""
    assert run_script(script) == "True True\n"


def test_a_twister_whose_state_says_otherwise_is_not_stepped_in_place():
    from lcgrand._core import steppers

    class Reversed(np.random.MT19937):
        @property
        def state(self):
            state = super().state
            return state | {"state": state["state"] | {"key": state["state"]["key"][::-1]}}

    assert steppers.mt19937_in_place(np.random.MT19937) is not None
    assert steppers.mt19937_in_place(Reversed) is None


def test_paths_that_need_the_cached_normal_step_aside_if_it_cannot_be_found():
    script = """
import numpy as np

class Negated(np.random.RandomState):
    def set_state(self, state):
        super().set_state(state | {"gauss": -state["gauss"]})

np.random.mtrand.RandomState, np.random.mtrand._rand = Negated, Negated()
import lcgrand

assert np.array_equal(lcgrand.RandomState(1).randn(9), Negated(1).randn(9))
lcgrand.show_config()
"""
    off = [line.split(":")[0].removeprefix("RandomState.") for line in turned_off(run_script(script))]
    assert " ".join(off) == (
        "beta chisquare dirichlet gamma get_state lognormal multivariate_normal negative_binomial noncentral_chisquare "
        "normal randn set_state standard_cauchy standard_gamma standard_normal standard_t"
    )


@pytest.mark.parametrize("size", [0, 1, 2, 600])
@pytest.mark.parametrize(("method", "args"), [("standard_normal", ()), ("gamma", (50,)), ("beta", (40, 50))])
def test_a_stale_cached_normal_is_wiped_when_numpy_wipes_it(method, args, size):
    twins = LegacyTwins(lambda: np.random.MT19937(1))
    twins.check("set_state", (*twins.numpys.get_state()[:3], 0, 7.0))
    twins.check(method, *args, size=size)


def test_multivariate_normals_own_their_memory():
    assert lcgrand.RandomState(1).multivariate_normal([0, 0], np.eye(2), (3, 4)).flags.owndata
