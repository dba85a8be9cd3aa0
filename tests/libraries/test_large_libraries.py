"""The switch with libraries that are too large for the usual test run. .ci/libraries runs these."""

import os
import sys

import numpy as np
import pytest

from programs import IS_FAST, launch


def printed(folder, program, fast=False):
    (folder / "program.py").write_text(program)
    status, output, errors = launch(folder, "program.py", fast=fast)
    assert status == 0, errors
    return output.strip()


@pytest.mark.parametrize(
    ("rng", "switch"),
    [
        ("np.random.default_rng(0)", "lcgrand.install()"),
        ("lcgrand.default_rng(0)", ""),
        ("lcgrand.RandomState(0)", ""),
        ("lcgrand.seed(0) or lcgrand", "from lcgrand import random as lcgrand"),
    ],
)
def test_torch_compiles_a_function_that_draws_from_a_generator(tmp_path, rng, switch):
    program = f"""
import lcgrand, numpy as np, torch
{switch}
g = {rng}
print(torch.compile(lambda x: x + g.random(), backend="eager")(torch.zeros(1, dtype=torch.float64)).item())
"""
    assert float(printed(tmp_path, program)) == eval(rng.replace("lcgrand", "np.random"), {"np": np}).random()


@pytest.mark.parametrize("order", ["{}\nimport torch", "import torch\n{}"])
def test_torch_traces_a_function_that_was_imported_earlier(tmp_path, order):
    program = """
import lcgrand, numpy as np
from numpy.random import uniform
ORDER
np.random.seed(0), torch.manual_seed(0)
print(torch.compile(lambda: uniform(-1, 1, size=(2,)), backend="eager")())
""".replace("ORDER", order)
    assert printed(tmp_path, program.format("lcgrand.install()")) == printed(tmp_path, program.format(""))


def test_mkl_random_may_have_patched_numpy(tmp_path):
    program = """
import mkl_random, numpy as np
mkl_random.patch_numpy_random()
{}
np.random.seed(1)
print(np.random.rand(), np.random.default_rng(1).normal())
"""
    plain = printed(tmp_path, program.format(""))
    assert printed(tmp_path, program.format("import lcgrand; lcgrand.install()")) == plain


@pytest.mark.parametrize(
    ("under_run", "cell", "fast"), [(True, "", True), (False, "", False), (False, "%load_ext lcgrand", True)]
)
def test_a_jupyter_kernel(tmp_path, monkeypatch, under_run, cell, fast):
    monkeypatch.setenv("PATH", os.path.dirname(sys.executable), prepend=os.pathsep)
    program = f"""
from jupyter_client.manager import run_kernel
with run_kernel() as client:
    client.execute_interactive({cell!r}, timeout=120)
    client.execute_interactive({f"print({IS_FAST})"!r}, timeout=120)
"""
    assert printed(tmp_path, program, fast=under_run) == str(fast)
