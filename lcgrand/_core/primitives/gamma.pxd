# G. Marsaglia and W. W. Tsang, "A simple method for generating gamma variables", ACM TOMS 26 (2000), for a shape of 1
# or more. With NumPy's ziggurat table this gives NumPy's gamma variates. For `fused`, see mul_add in elementary.pxd.
from libc cimport math
from libc.stdint cimport uint64_t

from lcgrand._core.primitives.elementary cimport choose, mul_add, scalar_unit_53
from lcgrand._core.primitives.intrinsics cimport (LCGRAND_LANES, fma_lanes, lanes_t, likely, lowest_bit,
                                                  not_above_lanes, second_fraction_lanes, unlikely)
from lcgrand._core.primitives.ziggurat cimport misses_of_lanes, table_test, ziggurat_draw, ziggurat_kind
from lcgrand._core.stream cimport take_uniform
from lcgrand._core.types cimport stream_t

ctypedef struct gamma_t:
    double shape
    double d, c  # as in the paper
    double quartic, ceiling  # the two constants of gamma_squeeze

ctypedef double (*gamma_draw_t)(stream_t* s, const gamma_t* g) noexcept nogil


cdef inline gamma_t prepare_gamma(double shape, bint as_numpy) noexcept nogil:
    # With `as_numpy`, the squeeze must accept only what NumPy's own test accepts, so its ceiling is lowered by two
    # margins. 1e-13 * d covers the rounding error of that test. 2e-8 covers MT19937, whose uniform agrees with the top
    # 53 bits of a word only in the first 27. NumPy uses other methods for a shape of 1 or less, so there a ceiling of
    # -1 makes the squeeze always fail.
    cdef double d = shape - 1.0 / 3.0
    cdef double ceiling = choose(shape > 1.0, 1.0 - 2e-8 - 1e-13 * d, -1.0) if as_numpy else 1.0
    return gamma_t(shape, d, 1.0 / math.sqrt(9.0 * d), 0.75 * d, ceiling)


cdef inline bint gamma_accepts(bint fused, const gamma_t* g, double x, double cube, double u) noexcept nogil:
    # The paper's acceptance test: its own squeeze, and then the exact comparison.
    return (u < mul_add(fused, -0.0331 * (x * x), x * x, 1.0)
            or math.log(u) < mul_add(fused, 0.5 * x, x, g.d * (1.0 - cube + math.log(cube))))


cdef inline bint gamma_squeeze(const gamma_t* g, double t, double u) noexcept nogil:
    # A tighter squeeze than the paper's, which leaves 8% of trials to the logarithms at every shape. This one leaves
    # little more than the true rejections. With t = c*x, the log of the acceptance probability is
    #     3d (ln(1+t) - t + t^2/2 - t^3/3) >= -3d t^4 / (4 min(1, 1+t)).
    # The minimum is written as two tests that nearly always pass, since a branch on the sign of t is unpredictable.
    cdef double room = g.ceiling - u, needed = g.quartic * ((t * t) * (t * t))
    return likely(room > needed) and likely(room * (1.0 + t) > needed)


cdef inline bint gamma_trial(bint fused, stream_t* s, const gamma_t* g, double x, double* value) noexcept nogil:
    # Runs one trial with the normal x, drawing a uniform if it needs one. Returns whether `value` is accepted.
    cdef double v = mul_add(fused, g.c, x, 1.0), cube = v * v * v, u
    if unlikely(v <= 0.0):
        return False
    u, value[0] = take_uniform(s), g.d * cube
    return likely(gamma_squeeze(g, g.c * x, u)) or gamma_accepts(fused, g, x, cube, u)


cdef inline double marsaglia_tsang(ziggurat_kind kind, bint fused, stream_t* s, const gamma_t* g) noexcept nogil:
    cdef double value = 0.0
    while not gamma_trial(fused, s, g, ziggurat_draw(kind, s), &value):
        pass
    return value


cdef inline bint quick_gamma(ziggurat_kind kind, bint fused, const gamma_t* g, const uint64_t* words,
                             double* value) noexcept nogil:
    # Tries to make a gamma variate from two words, one for the normal and one for the uniform. Returns False if they
    # fail the ziggurat's table test or the squeeze, which is rare.
    cdef double x, v
    if unlikely(not (table_test(kind, words[0], &x) and gamma_squeeze(g, g.c * x, scalar_unit_53(words[1])))):
        return False
    v = mul_add(fused, g.c, x, 1.0)
    value[0] = g.d * (v * v * v)
    return True


# The constants of gamma_t for each vector lane. The even lanes and the odd lanes may have different shapes.
ctypedef struct gamma_lanes_t:
    lanes_t d, c, quartic, ceiling


cdef inline void spread_setups(gamma_lanes_t* g, const gamma_t* even, const gamma_t* odd) noexcept nogil:
    cdef const gamma_t* setup
    cdef int k
    for k in range(LCGRAND_LANES):
        setup = odd if k & 1 else even
        (<double*>&g.d)[k], (<double*>&g.c)[k], (<double*>&g.quartic)[k] = setup.d, setup.c, setup.quartic
        # The vector code has 1 + u in place of u, and with only 52 bits. The margin of 1e-15 covers the lost bit.
        (<double*>&g.ceiling)[k] = setup.ceiling + (1.0 - 1e-15)


cdef inline int quick_gamma_lanes(ziggurat_kind kind, bint fused, const gamma_lanes_t* g, const uint64_t* words,
                                  double* out) noexcept nogil:
    # Runs quick_gamma on one pair of words in each lane. Returns a mask with a bit set for each lane that fails.
    cdef lanes_t x, t, v, room, needed
    cdef int misses = misses_of_lanes(kind, words, 2, <double*>&x)
    t = g.c * x
    v = 1.0 + t
    room, needed = g.ceiling - second_fraction_lanes(words), g.quartic * ((t * t) * (t * t))
    misses |= not_above_lanes(room, needed) | not_above_lanes(room * v, needed)
    if fused:
        v = fma_lanes(g.c, x, 1.0)
    (<lanes_t*>out)[0] = g.d * (v * v * v)
    return misses


cdef inline Py_ssize_t quick_gamma_run(ziggurat_kind kind, bint fused, const gamma_lanes_t* g, const uint64_t* words,
                                       double* out, Py_ssize_t n) noexcept nogil:
    # Converts pairs of words until one fails or less than a full vector remains. Returns the number converted.
    cdef Py_ssize_t i = 0
    cdef int misses
    while i + LCGRAND_LANES <= n:
        misses = quick_gamma_lanes(kind, fused, g, words + 2 * i, out + i)
        if unlikely(misses):
            return i + lowest_bit(misses)
        i += LCGRAND_LANES
    return i


cdef inline void fill_gammas(ziggurat_kind kind, bint fused, gamma_draw_t draw_in_full, stream_t* s,
                             const gamma_t* setups,
                             Py_ssize_t mask, Py_ssize_t least, double* out, Py_ssize_t n,
                             Py_ssize_t beyond) noexcept nogil:
    # Fills out[i] with a gamma variate for setups[i & mask]. The mask is 0 for one shape, 1 for two alternating shapes,
    # and -1 for a shape per output. Each variate takes at least `least` words, and the caller is certain to use
    # `beyond` more afterwards.
    #
    # The inner loop runs quick_gamma straight on the block, without updating the stream. A draw that fails there is
    # started again, from the same words, by `draw_in_full`.
    cdef const uint64_t* words
    cdef Py_ssize_t i = 0, j, ready
    cdef gamma_lanes_t spread[2]  # for a run that starts at an even index, and at an odd one
    cdef bint in_lanes = LCGRAND_LANES > 1 and mask >= 0 and n >= 16  # fewer draws do not repay filling `spread`
    for j in range(mask + 1 if in_lanes else 0):
        spread_setups(spread + j, setups + j, setups + (mask - j))
    while i < n:
        words, ready, j = s.block.words + s.pos, min((s.end - s.pos) >> 1, n - i), 0
        if in_lanes and ready >= LCGRAND_LANES:
            j = quick_gamma_run(kind, fused, spread + (i & mask), words, out + i, ready)
        else:
            while j < ready and likely(quick_gamma(kind, fused, setups + ((i + j) & mask), words + 2 * j, out + i + j)):
                j += 1
        s.pos += 2 * j
        i += j
        if i < n:
            s.needed = least * (n - i - 1) + beyond
            out[i] = draw_in_full(s, setups + (i & mask))
            i += 1
