"""Without LCGRAND_EAGER, a method is NumPy's until it has drawn enough. The stream does not show when it changes."""

import os

import numpy as np
import pytest

from programs import launch

HEAD = """
import sys, threading, numpy as np

def served(family, name):
    module = sys.modules.get("lcgrand._dropin.fastpath")
    path = module and hasattr(module, family) and getattr(module, family).paths.get(name)
    return path.served if path else 0
"""


def printed(folder, program, **variables):
    (folder / "program.py").write_text(HEAD + program)
    status, output, errors = launch(folder, "program.py", LCGRAND_EAGER="0", **variables)
    assert (status, errors) == (0, "")
    return output.strip()


def test_one_short_call_loads_no_kernel(tmp_path):
    program = "np.random.randint(0, 10**9, (2, 3))\nprint([name for name in sys.modules if 'kernels' in name])"
    assert printed(tmp_path, program) == "[]"


@pytest.mark.parametrize(
    "call", ["rand(2000, 2000)", "normal(0, 1, 4 * 10**6)", "normal(size=(2000, 2000))", "normal(np.zeros(4 * 10**6))"]
)
def test_one_long_call_is_served(tmp_path, call):
    name = call.partition("(")[0]
    assert printed(tmp_path, f"np.random.{call}\nprint(served('RANDOM_STATE', {name!r}))") == "1"


@pytest.mark.parametrize(("make", "family"), [("RandomState", "RANDOM_STATE"), ("default_rng", "GENERATOR")])
def test_threads_that_share_a_stream_draw_each_value_once(tmp_path, make, family):
    program = f"""
sys.setswitchinterval(1e-4)
rng, drawn = np.random.{make}(1), [np.zeros(0)]

def work():
    while served({family!r}, "normal") < 2000:
        drawn.append(rng.normal(size=3))

threads = [threading.Thread(target=work) for _ in range(4)]
[thread.start() for thread in threads], [thread.join() for thread in threads]
assert served({family!r}, "normal") < len(drawn) - 1, "NumPy drew none"
drawn, last = np.concatenate(drawn), rng.normal()
__import__("lcgrand").uninstall()
expected = np.random.{make}(1).normal(size=len(drawn) + 1)
print(np.array_equal(np.sort(drawn), np.sort(expected[:-1])), last == expected[-1])
"""
    assert printed(tmp_path, program) == "True True"


def test_estimating_a_calls_length_neither_warns_nor_raises(tmp_path):
    program = """
np.seterr(all="raise")
np.random.permutation(list(np.arange(10**5, 10**5 + 64)))
print([name for name in sys.modules if "kernels" in name])
np.random.default_rng(0).permutation(tuple(np.arange(1, 200)))
np.random.permutation(list(np.arange(1, 5).astype("m8[D]")))
np.random.rand(*np.array([100, 100, 0], np.int8))
"""
    assert printed(tmp_path, program) == "[]"


@pytest.mark.parametrize(
    ("error", "reaches_the_program"),
    [("KeyboardInterrupt", True), ("TimeoutError", True), ("Late", True), ("OSError(24, 'no files')", False)],
)
def test_an_exception_in_the_middle_of_loading(tmp_path, error, reaches_the_program):
    """It is raised when some of the fast paths have been declared. The next call must load them again."""
    program = f"""
from lcgrand._dropin import probes
class Late(ValueError): pass
cycled, reached, n = probes.cycled, False, 3 * 10**6

def interrupted(*parameters, **options):
    if "normal" in sys.modules["lcgrand._dropin.fastpath"].GENERATOR.paths and probes.cycled is interrupted:
        probes.cycled = cycled
        raise {error}
    return cycled(*parameters, **options)

probes.cycled = interrupted
try:
    np.random.default_rng(1).normal(size=n)
except BaseException:
    reached = True
assert probes.cycled is cycled and not served("GENERATOR", "normal")
ours = np.random.default_rng(1).normal(size=n)
__import__("lcgrand").uninstall()
print(reached, served("GENERATOR", "normal"), np.array_equal(ours, np.random.default_rng(1).normal(size=n)))
"""
    assert printed(tmp_path, program) == f"{reaches_the_program} 1 True"


@pytest.mark.skipif(os.name != "posix", reason="it needs SIGALRM")
@pytest.mark.parametrize(
    ("place", "error"),
    [
        ("name == '_path_stat' and frame.f_locals['path'].endswith('steppers/__init__.py')", "TimeoutError"),
        ("name == '_path_stat' and frame.f_locals['path'].endswith('legacy/__init__.py')", "TimeoutError"),
        ("name == 'run_probe'", "ValueError"),
    ],
    ids=["the engines seem absent", "the fast paths seem absent", "a probe seems refused"],
)
def test_a_signal_handler_that_raises_waits_for_loading_and_checking(tmp_path, place, error):
    """The signal comes where its exception would be mistaken for an answer, and that answer kept."""
    program = f"""
import lcgrand, signal
rng, seen = np.random.RandomState(1), []
first = rng.randn()

def handler(*_):
    raise {error}

def watch(frame, event, _):
    name = frame.f_code.co_name
    if event == "call" and {place} and not seen:
        seen.append("sent")
        signal.raise_signal(signal.SIGALRM)

signal.signal(signal.SIGALRM, handler)
sys.setprofile(watch)
for attempt in (lambda: rng.randn(4 * 10**6), lambda: signal.raise_signal(signal.SIGALRM)):
    try:
        attempt()
    except {error}:
        seen.append("raised")
sys.setprofile(None)
print([first, lcgrand.RandomState(1).randn(), float(rng.randn(4 * 10**6)[0])], served("RANDOM_STATE", "randn"), *seen)
"""
    first, second = np.random.RandomState(1).randn(2).tolist()
    assert printed(tmp_path, program) == f"{[first, first, second]} 2 sent raised raised"


@pytest.mark.skipif(not hasattr(os, "fork"), reason="it needs fork")
def test_a_child_that_is_forked_during_loading_gets_its_signals(tmp_path):
    program = """
import os, signal
signal.signal(signal.SIGALRM, lambda *_: os._exit(7))

def watch(frame, event, _):
    if frame.f_code.co_name == "load_kernels":
        sys.setprofile(None)
        if not os.fork():
            signal.raise_signal(signal.SIGALRM)
            os._exit(0)

sys.setprofile(watch)
np.random.rand(4 * 10**6)
print(os.waitstatus_to_exitcode(os.wait()[1]))
"""
    assert printed(tmp_path, program, PYTHONWARNINGS="ignore::DeprecationWarning") == "7"
