# RandomState's normals, exponentials and gammas. Every kernel here reads DOUBLES.
from libc cimport math

from lcgrand._core.primitives.gamma cimport gamma_t, gamma_trial
from lcgrand._core.primitives.libm cimport libm_logs
from lcgrand._core.primitives.pairs cimport LEGACY_POLAR, fill_by_pairs, polar_pair, polar_pairs, polar_square
from lcgrand._core.stream cimport take_double, take_uniforms
from lcgrand._core.types cimport cached_t, stream_t
from lcgrand._dropin.fastpath cimport FUSED
from lcgrand._dropin.kernels.shared.small_gamma cimport small_gamma_trial


cdef inline Py_ssize_t legacy_pairs(stream_t* s, const void* params, double* out, Py_ssize_t trials) noexcept nogil:
    if s.variant & FUSED:
        return polar_pairs(LEGACY_POLAR, True, s, out, trials)
    return polar_pairs(LEGACY_POLAR, False, s, out, trials)


cdef inline double legacy_normal_draw(stream_t* s) noexcept nogil:
    cdef double pair[2]
    cdef double square = 0.0
    if s.cached.present:
        pair[0], s.cached[0] = s.cached.value, cached_t(False, 0.0)
        return pair[0]
    while not 0.0 < square < 1.0:
        pair[0] = 2.0 * take_double(s) - 1.0
        pair[1] = 2.0 * take_double(s) - 1.0
        square = polar_square(s.variant & FUSED, pair[0], pair[1])
    polar_pair(LEGACY_POLAR, square, math.log(square), pair)
    s.cached[0] = cached_t(True, pair[1])
    return pair[0]


cdef inline void legacy_normal_kernel(stream_t* s, void* out, Py_ssize_t n) noexcept nogil:
    if n == 1:
        s.needed = 0
        (<double*>out)[0] = legacy_normal_draw(s)
    else:
        fill_by_pairs(legacy_pairs, s, NULL, s.cached, <double*>out, n)


cdef inline void legacy_exponential_kernel(stream_t* s, void* out, Py_ssize_t n) noexcept nogil:
    cdef double* x = <double*>out
    cdef Py_ssize_t i
    take_uniforms(s, x, n)
    for i in range(n):
        x[i] = 1.0 - x[i]
    libm_logs(x, n)
    for i in range(n):
        x[i] = -x[i]


cdef inline double legacy_gamma_draw(stream_t* s, const gamma_t* g) noexcept nogil:
    cdef double u, value = 0.0
    if g.shape > 1.0:
        while not gamma_trial(s.variant & FUSED, s, g, legacy_normal_draw(s), &value):
            pass
    elif g.shape == 1.0:
        value = -math.log(1.0 - take_double(s))
    elif g.shape:
        while True:
            u = take_double(s)
            if small_gamma_trial(s.variant & FUSED, g.shape, u, -math.log(1.0 - take_double(s)), &value):
                break
    return value
