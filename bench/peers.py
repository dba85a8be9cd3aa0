"""The optional peers. One that is absent is skipped, with a notice."""

import ctypes
import importlib
import importlib.util
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np

from timing import Call, Race

# Not WH, which on AMD processors reads beyond its array and can crash.
_MKL_ENGINES = ["MT19937", "SFMT19937", "MT2203", "MCG31", "R250", "MRG32K3A", "MCG59", "PHILOX4X32X10", "ARS5"]
_RANDOMPACK_ENGINES = ["x256++simd", "x256**simd", "sfc64simd"]


class Absent(Exception):
    """A peer is not installed."""


def progress(text: str) -> None:
    if sys.stderr.isatty() and sys.stdout.isatty():
        print(text[:79].ljust(79), end="\r", file=sys.stderr, flush=True)


@cache
def notice(text: str) -> None:
    progress("")
    print(f"skipped: {text}", file=sys.stderr)


def _not_installed(name: str) -> Absent:
    return Absent(f"{name.partition('.')[0]} is not installed (pip install -e '.[bench]')")


def require(name: str) -> None:
    """Raise Absent unless the package is installed. It is not imported, since only a child process needs it."""
    if importlib.util.find_spec(name) is None:
        raise _not_installed(name)


def module(name: str) -> Any:
    try:
        return importlib.import_module(name)
    except ImportError:
        raise _not_installed(name) from None


def _fastest(calls: dict[str, Call]) -> tuple[str, Call]:
    race = Race(calls)
    race.run(0.5)
    name = min(calls, key=lambda name: min(each[name] for each in race.rounds))
    return name, calls[name]


def fastest_randompack(method: str, *args: Any, **options: Any) -> tuple[str, Call]:
    """On the fastest of randompack's vector engines, as measured now."""
    make = module("randompack").Rng
    return _fastest(
        {f"randompack {name}": partial(getattr(make(name), method), *args, **options) for name in _RANDOMPACK_ENGINES}
    )


def fastest_mkl(method: str, *args: Any, variants: tuple[str, ...] = ()) -> tuple[str, Call]:
    """mkl_random's fastest engine, and fastest variant of the method, as measured now."""
    mkl = module("mkl_random")
    state = getattr(mkl, "MKLRandomState", mkl.RandomState)
    calls: dict[str, Call] = {
        f"mkl_random {engine} {variant or ''}".strip(): partial(
            getattr(state(1, brng=engine), method), *args, **({"method": variant} if variant else {})
        )
        for engine in _MKL_ENGINES
        for variant in variants or (None,)
    }
    return _fastest(calls)


@cache
def _c_library(file: str) -> ctypes.CDLL:
    if not shutil.which("c++"):
        raise Absent("there is no C++ compiler for the C loops")
    libraries = ["-lgsl", "-lgslcblas"] if file.startswith("gsl") else []
    with tempfile.TemporaryDirectory() as folder:
        command = ["c++", "-O3", "-march=native", "-shared", "-fPIC", str(Path(__file__).with_name(file)), *libraries]
        if subprocess.run([*command, "-o", f"{folder}/loops.so"], capture_output=True).returncode:
            raise Absent(f"{file} does not compile{' (on Debian, install libgsl-dev)' * bool(libraries)}")
        return ctypes.CDLL(f"{folder}/loops.so")


def c_loop(file: str, name: str, dtype: type, n: int) -> Callable[[], object]:
    """A call that makes an array and fills it with a function from one of the C++ files here."""
    function = getattr(_c_library(file), name)
    function.argtypes = [ctypes.c_void_p, ctypes.c_long]

    def call() -> object:
        out: Any = np.empty(n, dtype)
        return function(out.ctypes.data, n)

    return call
