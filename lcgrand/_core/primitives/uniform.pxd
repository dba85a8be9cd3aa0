# Uniforms in the open interval (0, 1), and the map shift + scale * x.
from libc.stdint cimport uint64_t

from lcgrand._core.plan cimport Map, new_map
from lcgrand._core.primitives.elementary cimport mul_add
from lcgrand._core.primitives.intrinsics cimport as_bits, unlikely
from lcgrand._core.stream cimport take_uniforms
from lcgrand._core.types cimport BLOCK, stream_t


cdef inline void take_open_uniforms(stream_t* s, double* out, Py_ssize_t n) noexcept nogil:
    # Draws n uniforms, skipping zeros. Zeros are rare, so a loop that vectorises first checks whether the block has
    # any: subtracting 1 from the bits sets the top bit only for a zero.
    cdef Py_ssize_t i, count, kept
    cdef uint64_t lowered
    while n > 0:
        kept = count = min(n, BLOCK)
        take_uniforms(s, out, count)
        lowered = 0
        for i in range(count):
            lowered |= as_bits(out[i]) - 1
        if unlikely(lowered >> 63):
            kept = 0
            for i in range(count):
                out[kept] = out[i]
                kept += out[i] != 0.0
        out += kept
        n -= kept


cdef inline void shift_and_scale(bint fused, double shift, double scale, double* x, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    if fused:
        for i in range(n):
            x[i] = mul_add(True, scale, x[i], shift)
    else:
        for i in range(n):
            x[i] = shift + scale * x[i]


ctypedef struct affine_t:
    double shift, scale


cdef inline void affine_map(const void* params, double* x, Py_ssize_t n) noexcept nogil:
    shift_and_scale(False, (<const affine_t*>params).shift, (<const affine_t*>params).scale, x, n)


cdef inline Map new_affine(double shift, double scale):
    # Returns the map shift + scale * x, or None if that is the identity.
    cdef affine_t p = affine_t(shift, scale)
    return new_map(affine_map, &p, sizeof(p)) if shift != 0.0 or scale != 1.0 else None
