# The exponential and normal quantile functions, which take folded probabilities.
#
# A folded probability t is the mass of the lower tail if t >= 0, and minus the mass of the upper tail if t < 0. So an
# ordinary uniform is a valid one. Order statistics use the negative form to stay accurate where the lower tail's mass
# would round to 1.
from libc cimport math
from libc.stdint cimport int32_t, uint64_t

from lcgrand._core.primitives.elementary cimport choose, vector_log
from lcgrand._core.primitives.intrinsics cimport as_bits
from lcgrand._core.types cimport BLOCK


cdef inline double lower_mass(double t) noexcept nogil:
    return choose(t < 0.0, 1.0 + t, t)


cdef inline double upper_mass(double t) noexcept nogil:
    return choose(t < 0.0, -t, 1.0 - t)


cdef inline double tail_mass(double t) noexcept nogil:
    return min(lower_mass(t), upper_mass(t))


cdef inline double centred(double t) noexcept nogil:
    # The lower tail's mass minus 1/2.
    return t + choose(t < 0.0, 0.5, -0.5)


cdef inline double exponential_quantile(double t) noexcept nogil:
    # Returns -ln(1 - t). For a small t, the first term corrects for the rounding error in 1 - t.
    cdef double upper = upper_mass(t)
    return choose((t >= 0.0) & (t < 0.5), (t - (1.0 - upper)) / upper, 0.0) - vector_log(upper)


cdef inline void exponential_map(const void* params, double* x, Py_ssize_t n) noexcept nogil:
    # If 1 - t is exact for every value, as it is for 53-bit uniforms, the correction and its division are skipped.
    cdef uint64_t lost = 0
    cdef Py_ssize_t i
    for i in range(n):
        lost |= as_bits(x[i]) ^ as_bits(math.fabs(1.0 - (1.0 - x[i])))
    if lost:
        for i in range(n):
            x[i] = exponential_quantile(x[i])
    else:
        for i in range(n):
            x[i] = 0.0 - vector_log(1.0 - x[i])


cdef inline double degree_7(double r, double c0, double c1, double c2, double c3, double c4, double c5, double c6,
                            double c7) noexcept nogil:
    return ((((((c7 * r + c6) * r + c5) * r + c4) * r + c3) * r + c2) * r + c1) * r + c0


cdef inline double normal_centre(double q) noexcept nogil:
    # The normal quantile at 1/2 + q, for |q| <= 0.425. The coefficients here and in normal_tail are from M. J. Wichura,
    # algorithm AS 241, Applied Statistics 37 (1988). Matching R's rnorm needs this order of operations.
    cdef double r = 0.180625 - q * q
    return q * degree_7(
        r, 3.387132872796366608, 133.14166789178437745, 1971.5909503065514427, 13731.693765509461125,
        45921.953931549871457, 67265.770927008700853, 33430.575583588128105, 2509.0809287301226727
    ) / degree_7(
        r, 1.0, 42.313330701600911252, 687.1870074920579083, 5394.1960214247511077,
        21213.794301586595867, 39307.89580009271061, 28729.085735721942674, 5226.495278852854561)


cdef inline double normal_tail(double mass) noexcept nogil:
    # The positive normal quantile whose upper tail has this mass, for a mass under 0.075.
    cdef double r = math.sqrt(-math.log(mass))
    if r <= 5.0:
        r -= 1.6
        return degree_7(
            r, 1.42343711074968357734, 4.6303378461565452959, 5.7694972214606914055, 3.64784832476320460504,
            1.27045825245236838258, 0.24178072517745061177, 0.0227238449892691845833, 7.7454501427834140764e-4
        ) / degree_7(
            r, 1.0, 2.05319162663775882187, 1.6763848301838038494, 0.68976733498510000455,
            0.14810397642748007459, 0.0151986665636164571966, 5.475938084995344946e-4, 1.05075007164441684324e-9)
    r -= 5.0
    return degree_7(
        r, 6.6579046435011037772, 5.4637849111641143699, 1.7848265399172913358, 0.29656057182850489123,
        0.026532189526576123093, 0.0012426609473880784386, 2.71155556874348757815e-5, 2.01033439929228813265e-7
    ) / degree_7(
        r, 1.0, 0.59983220655588793769, 0.13692988092273580531, 0.0148753612908506148525,
        7.868691311456132591e-4, 1.8463183175100546818e-5, 1.4215117583164458887e-7, 2.04426310338993978564e-15)


cdef inline void normal_map(const void* params, double* x, Py_ssize_t n) noexcept nogil:
    # The central formula is applied to every value in a loop that vectorises. The 15% in the tails are then redone.
    cdef double t[BLOCK]
    cdef int32_t tails[BLOCK]
    cdef Py_ssize_t i, j, count, listed
    while n > 0:
        count, listed = min(n, BLOCK), 0
        for i in range(count):
            t[i] = x[i]
            x[i] = normal_centre(centred(t[i]))
        for i in range(count):
            tails[listed] = i
            listed += math.fabs(centred(t[i])) > 0.425
        for j in range(listed):
            i = tails[j]
            x[i] = math.copysign(normal_tail(tail_mass(t[i])), centred(t[i]))
        x += count
        n -= count
