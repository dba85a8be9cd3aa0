"""The CPU targets that every folder of kernels is compiled for. setup.py reads this file too."""

from typing import NamedTuple


class Target(NamedTuple):
    name: str
    features: tuple[str, ...]  # x86-64 features, as GCC's -m flags and __builtin_cpu_supports spell them
    lanes: int  # doubles in one of the vectors that simd.h works on; 1 if it has no intrinsics for the target


TARGETS = (  # fastest first
    Target("avx2", ("avx2", "bmi2", "fma"), 4),
    Target("baseline", (), 1),
)
