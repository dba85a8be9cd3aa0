# Uniforms in (0, 1), and a change of scale.
from lcgrand._core.plan cimport Plan, new_plan
from lcgrand._core.primitives.uniform cimport new_affine, take_open_uniforms
from lcgrand._core.types cimport DOUBLES, stream_t

import numpy as np


cdef void open_uniform_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    take_open_uniforms(s, <double*>out, n)


OPEN_UNIFORM = new_plan(open_uniform_kernel, NULL, 0, DOUBLES, np.float64, 4)
(<Plan>OPEN_UNIFORM).c.one_uniform_each = True


def affine(double shift, double scale):
    """The map shift + scale * x, or None if that changes nothing."""
    return new_affine(shift, scale)
