# The polar method for normal variates (G. Marsaglia and T. A. Bray, SIAM Review 6, 1964). docs/algorithms.md has it in
# plain Python.
#
#     1. Draw v1 and v2 uniformly from (-1, 1), and let square = v1^2 + v2^2.
#     2. Unless the point lies inside the unit disc, so that 0 < square < 1, go back to step 1.
#     3. Multiply v1 and v2 by sqrt(-2 ln(square) / square). They are now two independent standard normals.
#
# `polar_pairs` does this for a block of trials. Its callers differ only in their logarithm and in the order of the
# pair: see polar_kind. Steps 1 and 3 are functions of their own because RandomState's gamma draws uniforms between the
# trials. `fill_by_pairs` serves any method that makes two values at a time, and caches the second of an odd count.
from libc cimport math
from libc.stdint cimport uint64_t
from libc.string cimport memcpy

from lcgrand._core.primitives.elementary cimport logarithm, mul_add
from lcgrand._core.primitives.libm cimport libm_logs
from lcgrand._core.primitives.packing cimport list_flagged
from lcgrand._core.stream cimport take_uniforms
from lcgrand._core.types cimport BLOCK, PAIRS, cached_t, stream_t


cdef enum polar_kind:
    OWN_POLAR     # samplers.Normal: with lcgrand's logarithm, which gives the same bits on every platform
    JAVA_POLAR    # java.util.Random: with StrictMath's logarithm
    LEGACY_POLAR  # NumPy's RandomState: with the C library's logarithm, and the second value first

# Makes some trials, and returns the number of pairs that they gave.
ctypedef Py_ssize_t (*pairs_t)(stream_t* s, const void* params, double* out, Py_ssize_t trials) noexcept nogil


cdef inline double polar_square(bint fused, double v1, double v2) noexcept nogil:
    # Step 1. `fused` follows a NumPy that was compiled with fused multiply-adds.
    return mul_add(fused, v1, v1, v2 * v2)


cdef inline void polar_pair(polar_kind kind, double square, double log, double* pair) noexcept nogil:
    # Step 3: turns the point (v1, v2) in `pair` into two normals. `log` is ln(square).
    cdef double factor = math.sqrt(-2.0 * log / square), first = pair[0] * factor, second = pair[1] * factor
    pair[0], pair[1] = second if kind == LEGACY_POLAR else first, first if kind == LEGACY_POLAR else second


cdef inline Py_ssize_t polar_pairs(polar_kind kind, bint fused, stream_t* s, double* out,
                                   Py_ssize_t trials) noexcept nogil:
    # Makes up to PAIRS trials, and returns the number of pairs written to `out`. A branch on step 2 would be
    # mispredicted for a fifth of the trials, so each step is a loop over the block, and the accepted points are packed
    # together between steps 2 and 3.
    cdef double v[BLOCK]
    cdef double squares[PAIRS]
    cdef double logs[PAIRS]
    cdef uint64_t inside[PAIRS]
    cdef Py_ssize_t places[PAIRS]
    cdef double square
    cdef Py_ssize_t i, kept
    take_uniforms(s, v, 2 * trials)
    for i in range(trials):
        v[2 * i], v[2 * i + 1] = 2.0 * v[2 * i] - 1.0, 2.0 * v[2 * i + 1] - 1.0
        square = polar_square(fused, v[2 * i], v[2 * i + 1])
        inside[i] = (square > 0.0) & (square < 1.0)
    kept = list_flagged(inside, trials, places)
    for i in range(kept):
        memcpy(out + 2 * i, v + 2 * places[i], 2 * sizeof(double))
    for i in range(kept):
        squares[i] = logs[i] = polar_square(fused, out[2 * i], out[2 * i + 1])
    if kind == LEGACY_POLAR:
        libm_logs(logs, kept)
    else:
        for i in range(kept):
            logs[i] = logarithm(squares[i], kind == JAVA_POLAR)
    for i in range(kept):
        polar_pair(kind, squares[i], logs[i], out + 2 * i)
    return kept


cdef inline void fill_by_pairs(pairs_t pairs, stream_t* s, const void* params, cached_t* cached, double* out,
                               Py_ssize_t n) noexcept nogil:
    cdef double last[2]
    cdef Py_ssize_t made
    if n > 0 and cached.present:
        out[0], cached[0] = cached.value, cached_t(False, 0.0)
        out += 1
        n -= 1
    while n > 1:
        made = 2 * pairs(s, params, out, min(n // 2, PAIRS))
        cached.value = 0.0  # a loaded state may hold an unused value, which NumPy clears here
        out += made
        n -= made
    if n == 1:
        while not pairs(s, params, last, 1):
            pass
        out[0], cached[0] = last[0], cached_t(True, last[1])
