# standard_gamma, gamma, chisquare and beta.
from libc cimport math

from lcgrand._core.operands cimport of_2_reals, of_real, real, reals_t
from lcgrand._core.parameter cimport Parameter
from lcgrand._core.primitives.elementary cimport mul_add
from lcgrand._core.primitives.gamma cimport gamma_accepts, gamma_squeeze, gamma_t, prepare_gamma
from lcgrand._core.primitives.intrinsics cimport likely, unlikely
from lcgrand._core.primitives.libm cimport libm_logs
from lcgrand._core.primitives.pairs cimport LEGACY_POLAR, polar_pair, polar_square
from lcgrand._core.primitives.uniform cimport shift_and_scale
from lcgrand._core.stream cimport take_double, take_uniforms
from lcgrand._core.types cimport BLOCK, DOUBLES, PAIRS, stream_t
from lcgrand._dropin.distribution cimport Distribution
from lcgrand._dropin.fastpath cimport FUSED
from lcgrand._dropin.kernels.legacy.draws cimport legacy_exponential_kernel, legacy_gamma_draw
from lcgrand._dropin.kernels.shared.johnk cimport johnk_draw, johnk_fill, least_johnk_shape
from lcgrand._dropin.kernels.shared.scaling cimport chisquares, scale_kernel
from lcgrand._dropin.kernels.shared.small_gamma cimport small_gamma_trials

from lcgrand._core.parameter import Parameter, non_negative, positive
from lcgrand._dropin.distribution import DistributionMethod
from lcgrand._dropin.fastpath import RANDOM_STATE
from lcgrand._dropin.probes import cycled


cdef Py_ssize_t gamma_trials(stream_t* s, const gamma_t* g, double* out, Py_ssize_t pairs) noexcept nogil:
    # Makes two of Marsaglia and Tsang's trials from each polar pair, and returns the number accepted. No normal may be
    # cached beforehand. A trial reads a uniform whether or not it is accepted, so all are read first, and the polar
    # method's logarithms then run in vectors. The exception is a normal under -1/c, which reads no uniform. Only a
    # point whose square is under `safe` can give one, so only those are turned into normals early.
    cdef double x[BLOCK]
    cdef double u[BLOCK]
    cdef double squares[PAIRS]
    cdef double logs[PAIRS]
    cdef bint fused = s.variant & FUSED
    cdef double safe = math.exp(-4.4 * g.d), square, v  # since x^2 <= -2 ln(square), and 1/c^2 is 9d
    cdef Py_ssize_t i = 0, j, kept = 0
    while i < pairs:
        s.needed = 2 * (pairs - i - 1)
        x[2 * i] = 2.0 * take_double(s) - 1.0
        x[2 * i + 1] = 2.0 * take_double(s) - 1.0
        squares[i] = logs[i] = square = polar_square(fused, x[2 * i], x[2 * i + 1])
        if 0.0 < square < 1.0:
            u[2 * i], u[2 * i + 1] = x[2 * i], x[2 * i + 1]
            if unlikely(square < safe):
                polar_pair(LEGACY_POLAR, square, math.log(square), u + 2 * i)
            for j in range(2 * i, 2 * i + 2):
                u[j] = take_double(s) if likely(square >= safe) or mul_add(fused, g.c, u[j], 1.0) > 0.0 else 0.0
            i += 1
    libm_logs(logs, pairs)
    for i in range(pairs):
        polar_pair(LEGACY_POLAR, squares[i], logs[i], x + 2 * i)
    for i in range(2 * pairs):
        v = mul_add(fused, g.c, x[i], 1.0)
        out[kept] = g.d * (v * v * v)
        kept += likely(gamma_squeeze(g, g.c * x[i], u[i])) or (v > 0.0 and gamma_accepts(fused, g, x[i], v * v * v,
                                                                                         u[i]))
    return kept


cdef void legacy_gamma_fill(stream_t* s, double shape, double* out, Py_ssize_t n) noexcept nogil:
    cdef gamma_t g = prepare_gamma(shape, True)
    cdef double u[PAIRS]
    cdef double e[BLOCK]
    cdef Py_ssize_t i, made
    # The last seven values are drawn singly, as a block's set-up would cost more than it saves.
    while n > 0:
        if shape > 1.0 and n > 7 and not s.cached.present:
            made, s.cached.value = gamma_trials(s, &g, out, min(n // 2, PAIRS)), 0.0
        elif 0.0 < shape < 1.0 and n > 7:
            made = min(n, PAIRS)
            take_uniforms(s, e, 2 * made)
            for i in range(made):
                u[i], e[i] = e[2 * i], 1.0 - e[2 * i + 1]
            libm_logs(e, made)
            shift_and_scale(False, -0.0, -1.0, e, made)
            made = small_gamma_trials(s.variant & FUSED, shape, u, e, made, out)
        else:
            made, s.needed = 1, n - 1 if n <= 7 else 0
            out[0] = legacy_gamma_draw(s, &g)
        out += made
        n -= made


cdef void legacy_standard_gamma_kernel(stream_t* s, reals_t shape, void* out, Py_ssize_t n) noexcept nogil:
    cdef gamma_t g
    cdef Py_ssize_t i, sure = 0
    if shape.step:
        for i in range(n):
            sure += real(shape, i) != 0.0
        for i in range(n):
            s.needed = sure = sure - (real(shape, i) != 0.0)
            g = prepare_gamma(real(shape, i), True)
            (<double*>out)[i] = legacy_gamma_draw(s, &g)
    elif real(shape, 0) == 1.0:
        legacy_exponential_kernel(s, out, n)
    else:
        legacy_gamma_fill(s, real(shape, 0), <double*>out, n)


SHAPES = [0.0, 0.4, 1.0, 1.1, 30.3]
DistributionMethod(RANDOM_STATE, "standard_gamma",
                   Distribution(of_real(legacy_standard_gamma_kernel), DOUBLES, [non_negative("shape")],
                                uses_cached=True),
                   probes=[(2.5,), cycled(SHAPES)])


cdef void legacy_gamma_kernel(stream_t* s, reals_t shape, reals_t scale, void* out, Py_ssize_t n) noexcept nogil:
    legacy_standard_gamma_kernel(s, shape, out, n)
    scale_kernel(s, scale, out, n)


DistributionMethod(RANDOM_STATE, "gamma",
                   Distribution(of_2_reals(legacy_gamma_kernel), DOUBLES,
                                [non_negative("shape"), non_negative("scale", 1.0)], uses_cached=True),
                   probes=[*[(shape, 1.7) for shape in SHAPES], cycled(SHAPES, [1.7, 0.3])])


cdef void legacy_chisquare_kernel(stream_t* s, reals_t df, void* out, Py_ssize_t n) noexcept nogil:
    chisquares(legacy_gamma_kernel, s, df, <double*>out, n)


DistributionMethod(RANDOM_STATE, "chisquare",
                   Distribution(of_real(legacy_chisquare_kernel), DOUBLES, [positive("df")], uses_cached=True),
                   probes=[(1,), (2,), (2.3,), cycled([1, 2, 2.3, 50])])


cdef void legacy_beta_kernel(stream_t* s, reals_t a, reals_t b, void* output, Py_ssize_t n) noexcept nogil:
    cdef double* out = <double*>output
    cdef gamma_t first = prepare_gamma(real(a, 0), True), second = prepare_gamma(real(b, 0), True)
    cdef double x
    cdef Py_ssize_t i
    if a.step == 0 and b.step == 0 and max(first.shape, second.shape) <= 1.0:
        johnk_fill(s, first.shape, second.shape, out, n)
        return
    for i in range(n):
        if a.step or b.step:
            first, second = prepare_gamma(real(a, i), True), prepare_gamma(real(b, i), True)
        s.needed = 2 * (n - i - 1)
        if max(first.shape, second.shape) <= 1.0:
            out[i] = johnk_draw(s, first.shape, second.shape)
        else:
            x = legacy_gamma_draw(s, &first)
            out[i] = x / (x + legacy_gamma_draw(s, &second))


DistributionMethod(RANDOM_STATE, "beta",
                   Distribution(of_2_reals(legacy_beta_kernel), DOUBLES,
                                [Parameter(name, least_johnk_shape(), 1e300) for name in "ab"], cost=8,
                                uses_cached=True),
                   probes=[(0.06, 0.5), (0.5, 2), (1.1, 6.3), cycled([0.5, 1.0, 2.7], [1.0, 6.3, 0.3, 2.0])])
