"""Builds the compiled modules. Everything else about the package is in pyproject.toml.

Each .pyx file is one module. Each folder of .pxi files is one module for each CPU target in lcgrand/_core/targets.py.
LCGRAND_NO_INT128=1 builds the arithmetic meant for compilers with no 128-bit integer. LCGRAND_ONLY=avx2 builds the
kernels for that one target, which halves a developer's wait; the other targets' modules are then missing or stale.
"""

import copy
import importlib.metadata
import os
import re
import runpy
import sys
import sysconfig
import tempfile
from pathlib import Path

import numpy as np
from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import CompileError


def architectures() -> set[str]:
    """What the compiler will make code for. On macOS that can be several, and ARCHFLAGS overrides Python's own."""
    platform = sysconfig.get_platform()
    flags = os.environ.get("ARCHFLAGS", sysconfig.get_config_var("CFLAGS") or "")
    named = re.findall(r"-arch\s+(\S+)", flags) if platform.startswith("macosx") else []
    return set(named) or {platform.rpartition("-")[2]}


HAS_X86_64 = "x86_64" in architectures()  # not Windows, as the vector paths need GCC or clang
TARGETS = [t for t in runpy.run_path("lcgrand/_core/targets.py")["TARGETS"] if HAS_X86_64 or not t.features]
JOBS = os.cpu_count() or 1
GENERATED = Path("build/kernels")

# No contraction and no fast-math: every CPU path must round alike. The two -fno-*-math flags change no value;
# they let the compiler vectorise square roots and selections.
GNU_FLAGS = ["-g0", "-ffp-contract=off", "-fno-math-errno", "-fno-trapping-math", "-fno-strict-aliasing"]
# GCC 12's straight-line vectoriser drops a rounding to float, and joins an engine's stores into slow wide ones.
GNU_FLAGS += ["-fno-tree-slp-vectorize"]
# Skylake-family CPUs decode a loop slowly when one of its jumps crosses a 32-byte line. GCC's spelling, then clang's.
JUMP_ALIGNMENT = ["-Wa,-mbranches-within-32B-boundaries", "-mbranches-within-32B-boundaries"]
# The functions that NumPy calls for each item are so short that fetching one more cache line costs them a tenth.
KERNEL_FLAGS = ["-O3", "-falign-functions=64"]
# Kernels are specialised by inlining with constant arguments. By default GCC stops that, in silence, in a large module.
INLINING = "--param=inline-unit-growth=100"
DIRECTIVES = {"language_level": 3, "boundscheck": False, "wraparound": False, "cdivision": True, "auto_pickle": False}


def for_x86_64(flags: list[str]) -> list[str]:
    """In a universal build, keeps flags from the other slices. Those get every target, but import only the baseline."""
    return [part for flag in flags for part in ("-Xarch_x86_64", flag)] if len(architectures()) > 1 else flags


def numpy_licences() -> str:
    """The notices of the parts of NumPy that are linked in, which must go with a binary. NumPy has moved them about."""
    wanted = re.compile(r"(\.dist-info|\.dist-info/licenses|/?numpy/random|/src/distributions)/LICENSE\.\w+$")
    files = [file for file in importlib.metadata.files("numpy") or [] if wanted.search(file.as_posix())]
    # Below a rule, NumPy's own notice goes on to the libraries in its wheel, none of which is linked here.
    texts = dict.fromkeys(file.read_text("utf-8").partition("\n----\n")[0] for file in files if file.locate().exists())
    return f"\n\n{'=' * 80}\n\n".join([f"lcgrand's compiled modules include parts of NumPy {np.__version__}.", *texts])


class BuildExt(build_ext):
    """Adds the flags that depend on the compiler. A module's own flags are in GCC's spelling."""

    def accepts(self, flag: str) -> bool:
        with tempfile.TemporaryDirectory() as folder:
            source = Path(folder, "flag.c")
            source.write_text("int main(void) { return 0; }\n")
            try:
                self.compiler.compile([str(source)], output_dir=folder, extra_postargs=for_x86_64([flag]))
            except CompileError:
                return False
        return True

    def build_extensions(self) -> None:
        gnu = self.compiler.compiler_type != "msvc"
        tuning = next((for_x86_64([flag]) for flag in JUMP_ALIGNMENT if HAS_X86_64 and self.accepts(flag)), [])
        tuning += [INLINING] * (gnu and self.accepts(INLINING))
        for module in self.extensions:
            own = module.extra_compile_args
            module.extra_compile_args = [*GNU_FLAGS, *tuning, "-O2", *own] if gnu else ["/fp:precise"]
        self.parallel = (self.parallel or JOBS) if gnu else None  # MSVC gives modules of one name one import library
        super().build_extensions()
        Path(self.build_lib, "lcgrand", "NUMPY_LICENSES.txt").write_text(numpy_licences(), "utf-8")


def written(path: Path, text: str) -> Path:
    """Leaves an unchanged file alone, so that it is not compiled again."""
    if not path.exists() or path.read_text() != text:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    return path


def extension(name: Path, source: Path) -> Extension:
    features = {feature for target in TARGETS for feature in target.features}
    macros = [("NPY_NO_DEPRECATED_API", "NPY_1_7_API_VERSION")]
    macros += [("CYTHON_COMPRESS_STRINGS", "0")]  # or loading a module would import zlib
    macros += [("LCGRAND_FEATURES", "".join(f"FEATURE({feature})" for feature in sorted(features)))]
    macros += [("LCGRAND_NO_INT128", "1")] * (os.environ.get("LCGRAND_NO_INT128", "0") != "0")
    includes = Path(np.get_include())
    return Extension(
        ".".join(name.parts),
        [source.as_posix()],
        include_dirs=[str(includes), "lcgrand/_core"],
        depends=[header.as_posix() for header in Path("lcgrand/_core").glob("*.h")],
        define_macros=macros,
        library_dirs=[str(includes.parents[1] / "random" / "lib"), str(includes.parent / "lib")],
        libraries=["npyrandom", "npymath"] + ["m"] * (os.name == "posix"),  # static: only what is called is linked
    )


def joined(folder: Path) -> Extension:
    """A folder of kernels as one module, which builds and imports far faster than one for each file would."""
    text = "cimport numpy as cnp\ncnp.import_array()\n"
    text += "".join(f'include "{path.as_posix()}"\n' for path in sorted(folder.glob("*.pxi")))
    return extension(folder, written(GENERATED / f"{'_'.join(folder.parts)}.pyx", text))


def for_each_target(module: Extension) -> list[Extension]:
    """The same C under each target's name and flags."""
    builds, code = [], Path(module.sources[0])
    for target in [target for target in TARGETS if os.environ.get("LCGRAND_ONLY", target.name) == target.name]:
        build = copy.copy(module)
        text = f'#define PyInit_{module.name.rpartition(".")[2]} PyInit_{target.name}\n#include "{code.name}"\n'
        build.name = f"{module.name}.{target.name}"
        build.sources = [written(code.with_name(f"{code.stem}_{target.name}.c"), text).as_posix()]
        build.depends = [*module.depends, code.as_posix()]
        build.define_macros = [*module.define_macros, ("LCGRAND_LANES", str(target.lanes))]
        build.extra_compile_args = [*KERNEL_FLAGS, *for_x86_64([f"-m{feature}" for feature in target.features])]
        builds.append(build)
    return builds


def compiled(modules: list[Extension]) -> list[Extension]:
    workers = JOBS if sys.platform == "linux" and sys.version_info < (3, 14) else 0  # where they start by fork
    return cythonize(
        modules, nthreads=workers, build_dir="build/cython", include_path=["."], compiler_directives=DIRECTIVES
    )


if __name__ == "__main__":
    plain = compiled([extension(path.with_suffix(""), path) for path in sorted(Path("lcgrand").rglob("*.pyx"))])
    kernels = compiled([joined(folder) for folder in sorted({path.parent for path in Path("lcgrand").rglob("*.pxi")})])
    setup(
        cmdclass={"build_ext": BuildExt},
        ext_modules=[build for module in kernels for build in for_each_target(module)] + plain,
    )
