"""The annotations are true, and help() can be read."""

import inspect
import runpy
import subprocess
import sys
import typing
from pathlib import Path

import pytest

from lcgrand import analysis, classic, engines, generator, samplers

ROOT = Path(__file__).parents[2]
USAGE = ROOT / "tests" / "project" / "typed_usage.py"


def complaints(tool, *arguments):
    pytest.importorskip("mypy")
    run = subprocess.run([sys.executable, "-m", tool, *arguments], cwd=ROOT, capture_output=True, text=True)
    return run.returncode and run.stdout + run.stderr


def test_mypy_infers_what_is_listed(tmp_path):
    options = ["--warn-unused-ignores", "--disallow-any-generics", "--follow-imports=silent", f"--cache-dir={tmp_path}"]
    assert not complaints("mypy", *options, USAGE)


def test_every_compiled_module_has_a_stub_that_matches_the_build(tmp_path):
    package = ROOT / "lcgrand"
    stubs = {path.with_suffix(".pyi") for path in package.rglob("*.pyx")}
    stubs |= {path.with_name("__init__.pyi") for path in package.rglob("*.pxi")}
    assert stubs == set(package.rglob("*.pyi"))
    modules = [".".join(stub.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__") for stub in stubs]
    # Errors in the source depend on the NumPy that is installed, and are .ci/run's to find.
    (tmp_path / "mypy.ini").write_text(
        "[mypy]\nignore_errors = True\n[mypy-scipy.*,sympy.*,matplotlib.*]\nfollow_imports = skip\n"
    )
    options = [f"--mypy-config-file={tmp_path / 'mypy.ini'}", "--allowlist=tests/project/stub_allowlist.txt"]
    assert not complaints("mypy.stubtest", *options, "--ignore-missing-stub", "--ignore-disjoint-bases", *modules)


def test_the_values_have_those_types():
    assert "java" in runpy.run_path(str(USAGE))


every_module = pytest.mark.parametrize(
    "module", [analysis, classic, engines, generator, samplers], ids=lambda m: m.__name__
)


@every_module
def test_hints_can_be_read_at_run_time(module):
    for member in (getattr(module, name) for name in module.__all__):
        assert set(typing.get_type_hints(member)) >= set(inspect.get_annotations(member))


def test_a_sampler_mixes_with_generic_in_either_order():
    item = typing.TypeVar("item")

    class First(typing.Generic[item], samplers.Discrete): ...

    class Last(samplers.Discrete[int], typing.Generic[item]): ...

    assert First[str]([0, 1]).sample() == Last[str]([0, 1]).sample() == 1


@every_module
def test_no_signature_spells_out_an_alias(module):
    members = [getattr(module, name) for name in module.__all__]
    members += [method for each in members if inspect.isclass(each) for _, method in inspect.getmembers(each)]
    functions = [each for each in members if inspect.isfunction(each) and each.__module__.startswith("lcgrand")]
    public = [each for each in functions if each.__name__ == "__init__" or each.__name__[0] != "_"]
    assert public
    assert [
        each.__qualname__ for each in public if "numpy." in str(inspect.signature(each)).replace("<class 'numpy.", "")
    ] == []
