"""The seeded streams, state dicts and pickles of every release still hold. Never regenerate a file in saved/."""

import base64
import json
import pickle
import re
import subprocess
import sys
from contextlib import nullcontext
from functools import cache
from pathlib import Path

import numpy as np
import pytest

import lcgrand

from engine_cases import CORRECTED, ENGINES, joined_words
from snapshots import SAVED, future, portable_streams, streams

RELEASES = {path.stem: json.loads(path.read_text()) for path in sorted(SAVED.glob("*.json"))}
for release, objects in json.loads((SAVED / "added" / "objects.json").read_text()).items():
    RELEASES[release]["objects"] |= objects  # made by a build of that release, whose own file lacks them

# These releases had joined words on every engine, and a second shuffle that made up for that on a power of two. With
# that rule put back, all their other streams must still hold.
ALL_JOINED = {"0.1.0", "0.2.0", "0.3.0"}
SECOND_SHUFFLE = {"Permutation on AnsiC", "Permutation on Java"}


@cache
def now(exact, all_joined):
    with joined_words() if all_joined else nullcontext():
        return portable_streams() if exact else streams(exact=False)


def test_this_release_has_been_saved():
    assert lcgrand.__version__ in RELEASES


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize("release", RELEASES)
def test_seeded_streams_are_unchanged(release, exact):
    saved = json.loads((SAVED / "exact" / f"{release}.json").read_text()) if exact else RELEASES[release]["streams"]
    changed = {name for name in saved if now(exact, release in ALL_JOINED)[name] != saved[name]}
    assert changed == (SECOND_SHUFFLE & saved.keys() if release in ALL_JOINED else set())


def test_only_the_listed_engines_have_new_words():
    saved, found = RELEASES["0.3.0"]["streams"], now(False, False)
    changed = {name.split()[1] for name in saved if name.startswith("engine") and found[name] != saved[name]}
    assert changed == CORRECTED


@pytest.mark.parametrize(("release", "name"), [(r, name) for r in RELEASES for name in RELEASES[r]["objects"]])
def test_saved_objects_open_whole(release, name):
    if name == "RandomState" and np.__version__.startswith("1."):
        pytest.skip("it holds NumPy 2's pickle of a twister, which NumPy 1 cannot open")
    saved = RELEASES[release]["objects"][name]
    if "state" in saved:
        assert pickle.loads(base64.b64decode(saved["pickle"])).state == saved["state"]
    with joined_words() if release in ALL_JOINED else nullcontext():
        holder = pickle.loads(base64.b64decode(saved["pickle"]))
        assert future(holder) == saved["future"]
        if "state" in saved:
            engine = ENGINES[name.removeprefix("engine ")](99)
            engine.state = saved["state"]
            assert future(engine) == saved["future"]
            assert future(holder.spawn(1)[0]) == saved["child"]


def test_a_composite_of_classic_generators_opens_in_a_program_that_has_not_imported_them():
    engine = lcgrand.Composite(1, parts=[ENGINES[name](1) for name in ("Ran2", "GlibcRand", "DotNet", "MRG32k3a")])
    program = "import pickle, sys; print(pickle.load(sys.stdin.buffer).random_raw())"
    done = subprocess.run([sys.executable, "-c", program], input=pickle.dumps(engine), capture_output=True, check=True)
    assert int(done.stdout) == engine.random_raw()


def test_each_function_that_opens_a_pickle_is_named_by_a_saved_one():
    """Otherwise it could be renamed or moved, and no test would fail."""
    package = Path(lcgrand.__file__).parent
    functions = [
        (".".join(path.relative_to(package.parent).with_suffix("").parts), name)
        for path in package.rglob("*.py")
        for name in re.findall(r"^def (_restore\w*)", path.read_text(), re.MULTILINE)
    ]
    pickles = [base64.b64decode(each["pickle"]) for saved in RELEASES.values() for each in saved["objects"].values()]
    assert functions
    assert [names for names in functions if not any(all(n.encode() in p for n in names) for p in pickles)] == []
