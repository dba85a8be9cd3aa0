# Kernels that apply a location and a scale to standard variates, and a few distributions that are built with them.
from lcgrand._core.operands cimport of_2_reals_t, real, reals_t
from lcgrand._core.primitives.elementary cimport mul_add
from lcgrand._core.primitives.libm cimport libm_exps
from lcgrand._core.primitives.uniform cimport shift_and_scale
from lcgrand._core.stream cimport take_uniforms
from lcgrand._core.types cimport PAIRS, stream_t
from lcgrand._dropin.fastpath cimport FUSED


cdef inline void standard_uniform_kernel(stream_t* s, void* out, Py_ssize_t n) noexcept nogil:
    take_uniforms(s, <double*>out, n)


cdef inline void locate_kernel(stream_t* s, reals_t loc, reals_t scale, void* out, Py_ssize_t n) noexcept nogil:
    cdef double* x = <double*>out
    cdef bint fused = s.variant & FUSED
    cdef Py_ssize_t i
    if loc.step == 0 and scale.step == 0:
        shift_and_scale(fused, real(loc, 0), real(scale, 0), x, n)
    else:
        for i in range(n):
            x[i] = mul_add(fused, real(scale, i), x[i], real(loc, i))


cdef inline void scale_kernel(stream_t* s, reals_t scale, void* out, Py_ssize_t n) noexcept nogil:
    cdef double* x = <double*>out
    cdef Py_ssize_t i
    if scale.step == 0:
        # Adding -0.0 leaves every double unchanged, even a negative zero.
        shift_and_scale(False, -0.0, real(scale, 0), x, 0 if real(scale, 0) == 1.0 else n)
    else:
        for i in range(n):
            x[i] *= real(scale, i)


cdef inline void lognormal_kernel(stream_t* s, reals_t mean, reals_t sigma, void* out, Py_ssize_t n) noexcept nogil:
    locate_kernel(s, mean, sigma, out, n)
    libm_exps(<double*>out, n)


cdef inline void chisquares(of_2_reals_t gamma_kernel, stream_t* s, reals_t df, double* out,
                            Py_ssize_t n) noexcept nogil:
    cdef double shapes[PAIRS]
    cdef double two = 2.0
    cdef Py_ssize_t i
    shapes[0] = real(df, 0) / 2.0
    for i in range(1, n if df.step else 1):
        shapes[i] = real(df, i) / 2.0
    gamma_kernel(s, reals_t(&shapes[0], df.step), reals_t(&two, 0), out, n)
