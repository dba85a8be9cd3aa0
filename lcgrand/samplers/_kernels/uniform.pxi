# Uniforms in (0, 1), evenly spaced integers, and a change of scale.
from libc.stdint cimport int64_t, uint64_t

from lcgrand._core.plan cimport Plan, new_plan
from lcgrand._core.primitives.bounded cimport constant_kernel, narrow_integers_kernel, range_t, wide_integers_kernel
from lcgrand._core.primitives.uniform cimport new_affine, take_open_uniforms
from lcgrand._core.types cimport DOUBLES, UINT32S, UINT64S, stream_t

import numpy as np


cdef void open_uniform_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    take_open_uniforms(s, <double*>out, n)


OPEN_UNIFORM = new_plan(open_uniform_kernel, NULL, 0, DOUBLES, np.float64, 4)
(<Plan>OPEN_UNIFORM).c.one_uniform_each = True


def affine(double shift, double scale):
    """The map shift + scale * x, or None if that changes nothing."""
    return new_affine(shift, scale)


def integers(int64_t least, uint64_t extent):
    """A plan for uniform integers from least to least + extent, both included."""
    cdef range_t params = range_t(<uint64_t>least, extent, sizeof(int64_t))
    if extent == 0:
        return new_plan(constant_kernel, &params, sizeof(params), DOUBLES, np.int64, 4)
    if extent >> 32:
        return new_plan(wide_integers_kernel, &params, sizeof(params), UINT64S, np.int64, 4)
    return new_plan(narrow_integers_kernel, &params, sizeof(params), UINT32S, np.int64, 4)
