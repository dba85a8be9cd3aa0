"""The CPU paths, and what happens on import."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import lcgrand
from lcgrand._core import cpu, steppers
from lcgrand._core.targets import TARGETS

from snapshots import exact_streams

HERE = Path(__file__).parents[1]
every_other_path = pytest.mark.parametrize(
    "path",
    [
        pytest.param(name, marks=pytest.mark.skipif(name not in cpu.AVAILABLE, reason=f"this CPU lacks {name}"))
        for name, _, _ in TARGETS
        if name != cpu.PATH
    ],
)


def python(*arguments, cwd=HERE, **variables):
    return subprocess.run(
        [sys.executable, *arguments], cwd=cwd, env=os.environ | variables, capture_output=True, text=True
    )


@every_other_path
def test_every_path_gives_the_same_bits(path):
    assert json.loads(python("snapshots.py", LCGRAND_CPU=path).stdout) == exact_streams()


@every_other_path
def test_every_path_gives_numpys_numbers(path):
    """.ci/run adds the longer comparisons."""
    run = python("-m", "pytest", "dropin/test_fast_paths.py", LCGRAND_CPU=path)
    assert run.returncode == 0, run.stdout[-3000:]


def test_the_variable_chooses_the_path():
    assert "CPU path: baseline" in python("-c", "import lcgrand; lcgrand.show_config()", LCGRAND_CPU="baseline").stdout
    assert "LCGRAND_CPU must be" in python("-c", "import lcgrand", LCGRAND_CPU="sse").stderr


@pytest.mark.skipif("LCGRAND_NO_INT128" not in os.environ, reason="for the build made with that flag")
def test_the_flag_builds_the_portable_multiply():
    assert not steppers.HAS_INT128


def test_an_unbuilt_source_folder_says_what_to_do(tmp_path):
    shutil.copytree(Path(lcgrand.__file__).parent, tmp_path / "lcgrand", ignore=shutil.ignore_patterns("*.so", "*.pyd"))
    message = python("-c", "import lcgrand", cwd=tmp_path).stderr
    assert "source folder" in message
    assert "pip install -e ." in message


def test_numpy_is_the_only_dependency():
    script = (
        "import sys, lcgrand, lcgrand.cli; lcgrand.analysis.spectral_test(lcgrand.classic.RANDU(1));"
        "s = lcgrand.samplers; s.Rejection(abs, s.Beta(1, 1)).sample(); s.OrderStatistic(3, 2, s.Normal()).sample();"
        "print(sorted({'scipy', 'sympy', 'matplotlib'} & set(sys.modules)))"
    )
    assert python("-c", script).stdout == "[]\n"
