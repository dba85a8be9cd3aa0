# Everything that is compiled once per CPU path. One translation unit, so that kernels inline one another.
cimport numpy as cnp
from cpython.mem cimport PyMem_Free, PyMem_Malloc
from cpython.pycapsule cimport PyCapsule_GetPointer
from libc cimport math
from libc.stdint cimport int32_t, int64_t, uint8_t, uint16_t, uint32_t, uint64_t, uintptr_t
from libc.string cimport memcpy, memmove, memset

from lcgrand._core.intrinsics cimport *
from lcgrand._core.types cimport *

import numpy as np

cnp.import_array()

HAS_INT128 = LCGRAND_INT128
CPU_HAS_AVX2 = cpu_has_avx2()

include "elementary.pxi"
include "modular.pxi"
include "packing.pxi"

include "machines/outputs.pxi"
include "machines/machine.pxi"
include "machines/survey.pxi"
include "machines/words.pxi"
include "machines/lcg.pxi"
include "machines/pcg.pxi"
include "machines/mwc.pxi"
include "machines/composite.pxi"
include "machines/shuffle.pxi"
include "machines/recurrences.pxi"

include "stream.pxi"
include "runner.pxi"

include "kernels/uniform.pxi"
include "kernels/integers.pxi"
include "kernels/permutations.pxi"
include "kernels/ziggurat.pxi"
include "kernels/ziggurat_tables.pxi"
include "kernels/normal.pxi"
include "kernels/truncated.pxi"
include "kernels/multivariate.pxi"
include "kernels/quantiles.pxi"
include "kernels/gamma.pxi"
include "kernels/guide.pxi"
include "kernels/alias.pxi"
include "kernels/transformed.pxi"
include "kernels/binomial.pxi"
include "kernels/poisson.pxi"
include "kernels/geometric.pxi"
include "kernels/order.pxi"
include "kernels/nested.pxi"
include "kernels/strips.pxi"
include "kernels/classic.pxi"
include "kernels/npyrandom.pxi"
include "kernels/numpy_tables.pxi"
include "kernels/numpy_float32.pxi"
include "kernels/numpy_poisson.pxi"
include "kernels/numpy_binomial.pxi"
