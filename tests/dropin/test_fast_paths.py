"""What every declared fast path must do. A new declaration is covered here with no edit.

LCGRAND_EXACT_DRAWS sets how many values each probe is compared on, for a long run.
"""

import inspect
import os
import pydoc
from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np
import pytest

import lcgrand
from lcgrand._core.source import Source
from lcgrand._dropin import checks
from lcgrand._dropin.methods import EVERY_ARGUMENT, METHODS

from twins import LegacyTwins, Twins, run_script, turned_off

DRAWS = int(float(os.environ.get("LCGRAND_EXACT_DRAWS", "2e4")))
PATHS = [(twins, name) for twins in (Twins, LegacyTwins) for name in sorted(twins.interface.paths)]
every_path = pytest.mark.parametrize(
    ("twins", "name"), PATHS, ids=[f"{t.interface.numpys.__name__}.{n}" for t, n in PATHS]
)
WITH_OWN_DOUBLES = ("lcgrand's other engines", "other bit generators")


def test_the_check_has_an_example_of_each_kind_of_source():
    kinds = [Source(make(1)).kind for make in checks.SOURCES.values()]
    assert kinds == list(range(len(kinds)))
    with pytest.raises(IndexError):
        Twins.interface.paths["random"].variant(len(kinds))


@every_path
def test_probes_are_served_on_every_kind_of_source(twins, name):
    for kind, (source, make) in enumerate(checks.SOURCES.items()):
        if twins.interface.paths[name].only_on not in (None, kind):
            continue
        pair = twins(lambda make=make: make(5))
        for probe in twins.interface.paths[name].probes:
            for size in (None, 1, 5):  # a stranger may run Python, and so change a list that is being shuffled
                pair.check_probe(name, probe, size, fast=(name, source) != ("shuffle", "other bit generators"))
            for size in (255, 257, 2049):  # a long call that mixes words and doubles may be left to NumPy
                pair.check_probe(name, probe, size, fast=source not in WITH_OWN_DOUBLES)


@every_path
def test_long_runs_of_the_probes_are_numpys(twins, name):
    probes, n = twins.interface.paths[name].probes, min(DRAWS, 10**6)
    pair = twins(lambda: twins.usual_source(6))
    for k in range(max(DRAWS // n, len(probes))):
        pair.check_probe(name, probes[k % len(probes)], n)


@every_path
def test_a_method_looks_like_numpys(twins, name):
    rng, numpys = twins(lambda: np.random.PCG64(1)).ours, getattr(twins.interface.numpys, name)
    for ours in (getattr(type(rng), name), getattr(rng, name)):
        assert (ours.__doc__, ours.__name__) == (numpys.__doc__, name)
    assert inspect.unwrap(getattr(type(rng), name)) is numpys
    assert inspect.getdoc(numpys).splitlines()[-1].strip() in pydoc.render_doc(getattr(type(rng), name))


@every_path
def test_the_switch_knows_where_a_methods_size_is(twins, name):
    try:
        names = list(inspect.signature(getattr(twins.interface.numpys, name)).parameters)[1:]
    except ValueError:
        pytest.skip("this NumPy has no signatures")
    special = {"permutation": 0, "rand": EVERY_ARGUMENT, "randn": EVERY_ARGUMENT}
    expected = names.index("size") if "size" in names else special.get(name)
    assert METHODS[twins.interface.numpys.__name__][name] == expected


@pytest.mark.parametrize("family", ["Generator", "RandomState"])
def test_the_switch_knows_every_method(family):
    public = {name for name, member in vars(getattr(np.random, family)).items() if name[0] != "_" and callable(member)}
    assert set(METHODS[family]) == public


@every_path
def test_a_call_that_does_not_fit_the_signature_gets_numpys_error(twins, name):
    pair = twins(lambda: twins.usual_source(1))
    pair.check(name)
    pair.check(name, nonsense=1)
    pair.check(name, *[1] * 7)
    pair.check(name, 1, 1, 1, size=1)
    pair.check(name, 1, **{"".join(["si", "ze"]): 2})


def test_a_path_steps_aside_only_for_the_kind_of_source_that_differs():
    script = """
import numpy as np

class Changed(np.random.Generator):
    def normal(self, *args, **kwargs):
        return super().normal(*args, **kwargs) + isinstance(self.bit_generator, np.random.MT19937)

np.random._generator.Generator = Changed
import lcgrand

for family in (np.random.MT19937, np.random.PCG64):
    assert lcgrand.Generator(family(1)).normal() == Changed(family(1)).normal()
lcgrand.show_config()
"""
    printed = run_script(script)
    assert turned_off(printed) == ["normal: on, but off for MT19937"]


def test_a_path_steps_aside_if_numpy_refuses_a_probe():
    script = """
import numpy as np

class NarrowLong(np.random.RandomState):
    def randint(self, low, high=None, size=None, dtype=np.int32):
        return super().randint(low, high, size, np.int32)

np.random.mtrand.RandomState, np.random.mtrand._rand = NarrowLong, NarrowLong()
import lcgrand

assert repr(lcgrand.RandomState(1).randint(0, 10, 3)) == repr(NarrowLong(1).randint(0, 10, 3))
lcgrand.show_config()
"""
    printed = run_script(script)
    assert "RandomState.randint: off" in printed


def test_a_short_call_waits_for_a_lock_that_another_thread_holds():
    rng = lcgrand.default_rng(1)
    rng.random()
    with ThreadPoolExecutor(1) as pool:
        with rng.bit_generator.lock:
            draw = pool.submit(rng.random)
            assert not wait([draw], timeout=0.2).done
        assert draw.result() == np.random.default_rng(1).random(2)[1]
