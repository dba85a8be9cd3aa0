"""NumPy's own tests, run from the installed package with our classes in place of NumPy's and under `lcgrand run`."""

import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

NOT_OURS = [
    "test_generator_ctor_old_style_pickle",  # calls the private function that NumPy's __reduce__ returns
    "test_legacy_pickle",  # opens old pickles of NumPy's class, and expects the class that has been swapped in
]


MODULES = [
    "test_generator_mt19937",
    "test_generator_mt19937_regressions",
    "test_smoke",
    "test_direct",
    "test_random",
    "test_randomstate",
    "test_randomstate_regression",
    "test_regression",
]


@pytest.mark.parametrize("swapped", [True, False], ids=["swapped", "installed"])
def test_numpys_tests_pass(swapped, tmp_path):
    command = [sys.executable, *([] if swapped else ["-m", "lcgrand", "run"]), "-m", "pytest", "-q"]
    command += ["-p", "no:cacheprovider", "-c", os.devnull]
    if swapped:
        command += ["-p", "numpy_swap", "-k", " and ".join(f"not {name}" for name in NOT_OURS)]
    command += [str(Path(np.random.__file__).parent / "tests" / f"{module}.py") for module in MODULES]
    run = subprocess.run(
        command,
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(Path(__file__).parent), "LCGRAND_EAGER": "1"},
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stdout[-3000:]
    assert int(re.search(r"(\d+) passed", run.stdout)[1]) > 1000
