"""The seeded streams, state dicts and pickles of every release still hold. Never regenerate a file in saved/."""

import base64
import json
import pickle
import re
from functools import cache
from pathlib import Path

import numpy as np
import pytest

import lcgrand

from engine_cases import ENGINES
from snapshots import SAVED, future, portable_streams, streams

RELEASES = {path.stem: json.loads(path.read_text()) for path in sorted(SAVED.glob("*.json"))}
for release, objects in json.loads((SAVED / "added" / "objects.json").read_text()).items():
    RELEASES[release]["objects"] |= objects  # made by a build of that release, whose own file lacks them
streams, portable_streams = cache(streams), cache(portable_streams)  # they are the same for every release


def test_this_release_has_been_saved():
    assert lcgrand.__version__ in RELEASES


@pytest.mark.parametrize("release", RELEASES)
def test_seeded_streams_are_unchanged(release):
    now = streams(exact=False)
    assert {name: now[name] for name in RELEASES[release]["streams"]} == RELEASES[release]["streams"]


@pytest.mark.parametrize("release", RELEASES)
def test_seeded_streams_keep_every_bit(release):
    saved, now = json.loads((SAVED / "exact" / f"{release}.json").read_text()), portable_streams()
    assert {name: now[name] for name in saved} == saved


@pytest.mark.parametrize(("release", "name"), [(r, name) for r in RELEASES for name in RELEASES[r]["objects"]])
def test_saved_objects_open_whole(release, name):
    if name == "RandomState" and np.__version__.startswith("1."):
        pytest.skip("it holds NumPy 2's pickle of a twister, which NumPy 1 cannot open")
    saved = RELEASES[release]["objects"][name]
    holder = pickle.loads(base64.b64decode(saved["pickle"]))
    assert future(holder) == saved["future"]
    if "state" in saved:
        engine = ENGINES[name.removeprefix("engine ")](99)
        engine.state = saved["state"]
        assert future(engine) == saved["future"]
        assert future(holder.spawn(1)[0]) == saved["child"]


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
