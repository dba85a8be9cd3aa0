"""install() and uninstall(), and each way in which a switch like that can go wrong."""

import copy
import inspect
import pickle
import pydoc
import subprocess
import sys
import weakref
from unittest import mock

import numpy as np
import pytest

import lcgrand

from twins import GENERATOR, RANDOM_STATE

pytestmark = pytest.mark.usefixtures("global_state")
NAMESPACES = (np.random, np.random.mtrand, np.random.RandomState, np.random.Generator)
IS_NUMPY_1 = np.__version__.startswith("1.")  # whose default_rng is a built-in function


def names():
    return [{name: id(value) for name, value in vars(space).items()} for space in NAMESPACES]


def served():
    return sum(path.served for interface in (GENERATOR, RANDOM_STATE) for path in interface.paths.values())


def python(script):
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    return run.stdout


def test_importing_patches_nothing():
    printed = python("""
import numpy as np
before = [dict(vars(space)) for space in (np.random, np.random.RandomState, np.random.Generator)]
import lcgrand
lcgrand.random.rand(), lcgrand.default_rng(1).random(), lcgrand.show_config()
for old, space in zip(before, (np.random, np.random.RandomState, np.random.Generator)):
    assert all(vars(space)[name] is value for name, value in old.items())

from lcgrand._dropin.fastpath import GENERATOR, RANDOM_STATE
for switch in (lambda: None, lcgrand.install):
    switch()
    np.random.rand(), np.random.default_rng(1).random()
    print(RANDOM_STATE.paths["rand"].served, GENERATOR.paths["random"].served)
""")
    assert printed.splitlines()[-2:] == ["1 1", "2 2"]  # only lcgrand's own calls are served until install


@pytest.mark.parametrize(
    ("wrapped", "reported"),
    [("['beta', 'zipf']", "Generator.beta, Generator.zipf"), ("public", "any method of Generator")],
)
def test_show_config_names_the_methods_that_cannot_be_redirected(wrapped, reported):
    """A Python function stands in for a method of a NumPy that was built for the Limited API."""
    printed = python(f"""
import numpy as np
numpys = np.random.Generator
public = [name for name in dir(numpys) if name[0] != "_" and name != "bit_generator"]

def opaque(method):
    return lambda *given, **named: method(*given, **named)

np.random._generator.Generator = type("Generator", (numpys,), {{n: opaque(getattr(numpys, n)) for n in {wrapped}}})
import lcgrand
lcgrand.show_config()
""")
    assert f"Switch: cannot redirect {reported}{', numpy.random.default_rng' * IS_NUMPY_1}" in printed.splitlines()


def test_every_method_of_this_numpy_can_be_redirected(capsys):
    lcgrand.show_config()
    reach = "cannot redirect numpy.random.default_rng" if IS_NUMPY_1 else "can redirect every method"
    assert f"Switch: {reach}" in capsys.readouterr().out.splitlines()


def test_no_object_is_replaced():
    before = names()
    for switch in (lcgrand.install, lcgrand.install, lcgrand.uninstall, lcgrand.uninstall):
        switch()
        assert names() == before


@pytest.mark.parametrize("switches", [(lcgrand.install, lcgrand.uninstall), (lcgrand.uninstall, lcgrand.install)])
def test_a_mock_outlasts_a_switch(switches):
    switches[0]()
    with mock.patch("numpy.random.rand") as fake:
        switches[1]()
        assert np.random.rand is fake
    assert np.random.rand is EARLY_RAND


def test_numpys_names_may_belong_to_another_library():
    printed = python("""
import numpy as np
from unittest import mock
rng, expected = np.random.RandomState(1), np.random.RandomState(1).randn(3)
for name in np.random.__all__:
    setattr(np.random, name, mock.NonCallableMock())
import lcgrand
lcgrand.install()
assert np.array_equal(rng.randn(3), expected)
from lcgrand._dropin.fastpath import RANDOM_STATE
print(RANDOM_STATE.paths["randn"].served)
""")
    assert printed == "1\n"


def test_a_dictionary_of_functions_outlasts_a_switch():
    functions = [np.random.normal, np.random.rand, OLD_GENERATOR.normal, np.random.Generator.normal, len, [].append]
    for switch in (lcgrand.install, lcgrand.uninstall):
        registry = {function: place for place, function in enumerate(functions)}
        switch()
        assert [registry.get(function) for function in functions] == list(range(len(functions)))
        assert registry.get(lcgrand.random.rand) == 1


def test_help_and_cloudpickle_see_numpys_function():
    cloudpickle = pytest.importorskip("cloudpickle")

    def seen():
        functions = (EARLY_RAND, np.random.normal, np.random.Generator.normal, np.random.default_rng(1).normal)
        return [(pydoc.render_doc(function), cloudpickle.dumps(function)) for function in functions]

    before = seen()
    lcgrand.install()
    assert seen() == before


def test_an_error_has_numpys_traceback():
    def frames():
        with pytest.raises(ValueError, match="scale") as caught:
            np.random.normal(0, -1)
        return [str(entry.path) for entry in caught.traceback]

    before = frames()
    lcgrand.install()
    assert frames() == before


def scipy_rvs():
    from scipy import stats

    return stats.norm.rvs(size=5)


def sklearn_split():
    return pytest.importorskip("sklearn.model_selection").train_test_split(np.arange(20), random_state=3)[0]


def pandas_sample():
    return pytest.importorskip("pandas").Series(range(20)).sample(5)


EARLY_RAND = np.random.rand
OLD_STATE, OLD_GENERATOR = np.random.RandomState(1), np.random.default_rng(1)


@pytest.mark.parametrize(
    "draw",
    [
        lambda: np.random.rand(5),
        lambda: np.random.ranf(5),
        lambda: EARLY_RAND(5),
        lambda: np.random.Generator.normal(np.random.default_rng(2), size=5),
        lambda: np.random.mtrand.randn(5),
        lambda: np.random.mtrand._rand.randint(9, size=5),
        lambda: np.random.RandomState(2).choice(9, 5),
        lambda: np.random.default_rng(2).normal(size=5),
        lambda: np.random.default_rng(2).spawn(1)[0].integers(9, size=5),
        lambda: np.random.Generator(np.random.Philox(2)).gamma(2, size=5),
        lambda: copy.deepcopy(OLD_STATE).rand(5),
        lambda: copy.deepcopy(OLD_GENERATOR).random(5),
        scipy_rvs,
        sklearn_split,
        pandas_sample,
    ],
)
def test_a_call_is_served_only_while_installed_and_keeps_its_numbers(draw):
    results = []
    for switch in (lcgrand.uninstall, lcgrand.install, lcgrand.uninstall):
        switch()
        np.random.seed(1)
        before = served()
        results.append(np.asarray(draw()).tolist())
        assert (served() > before) == (switch is lcgrand.install)
    assert results[0] == results[1] == results[2]


@pytest.mark.parametrize("order", ["import scipy.stats; lcgrand.install()", "lcgrand.install(); import scipy.stats"])
def test_scipy_has_the_same_numbers_whatever_was_imported_first(order):
    printed = python(f"""
import lcgrand, numpy as np
from lcgrand._dropin.fastpath import RANDOM_STATE
old = np.random.RandomState(2)
{order}
np.random.seed(1)
rvs = scipy.stats.norm.rvs
print([np.random.randn(), float(rvs()), np.random.randn(), float(rvs(random_state=old))])
assert RANDOM_STATE.paths["standard_normal"].served == 2
""")
    assert printed.strip() == str([*np.random.RandomState(1).randn(3).tolist(), np.random.RandomState(2).randn()])


def test_classes_stay_themselves():
    classes, old = (np.random.RandomState, np.random.Generator), (np.random.RandomState(), np.random.default_rng())
    lcgrand.install()
    new = np.random.RandomState(), np.random.default_rng()
    assert tuple(map(type, old)) == tuple(map(type, new)) == classes == (np.random.RandomState, np.random.Generator)
    assert type(new[1].bit_generator) is np.random.PCG64
    assert isinstance(lcgrand.RandomState(), np.random.RandomState)


def test_a_subclass_made_earlier_keeps_its_own_methods():
    class Constant(np.random.RandomState):
        def random_sample(self, size=None):
            return 0.5

    lcgrand.install()
    assert (Constant(1).rand(), Constant(1).randn()) == (0.5, 1.6243453636632417)


def test_functions_can_be_inspected_as_before():
    def seen():
        try:
            signature = inspect.signature(np.random.normal), inspect.signature(np.random.Generator.normal)
        except ValueError:  # NumPy 1.26 has none
            signature = None
        return signature, np.random.normal.__doc__, np.random.normal.__self__, {np.random.normal}

    before = seen()
    lcgrand.install()
    assert seen() == before


@pytest.mark.parametrize("family", [np.random.Generator, lcgrand.Generator])
def test_mocks_and_introspection_work_as_before(family):
    def seen(family):
        with mock.patch("numpy.random.normal", autospec=True) as fake:
            np.random.normal(1, 2)
        double = mock.create_autospec(family, instance=True)
        double.integers(5)
        kinds = [test(np.random.normal) for test in (inspect.ismethod, inspect.isroutine, inspect.isbuiltin)]
        return fake.call_args, double.mock_calls, kinds, np.random.rand.__call__(0).shape

    before = seen(np.random.Generator)
    lcgrand.install()
    assert seen(family) == before
    assert weakref.ref(lcgrand.Generator.normal)() is lcgrand.Generator.normal


NUMBA = """
import lcgrand, numba, numpy as np

def jitted():
    @numba.njit
    def draws(rng):
        np.random.seed(1)
        return np.random.rand(), np.random.randint(0, 99), np.random.normal(1.0, 2.0), rng.random()
    return draws(np.random.default_rng(1))

for switch in {}:
    getattr(lcgrand, switch)()
    print(jitted())
"""


@pytest.mark.parametrize("switches", [("uninstall", "install"), ("install", "uninstall")])
def test_numba_compiles_in_either_order(switches):
    pytest.importorskip("numba")
    legacy = np.random.RandomState(1)
    expected = (legacy.rand(), legacy.randint(0, 99), legacy.normal(1.0, 2.0), np.random.default_rng(1).random())
    assert python(NUMBA.format(switches)).splitlines() == [str(expected)] * 2


def test_numba_compiles_lcgrands_functions_as_numpys():
    pytest.importorskip("numba")
    printed = python("""
import numba
from lcgrand import random
print(numba.njit(lambda: (random.seed(1), random.rand())[1])())
""")
    assert float(printed) == np.random.RandomState(1).rand()


@pytest.mark.parametrize("rng", ["np.random.default_rng(1)", "lcgrand.default_rng(1)"])
def test_a_first_call_may_come_as_python_exits(rng):
    printed = python(f"""
import lcgrand, numpy as np, os
lcgrand.install()

class Last:
    def __del__(self, draw={rng}.integers, write=os.write):
        write(1, b"%d" % draw(10))

last = Last()
""")
    assert int(printed) == np.random.default_rng(1).integers(10)


@pytest.mark.parametrize("rng", ["np.random.default_rng(1)", "lcgrand.default_rng(1)"])
def test_a_first_call_may_come_near_the_recursion_limit(rng):
    """At every depth at which NumPy's own call succeeds, so that loading and checking fail at each of their steps."""
    printed = python(f"""
import lcgrand, numpy as np
lcgrand.install()
rng, values = {rng}, []

def descend():
    try:
        room = descend() + 1
    except RecursionError:
        return 0
    if room == 8 or 8 < room < 90 and values:
        values.append(int(rng.integers(10)))
    return room

descend()
from lcgrand._dropin.fastpath import GENERATOR
print(values, GENERATOR.paths["integers"].served > 0)
""")
    assert printed.strip() == f"{np.random.default_rng(1).integers(10, size=82).tolist()} True"


def test_pickles_open_where_lcgrand_is_absent():
    lcgrand.install()
    np.random.seed(5)
    legacy, modern = np.random.RandomState(1), np.random.default_rng(1)
    legacy.randn(), modern.integers(9)
    saved = pickle.dumps([legacy.randn, modern.spawn(1)[0].normal, modern.random, np.random.rand])
    script = f"import sys, pickle; sys.modules['lcgrand'] = None; print([draw() for draw in pickle.loads({saved!r})])"
    expected = [legacy.randn(), np.random.default_rng(1).spawn(1)[0].normal(), modern.random(), np.random.rand()]
    assert python(script).strip() == str(expected)
