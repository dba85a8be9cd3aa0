"""Digests of seeded streams, and the saved states and pickles that every later release must open.

python tests/snapshots.py          prints the exact digests, for comparing two builds
python tests/snapshots.py --save   writes tests/saved/<version>.json and saved/exact/<version>.json, once for a release
"""

import base64
import hashlib
import json
import pickle
import sys
from pathlib import Path

import numpy as np

import lcgrand
from lcgrand import classic, samplers

from engine_cases import CANNOT_JUMP, ENGINES, minstd
from sampler_cases import ARRAYS, SAMPLERS

SAVED = Path(__file__).parent / "saved"

# These end in the last bit of the C library, of SciPy or of LAPACK, so only their rounded digests can be saved.
PLATFORM_BOUND = (
    "Normal-box_muller",
    "Normal-inversion",
    "Normal-rejection",
    "Cauchy",
    "Beta-small",
    "F",
    "TruncatedNormal-tail",
    "MultivariateNormal",
    "Inversion-scipy",
    "Inversion-from_cdf",
    "Inversion-gamma",
    "Inversion-table-scipy",
    "Rejection-scipy",
    "Density-from_logpdf",
    "AdaptiveRejection",
    "AdaptiveRejection-infinite",
    "Rejection-counts",
    "Truncated-arrays",
    "Truncated-count-arrays",
    "Beta-arrays",
    "MultivariateNormal-arrays",
    "Mixture-scipy",
    "Truncated",
    "Truncated-normal",
    "Truncated-scipy",
    "Truncated-table",
    "Truncated-counts",
    "Truncated-discarding",
    "OrderStatistic-spacings",
    "OrderStatistic-normal",
    "gasdev",
    "rnorm",
)


def digest(*arrays, exact=True):
    """Where it is not exact, floats are cut to 24 bits, as a few samplers use the C library's last bit."""
    arrays = [x.astype(np.float32) if x.dtype.kind == "f" and not exact else x for x in arrays]
    return hashlib.sha256(b"".join(x.tobytes() for x in arrays)).hexdigest()[:16]


def future(holder, exact=False):
    """A digest of what an engine, or something that draws from one, gives next."""
    if isinstance(holder, samplers.Sampler):
        return digest(holder.sample(3000), holder.bit_generator.random_raw(1), exact=exact)
    if isinstance(holder, np.random.Generator):
        return future(holder.bit_generator)
    if isinstance(holder, np.random.SeedSequence):  # an LCG's, whose children carry its parameters
        return future(lcgrand.LCG(holder.spawn(1)[0]))
    if isinstance(holder, np.random.RandomState):
        return digest(holder.randn(3), holder.rand(3000), exact=False)
    if isinstance(holder, classic.LibStdCxx):
        return digest(holder.normal(size=3), holder.uniform_int(0, 999, 3000), exact=False)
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
        if name not in CANNOT_JUMP:
            found[f"engine {name} jumped, and its child"] = future(make(1).jumped()) + future(
                make(1).jumped().spawn(1)[0]
            )
    for name, (make, _) in SAMPLERS.items():
        found[f"sampler {name}"] = future(make(rng=1), exact) + future(make(rng=minstd(1)), exact)
    for name, make in ARRAYS.items():
        found[f"sampler {name}"] = digest(make(rng=1).sample((500, 2, 3)), exact=exact)
    weighted = samplers.Discrete(np.arange(1000.0) ** 3, rng=1)
    found["without replacement"] = digest(*map(weighted.sample_without_replacement, (10, 990)))
    found["spawned samplers"] = "".join(future(child, exact) for child in weighted.spawn(2))
    found["rvs"] = digest(weighted.rvs(3000, random_state=1))
    for engine in (classic.AnsiC(1), classic.Java(1)):
        found[f"Permutation on {type(engine).__name__}"] = future(samplers.Permutation(10, rng=engine))
    return found


def shuffled_by_java():
    classic.Java(1).shuffle(x := np.arange(3001))
    return x


WEIGHTS = np.arange(1.0, 1001) % 17
ROUTINES = {
    "next_int": lambda: classic.Java(1).next_int(3 * 2**29, 3001),
    "next_gaussian": lambda: classic.Java(1).next_gaussian(3001),
    "shuffle": shuffled_by_java,
    "gasdev": lambda: np.r_[classic.Ran1(1).gasdev(3001), classic.Ran2(1).gasdev(3001, np.float32)],
    "runif": lambda: classic.R(1).runif(3001, -1, 2),
    "rnorm": lambda: classic.R(1).rnorm(3001, 1, 2),
    "sample": lambda: np.r_[classic.R(1).sample(3001), classic.R(1).sample(10**12, 3001, True)],
    "sample-rounding": lambda: classic.R(1, sample_kind="Rounding").sample(3001),
    "rexp": lambda: classic.R(1).rexp(3001),
    "next": lambda: classic.DotNet(1).next(-(2**31), 2**31 - 1, size=3001),
    "randi": lambda: np.r_[classic.MatlabTwister(1).randi(1000, size=3001), classic.MatlabTwister(1).randperm(99)],
    "uniform_int": lambda: classic.LibStdCxx(classic.MinStd(1)).uniform_int(0, 2**40, 3001),
    "sample-weighted": lambda: classic.R(1).sample(1000, 3001, True, WEIGHTS),
}


def exact_streams():
    """Every bit of the streams above, of the samplers on NumPy's bit generators, and of the classic routines."""
    found = streams(exact=True)
    for name, (make, _) in SAMPLERS.items():
        for family in (np.random.MT19937, np.random.PCG64, np.random.PCG64DXSM, np.random.SFC64):
            sampler = make(rng=family(1))
            values = [sampler.sample(n) for n in (1, 700, 2)]
            found[f"on {family.__name__} {name}"] = digest(*values, sampler.bit_generator.random_raw(1))
    return found | {f"routine {name}": digest(routine()) for name, routine in ROUTINES.items()}


def portable_streams():
    return {name: value for name, value in exact_streams().items() if name.split()[-1] not in PLATFORM_BOUND}


def in_mid_stream():
    """One of everything, with half words and cached normals pending."""
    for name, make in ENGINES.items():
        engine = make(1)
        engine.ctypes.next_uint32(engine.ctypes.state)
        getattr(engine, "next_gaussian", getattr(engine, "gasdev", int))()
        engine.spawn(2)
        yield f"engine {name}", engine
    sequence = minstd(1).seed_seq
    sequence.spawn(2)
    yield "seed_seq", sequence
    yield "Generator", lcgrand.Generator(minstd(1), threads=2)
    yield "default_rng", lcgrand.default_rng(np.random.SeedSequence(1)).spawn(1)[0]
    legacy, gcc = lcgrand.RandomState(1), classic.LibStdCxx(classic.StdMT19937(1))
    legacy.randn(), gcc.normal()
    yield "RandomState", legacy
    yield "LibStdCxx", gcc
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
    with open(SAVED / f"{lcgrand.__version__}.json", "x") as file:
        file.write("{\n" + ",\n".join(lines) + "\n}\n")
    with open(SAVED / "exact" / f"{lcgrand.__version__}.json", "x") as file:
        file.write(json.dumps(portable_streams(), indent=0) + "\n")


if __name__ == "__main__":
    save() if "--save" in sys.argv else print(json.dumps(exact_streams()))
