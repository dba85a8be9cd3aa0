# Generator's standard gamma variates for any shape. Many of its other distributions are built from them.
from lcgrand._core.operands cimport real, reals_t
from lcgrand._core.primitives.gamma cimport fill_gammas, gamma_t, marsaglia_tsang, prepare_gamma
from lcgrand._core.primitives.ziggurat cimport NUMPY_EXPONENTIAL, NUMPY_NORMAL, ziggurat_draw
from lcgrand._core.stream cimport take_uniform
from lcgrand._core.types cimport PAIRS, stream_t
from lcgrand._dropin.fastpath cimport FUSED
from lcgrand._dropin.kernels.generator.standard cimport standard_exponential_kernel
from lcgrand._dropin.kernels.shared.small_gamma cimport small_gamma_trial, small_gamma_trials


cdef inline double numpy_gamma_draw(stream_t* s, const gamma_t* g) noexcept nogil:
    cdef double u, value = 0.0
    if g.shape > 1.0:
        return marsaglia_tsang(NUMPY_NORMAL, s.variant & FUSED, s, g)
    if g.shape == 1.0:
        return ziggurat_draw(NUMPY_EXPONENTIAL, s)
    while g.shape:
        u = take_uniform(s)
        if small_gamma_trial(s.variant & FUSED, g.shape, u, ziggurat_draw(NUMPY_EXPONENTIAL, s), &value):
            break
    return value


cdef inline Py_ssize_t least_words(double shape) noexcept nogil:
    # The fewest words that a draw with this shape can take.
    return 0 if shape == 0.0 else 1 if shape == 1.0 else 2


cdef inline void numpy_gammas(stream_t* s, const gamma_t* setups, Py_ssize_t mask, Py_ssize_t least, double* out,
                              Py_ssize_t n, Py_ssize_t beyond) noexcept nogil:
    # Fills out[i] with a variate for setups[i & mask]; see fill_gammas for the arguments. Its fast loop handles only
    # shapes above 1, so it is skipped if over a third of the shapes are not.
    cdef Py_ssize_t i, count = n if mask < 0 else mask + 1, others = 0
    for i in range(count):
        others += setups[i].shape <= 1.0
    if 3 * others > count:
        for i in range(n):
            s.needed = least * (n - i - 1) + beyond
            out[i] = numpy_gamma_draw(s, setups + (i & mask))
    elif s.variant & FUSED:
        fill_gammas(NUMPY_NORMAL, True, numpy_gamma_draw, s, setups, mask, least, out, n, beyond)
    else:
        fill_gammas(NUMPY_NORMAL, False, numpy_gamma_draw, s, setups, mask, least, out, n, beyond)


cdef inline void varying_gammas(stream_t* s, const double* shapes, double* out, Py_ssize_t n) noexcept nogil:
    # Draws one variate for each of n <= PAIRS shapes. `out` may be the same array as `shapes`.
    cdef gamma_t setups[PAIRS]
    cdef Py_ssize_t i, least = 2
    setups[0] = prepare_gamma(shapes[0], True)
    for i in range(1, n):
        setups[i] = prepare_gamma(shapes[i], True)
    for i in range(n):
        least = min(least, least_words(shapes[i]))
    numpy_gammas(s, setups, -1, least, out, n, 0)


cdef inline void small_gammas(stream_t* s, double shape, double* out, Py_ssize_t n) noexcept nogil:
    # Draws n variates of one shape under 1. Every trial reads a uniform and an exponential, whether or not the last was
    # accepted, so a block of trials is read first and then tested together.
    cdef double u[PAIRS]
    cdef double e[PAIRS]
    cdef Py_ssize_t i, trials
    while n > 0:
        trials = min(n, PAIRS)
        for i in range(trials):
            s.needed = 2 * (n - i - 1)
            u[i] = take_uniform(s)
            e[i] = ziggurat_draw(NUMPY_EXPONENTIAL, s)
        trials = small_gamma_trials(s.variant & FUSED, shape, u, e, trials, out)
        out += trials
        n -= trials


cdef inline void standard_gamma_kernel(stream_t* s, reals_t shape, void* output, Py_ssize_t n) noexcept nogil:
    cdef double* out = <double*>output
    cdef gamma_t g
    if shape.step:
        varying_gammas(s, shape.data, out, n)
    elif real(shape, 0) == 1.0:
        standard_exponential_kernel(s, out, n)
    elif 0.0 < real(shape, 0) < 1.0 and n > 4:
        small_gammas(s, real(shape, 0), out, n)
    else:
        g = prepare_gamma(real(shape, 0), True)
        numpy_gammas(s, &g, 0, least_words(g.shape), out, n, 0)


cdef inline void gamma_pairs(stream_t* s, reals_t a, reals_t b, double factor, double* pairs,
                             Py_ssize_t n) noexcept nogil:
    # Draws n <= PAIRS interleaved pairs of variates, with the shapes factor * a and factor * b.
    cdef gamma_t setups[2]
    cdef Py_ssize_t i
    if a.step == 0 and b.step == 0:
        setups[0], setups[1] = prepare_gamma(factor * real(a, 0), True), prepare_gamma(factor * real(b, 0), True)
        numpy_gammas(s, setups, 1, min(least_words(setups[0].shape), least_words(setups[1].shape)), pairs, 2 * n, 0)
        return
    for i in range(n):
        pairs[2 * i], pairs[2 * i + 1] = factor * real(a, i), factor * real(b, i)
    varying_gammas(s, pairs, pairs, n)
    varying_gammas(s, pairs + n, pairs + n, n)
