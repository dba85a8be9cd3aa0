"""NumPy's own tests, run from the installed package on our Generator and PCG engines."""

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


@pytest.mark.parametrize(
    "module", ["test_generator_mt19937", "test_generator_mt19937_regressions", "test_smoke", "test_direct"]
)
def test_numpys_tests_pass(module, tmp_path):
    path = Path(np.random.__file__).parent / "tests" / f"{module}.py"
    command = [sys.executable, "-m", "pytest", "-q", "-p", "numpy_swap", "-p", "no:cacheprovider", "-c", os.devnull]
    command += ["-k", " and ".join(f"not {name}" for name in NOT_OURS), str(path)]
    run = subprocess.run(
        command,
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(Path(__file__).parent)},
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stdout[-3000:]
    assert int(re.search(r"(\d+) passed", run.stdout)[1]) > 10
