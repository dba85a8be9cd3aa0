"""Digests of seeded streams, and the saved states and pickles that every later release must open.

python tests/snapshots.py          prints the exact digests, for comparing two builds
python tests/snapshots.py --save   writes tests/saved/<version>.json, once for each release
"""

import base64
import hashlib
import json
import pickle
import sys
from pathlib import Path

import numpy as np

import lcgrand
from lcgrand import samplers

from engine_cases import ENGINES, minstd
from sampler_cases import SAMPLERS

SAVED = Path(__file__).parent / "saved"


def digest(*arrays, exact=True):
    """Where it is not exact, floats are cut to 24 bits, as a few samplers use the C library's last bit."""
    arrays = [x.astype(np.float32) if x.dtype.kind == "f" and not exact else x for x in arrays]
    return hashlib.sha256(b"".join(x.tobytes() for x in arrays)).hexdigest()[:16]


def future(holder, exact=False):
    """A digest of what an engine, a Generator or a sampler gives next."""
    if isinstance(holder, samplers.Sampler):
        return digest(holder.sample(3000), holder.bit_generator.random_raw(1), exact=exact)
    if isinstance(holder, np.random.Generator):
        return future(holder.bit_generator)
    c = holder.ctypes
    halves = np.array([c.next_uint32(c.state) for _ in range(9)], np.uint64)
    words = np.array([c.next_uint64(c.state) for _ in range(9)], np.uint64)
    spare = np.array([holder.state.get("spare") or 0.0])
    return digest(halves, words, spare, holder.random_raw(3000), lcgrand.Generator(holder).random(3000))


def streams(exact):
    found = {}
    for name, make in ENGINES.items():
        found[f"engine {name}"] = future(make(1))
        found[f"engine {name} spawned"] = future(make(np.random.SeedSequence(1)).spawn(1)[0])
        if not make(1)._rule.cannot_jump:
            found[f"engine {name} jumped, and its child"] = future(make(1).jumped()) + future(
                make(1).jumped().spawn(1)[0]
            )
    for name, (make, _) in SAMPLERS.items():
        found[f"sampler {name}"] = future(make(rng=1), exact) + future(make(rng=minstd(1)), exact)
    weighted = samplers.Discrete(np.arange(1000.0) ** 3, rng=1)
    found["without replacement"] = digest(*map(weighted.sample_without_replacement, (10, 990)))
    return found


def in_mid_stream():
    """One of everything, with half words and spares pending."""
    for name, make in ENGINES.items():
        engine = make(1)
        engine.ctypes.next_uint32(engine.ctypes.state)
        getattr(engine, "next_gaussian", getattr(engine, "gasdev", int))()
        engine.spawn(2)
        yield f"engine {name}", engine
    yield "Generator", lcgrand.Generator(minstd(1), threads=2)
    for name, (make, _) in SAMPLERS.items():
        if "scipy" not in name:  # SciPy makes no promise about its own pickles
            sampler = make(rng=1)
            sampler.sample(5)
            yield f"sampler {name}", sampler


def save():
    objects = {}
    for name, holder in in_mid_stream():
        objects[name] = {"pickle": base64.b64encode(pickle.dumps(holder, 4)).decode()}
        if isinstance(holder, np.random.BitGenerator):
            objects[name] |= {"state": holder.state, "child": future(holder.spawn(1)[0])}
        objects[name]["future"] = future(holder)
    sections = {"streams": streams(exact=False), "objects": objects}
    lines = [
        f"{json.dumps(title)}: {{\n" + ",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in items.items()) + "\n}"
        for title, items in sections.items()
    ]
    SAVED.mkdir(exist_ok=True)
    with open(SAVED / f"{lcgrand.__version__}.json", "x") as file:
        file.write("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    save() if "--save" in sys.argv else print(json.dumps(streams(exact=True)))
