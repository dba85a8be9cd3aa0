"""Every example in the docstrings, the README and docs/ runs, and prints what it says."""

import doctest
import importlib
import json
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from lcgrand import classic, samplers
from lcgrand.cli import main

from reference import DOCUMENTED, blocks

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").glob("*.md"))]
pytestmark = pytest.mark.usefixtures("global_state")
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


@pytest.mark.parametrize("name", ["", ".engines", ".generator", ".random", ".samplers", ".classic", ".analysis"])
def test_docstrings(name, monkeypatch):
    module = importlib.import_module(f"lcgrand{name}")
    for each in module.__all__:  # the top level loads its names lazily, and doctest would miss them
        monkeypatch.setitem(vars(module), each, getattr(module, each))
    runner, numpys = doctest.DocTestRunner(), ("lcgrand.generator.Generator.", "lcgrand.RandomState.")
    for examples in doctest.DocTestFinder().find(module):
        if not examples.name.startswith(numpys):  # these methods have NumPy's docstrings
            runner.run(examples)
    results = runner.summarize()
    assert results.attempted > 0
    assert results.failed == 0


@pytest.mark.parametrize("name", sorted(set(samplers.__all__) - {"Sampler"}))
def test_every_sampler_has_an_example_a_reference_and_a_row_in_the_guide(name):
    assert ">>>" in getattr(samplers, name).__doc__
    assert "References" in getattr(samplers, name).__doc__
    assert f"`{name}(" in (ROOT / "docs" / "samplers.md").read_text()


def test_every_classic_generator_is_on_the_porting_page():
    examples = "".join(blocks(ROOT / "docs" / "porting.md", "pycon"))
    assert [entry.name for entry in classic.listing() if f"classic.{entry.name}(" not in examples] == []


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "pycon")], ids=lambda page: page.name)
def test_python_sessions(page, tmp_path, monkeypatch):
    if ">>> import numba" in page.read_text():
        pytest.importorskip("numba")
    (tmp_path / page.stem).mkdir()
    monkeypatch.chdir(page.parent if os.environ.get("LCGRAND_REDRAW") else tmp_path)
    names = dict(DOCUMENTED) if page.stem == "algorithms" else {}
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), names, page.name, str(page), 0)
    assert doctest.DocTestRunner(optionflags=FLAGS).run(examples).failed == 0
    pictures = set(re.findall(r"\]\((.*\.png)\)", page.read_text())) - {"docs/speed.png"}  # which the benchmark draws
    assert [picture for picture in pictures if not Path(picture).exists()] == []


@pytest.mark.parametrize(
    "script",
    [script for page in PAGES if page.stem != "algorithms" for script in blocks(page, "python")],
    ids=lambda script: script[:30],
)
def test_scripts(script, tmp_path):
    if "import numba" in script:
        pytest.importorskip("numba")
    (tmp_path / "example.py").write_text(script)
    run = subprocess.run([sys.executable, "example.py"], cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr


@pytest.mark.parametrize(
    "session",
    [part for page in PAGES for block in blocks(page, "console") for part in block.split("$ lcgrand ")[1:]],
    ids=lambda session: session.partition("\n")[0],
)
def test_commands(session, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    line, _, expected = session.partition("\n")
    assert main(shlex.split(line)) == 0
    printed = capsys.readouterr().out
    assert doctest.OutputChecker().check_output(expected, printed, FLAGS), printed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    targets = re.findall(r"\]\(([^)#:]+)(?:#[^)]*)?\)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize("subject", ["Typical code", "Whole programs"])
def test_the_readme_has_the_measured_headline(subject):
    (headline,) = re.findall(rf"\*\*{subject}.*\*\*", (ROOT / "docs" / "speed.md").read_text())
    assert headline in (ROOT / "README.md").read_text()


def test_the_benchmark_runs(tmp_path):
    command = [sys.executable, ROOT / "bench", "--quick", "generator/g.normal", "sampler/Binomial"]
    subprocess.run([*command, "--json", "out.json", "--chart", "out.png"], cwd=tmp_path, check=True)
    rows = json.loads((tmp_path / "out.json").read_text())["rows"]
    assert [row["name"] for row in rows] == ["generator/g.normal(size=n)", "sampler/Binomial(25, 0.2)"]
    assert (tmp_path / "out.png").exists()
