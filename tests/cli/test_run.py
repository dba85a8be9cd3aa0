"""`lcgrand run` beside plain python, on the same programs."""

import pickle
import pkgutil
import py_compile
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

import lcgrand
from lcgrand import classic, samplers

from programs import IS_FAST, launch

INTROSPECT = """
import sys, pickle
class Mine: pass
print(sys.argv, sys.path, __name__, __file__, __package__, __spec__ and __spec__.name, type(__loader__).__name__)
print(sorted(globals()), sys.modules["__main__"].__dict__ is globals(), pickle.loads(pickle.dumps(Mine)), __builtins__)
print("numpy" in sys.modules, input())
import numpy as np
np.random.seed(1)
print(np.random.rand(), np.random.default_rng(1).normal(), type(np.__loader__), len(sys.meta_path))
"""


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "sub" / "package").mkdir(parents=True)
    for name in ("script.py", "sub/script.py", "sub/__main__.py", "sub/package/__main__.py"):
        (tmp_path / name).write_text(INTROSPECT)
    (tmp_path / "link.py").symlink_to(tmp_path / "sub" / "script.py")
    py_compile.compile(str(tmp_path / "script.py"), str(tmp_path / "compiled.pyc"))
    with zipfile.ZipFile(tmp_path / "app.zip", "w") as archive:
        archive.writestr("__main__.py", INTROSPECT)
    return tmp_path


@pytest.mark.parametrize(
    "line",
    [
        "script.py -h --version -m x",
        "./sub/script.py a",
        "link.py",
        "compiled.pyc",
        "sub a",
        "app.zip",
        "-m script a -- -b",
        "-mscript",
        "-m sub.package a",
    ],
)
def test_a_program_sees_what_it_would_under_python(folder, line):
    plain = launch(folder, *line.split(), fast=False)
    assert plain[0] == 0, plain[2]
    assert launch(folder, *line.split()) == plain


@pytest.mark.parametrize(
    ("names", "program"),
    [
        (["random", "secrets"], "import numpy, random, secrets"),
        (["gettext", "argparse"], "import gettext, argparse"),
        (["json", "dataclasses"], "import numpy.random; print('first'); import json, dataclasses"),
        ([], "import sys\nclass Old:\n def find_module(*_): pass\nsys.meta_path.insert(1, Old())\nimport numpy.random"),
    ],
)
def test_a_programs_own_modules_and_finders_are_used_as_under_python(tmp_path, names, program):
    (tmp_path / "sub").mkdir()
    for name in names:
        (tmp_path / "sub" / f"{name}.py").write_text("print(__name__)")
    (tmp_path / "sub" / "program.py").write_text(program)
    assert launch(tmp_path, "sub/program.py")[:2] == launch(tmp_path, "sub/program.py", fast=False)[:2]


def test_isolated_mode_leaves_the_path_alone(folder):
    assert launch(folder, "script.py", flags=["-I"]) == launch(folder, "script.py", flags=["-I"], fast=False)


@pytest.mark.parametrize(
    "program",
    [
        "def f():\n    raise KeyError(1)\ntry:\n    f()\nexcept KeyError as e:\n    raise ValueError(2) from e",
        "import numpy as np\nnp.random.normal(0, -1)",
        "x = (",
        "raise SystemExit(7)",
        "raise SystemExit('why')",
        "raise KeyboardInterrupt",
        "import sys\nsys.excepthook = lambda kind, error, tb: print(kind, tb.tb_lineno, bool(tb.tb_next))\n1 / 0",
        "import atexit, threading\natexit.register(print, 2)\nthreading.Timer(0.1, print, [1]).start()",
        "# coding: latin-1\nprint(ascii('\xe9'))",
    ],
)
@pytest.mark.parametrize("line", ["program.py", "-m program"])
def test_a_program_ends_as_it_would_under_python(tmp_path, program, line):
    (tmp_path / "program.py").write_text(program, "latin-1")
    assert launch(tmp_path, *line.split()) == launch(tmp_path, *line.split(), fast=False)


def test_a_missing_module_is_reported_as_by_python(tmp_path):
    assert launch(tmp_path, "-m", "absent") == launch(tmp_path, "-m", "absent", fast=False)


@pytest.mark.parametrize("words", [(), ("-m",), ("-x",), ("absent.py",)])
def test_a_bad_command_line_gets_one_line(tmp_path, words):
    status, printed, error = launch(tmp_path, *words)
    assert (status, printed, error.count("\n")) == (2, "", 1)
    assert error.startswith("lcgrand: error: ")


@pytest.mark.parametrize(
    "first",
    [
        "import numpy",
        "import numpy.random.mtrand",
        "from numpy import random",
        "from numpy.random import rand",
        "import lcgrand, numpy as np; lcgrand.install()",
        "import lcgrand; lcgrand.load_ipython_extension(None)",
        "from lcgrand import *",
        *(f"import lcgrand.{each.name}" for each in pkgutil.iter_modules(lcgrand.__path__) if each.name[0] != "_"),
        "import importlib.util; importlib.util.find_spec('numpy')",
    ],
)
def test_the_program_is_fast_whatever_it_imports_first(tmp_path, first):
    (tmp_path / "program.py").write_text(f"{first}\nimport numpy as np\nprint({IS_FAST})")
    assert launch(tmp_path, "program.py") == (0, "True\n", "")


PICKLED = {
    "engine": lcgrand.PCG64(1),
    "seed sequence": lcgrand.LCG(1, a=16807, c=0, m=2**31 - 1).seed_seq,
    "Generator": lcgrand.default_rng(1),
    "Generator with threads": lcgrand.Generator(lcgrand.PCG64(1), threads=2),
    "RandomState": lcgrand.RandomState(1),
    "classic engine": classic.Java(1),
    "LibStdCxx": classic.LibStdCxx(classic.StdMT19937(1)),
    "sampler": samplers.Normal(rng=1),
    "a pool's initializer": lcgrand.install,
}


@pytest.mark.parametrize("kind", PICKLED)
def test_a_pickle_may_be_the_first_import(tmp_path, kind):
    opened = f"__import__('pickle').loads({pickle.dumps(PICKLED[kind])!r})"
    (tmp_path / "program.py").write_text(f"print(type({opened}).__name__, {IS_FAST})")
    assert launch(tmp_path, "program.py") == (0, f"{type(PICKLED[kind]).__name__} True\n", "")


def test_the_installed_command(tmp_path):
    command = Path(sys.executable).with_name("lcgrand")
    if not command.exists():
        pytest.skip("the package was built in place, with no command")
    (tmp_path / "program.py").write_text(f"import sys, numpy as np\nprint(sys.path, {IS_FAST})\n1 / 0")
    run = subprocess.run([command, "run", "program.py"], cwd=tmp_path, capture_output=True, text=True)
    status, printed, error = launch(tmp_path, "program.py", fast=False)
    assert (run.returncode, run.stdout, run.stderr) == (status, printed.replace("False", "True"), error)


def test_other_threads_import_and_extend_the_path_while_the_fast_paths_load(tmp_path):
    """An audit hook stands in for a thread that runs at each import."""
    (tmp_path / "program.py").write_text(f"""
import sys
path, seen = sys.path, []

def meanwhile(event, arguments):
    if event == "import":
        seen.append(sys.path is path and sys.path[0] == {str(tmp_path)!r})

sys.addaudithook(meanwhile)
import numpy as np
print({IS_FAST}, all(seen))
""")
    assert launch(tmp_path, "program.py") == (0, "True True\n", "")


def test_the_fast_paths_import_nothing_that_a_program_could_shadow(tmp_path):
    (tmp_path / "program.py").write_text("""
import sys, numpy as np, numpy.random
before = set(sys.modules)
np.random.rand(), np.random.default_rng().random()
new = set(sys.modules) - before
assert "lcgrand._dropin.kernels.legacy" in new and "lcgrand.engines" not in new
print([name for name in new if not name.startswith(("lcgrand.", "numpy.", "_cython_"))])
""")
    assert launch(tmp_path, "program.py") == (0, "[]\n", "")
