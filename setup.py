"""Builds the compiled modules. Everything else about the package is in pyproject.toml.

LCGRAND_NO_INT128=1 builds the arithmetic meant for compilers with no 128-bit integer.
"""

import os
import sysconfig
import tempfile
from pathlib import Path

import numpy as np
from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import CompileError

BACKENDS = ("lcgrand._core.baseline", "lcgrand._core.avx2")
IS_X86_64 = sysconfig.get_platform().endswith("x86_64")  # not Windows, as the vector path needs GCC or clang
JOBS = os.cpu_count() or 1

# No contraction and no fast-math: every CPU path must round alike. The two -fno-*-math flags change no value;
# they let the compiler vectorise square roots and selections.
GNU_FLAGS = ["-g0", "-ffp-contract=off", "-fno-math-errno", "-fno-trapping-math", "-fno-strict-aliasing"]
# GCC 12's straight-line vectoriser drops a rounding to float, and joins an engine's stores into slow wide ones.
GNU_FLAGS += ["-fno-tree-slp-vectorize"]
# Skylake-family CPUs decode a loop slowly when one of its jumps crosses a 32-byte line. GCC's spelling, then clang's.
JUMP_ALIGNMENT = ["-Wa,-mbranches-within-32B-boundaries", "-mbranches-within-32B-boundaries"]


class BuildExt(build_ext):
    """Adds the flags that depend on the compiler."""

    def accepts(self, flag: str) -> bool:
        with tempfile.TemporaryDirectory() as folder:
            source = Path(folder, "flag.c")
            source.write_text("int main(void) { return 0; }\n")
            try:
                self.compiler.compile([str(source)], output_dir=folder, extra_postargs=[flag])
            except CompileError:
                return False
        return True

    def build_extensions(self) -> None:
        if self.compiler.compiler_type == "msvc":
            common, backend, avx2 = ["/fp:precise"], [], []
        else:
            alignment = next(([flag] for flag in JUMP_ALIGNMENT if IS_X86_64 and self.accepts(flag)), [])
            common, backend, avx2 = [*GNU_FLAGS, *alignment, "-O2"], ["-O3"], ["-mavx2", "-mbmi2"]
        for module in self.extensions:
            module.extra_compile_args = common + backend * (module.name in BACKENDS)
            module.extra_compile_args += avx2 * module.name.endswith("avx2")
        self.parallel = self.parallel or JOBS
        super().build_extensions()


def extension(source: Path) -> Extension:
    name = ".".join(source.with_suffix("").parts)
    macros = [("NPY_NO_DEPRECATED_API", "NPY_1_7_API_VERSION")]
    if os.environ.get("LCGRAND_NO_INT128", "0") != "0":
        macros.append(("LCGRAND_NO_INT128", "1"))
    links = {}
    if name in BACKENDS:
        includes = Path(np.get_include())
        links = {
            "library_dirs": [str(includes.parents[1] / "random" / "lib"), str(includes.parent / "lib")],
            "libraries": ["npyrandom", "npymath"] + ["m"] * (os.name == "posix"),
        }
    return Extension(
        name,
        [source.as_posix()],
        include_dirs=[np.get_include(), "lcgrand/_core"],
        depends=[header.as_posix() for header in Path("lcgrand/_core").glob("*.h")],
        define_macros=macros,
        **links,
    )


if __name__ == "__main__":
    setup(
        cmdclass={"build_ext": BuildExt},
        ext_modules=cythonize(
            [extension(path) for path in sorted(Path("lcgrand").rglob("*.pyx")) if IS_X86_64 or path.stem != "avx2"],
            build_dir="build/cython",
            compiler_directives={
                "language_level": 3,
                "boundscheck": False,
                "wraparound": False,
                "cdivision": True,
                "auto_pickle": False,
            },
        ),
    )
