# Gamma draws and the distributions made from them.
from libc cimport math
from libc.stdint cimport int64_t, uint64_t

from lcgrand._core.broadcast cimport value_t
from lcgrand._core.operands cimport of_2_reals, of_real, real, reals_t
from lcgrand._core.primitives.elementary cimport choose, vector_exp, vector_exps, vector_log
from lcgrand._core.primitives.gamma cimport fill_gammas, gamma_t, prepare_gamma, quick_gamma
from lcgrand._core.primitives.intrinsics cimport unlikely
from lcgrand._core.primitives.libm cimport libm_logs
from lcgrand._core.primitives.ziggurat cimport OWN_EXPONENTIAL, OWN_NORMAL, table_test, ziggurat_draw
from lcgrand._core.stream cimport take_open_uniform
from lcgrand._core.types cimport BLOCK, DOUBLES, PAIRS, PASS, UINT64S, bitgen_t, stream_t
from lcgrand.samplers._form cimport Form
from lcgrand.samplers._kernels.draws cimport base_gamma_draw, boosted_gamma, boosted_gamma_t
from lcgrand.samplers._kernels.runs cimport require, scale_by

from lcgrand._core.parameter import non_negative, positive


cdef inline bint prepare_gammas(reals_t shape, double factor, gamma_t* setups, Py_ssize_t stride,
                                Py_ssize_t n) noexcept nogil:
    # Writes every stride-th set-up, for n shapes times the factor. Returns whether any is below 1, and so is boosted:
    # see draws.pxd.
    cdef Py_ssize_t i, small = 0
    cdef double value
    for i in range(n):
        value = factor * real(shape, i)
        setups[i * stride] = prepare_gamma(choose(value < 1.0, value + 1.0, value), False)
        small += value < 1.0
    return small != 0


cdef inline void standard_gammas(stream_t* s, reals_t shape, double factor, double* x, Py_ssize_t n) noexcept nogil:
    # Draws gammas whose shape is `shape` times the factor.
    cdef gamma_t setups[PAIRS]
    cdef double boosts[PASS]
    cdef Py_ssize_t i
    if not prepare_gammas(shape, factor, setups, 1, n if shape.step else 1):
        fill_gammas(OWN_NORMAL, False, base_gamma_draw, s, setups, -shape.step, 2, x, n, 0)
        return
    # This gives the same values as gamma_draw, but computes the boost factors in a separate loop, which vectorises.
    for i in range(n):
        s.needed = (3 - shape.step) * (n - i - 1)
        x[i] = base_gamma_draw(s, setups + i * shape.step)
        boosts[i] = ziggurat_draw(OWN_EXPONENTIAL, s) if factor * real(shape, i) < 1.0 else 0.0
    for i in range(n):
        boosts[i] /= -factor * (shape.data[i] if shape.step else shape.data[0])
    vector_exps(boosts, n)
    for i in range(n):
        x[i] *= boosts[i]


cdef void gamma(stream_t* s, reals_t shape, reals_t scale, void* out, Py_ssize_t n) noexcept nogil:
    standard_gammas(s, shape, 1.0, <double*>out, n)
    scale_by(scale, <double*>out, n)


cdef void chi_square(stream_t* s, reals_t df, void* out, Py_ssize_t n) noexcept nogil:
    cdef double two = 2.0
    standard_gammas(s, df, 0.5, <double*>out, n)
    scale_by(reals_t(&two, 0), <double*>out, n)


cdef int try_gamma(const bitgen_t* g, const value_t* parameters, uint64_t* words, double* out) noexcept nogil:
    cdef boosted_gamma_t setup = boosted_gamma(parameters[0].real)
    cdef int count = 3 if setup.boost else 2, k
    cdef double x, exponential
    for k in range(count):
        words[k] = g.next_uint64(g.state)
    if not quick_gamma(OWN_NORMAL, False, &setup.base, words, &x):
        return count
    if setup.boost:
        if not table_test(OWN_EXPONENTIAL, words[2], &exponential):
            return count
        x *= vector_exp(-exponential / setup.boost)
    out[0] = x * parameters[1].real
    return 0


GAMMA = Form(of_2_reals(gamma), [positive("shape"), non_negative("scale")], reads=UINT64S).with_first_try(try_gamma)
CHI_SQUARE = Form(of_real(chi_square), [positive("df")], reads=UINT64S)


cdef inline bint gamma_pairs(stream_t* s, reals_t a, reals_t b, double factor, double* gammas, double* boosts,
                             Py_ssize_t n, Py_ssize_t later) noexcept nogil:
    # Draws n <= PAIRS pairs of gammas, with shapes a and b times the factor. `later` pairs are sure to follow. Returns
    # whether any shape is below 1. Such a gamma could underflow, so its boost factor is then left out, and boosts[i] is
    # the logarithm of the first factor over the second. The two terms are scaled by the smaller shape until they have
    # been combined, so that they cannot overflow.
    cdef gamma_t setups[BLOCK]
    cdef Py_ssize_t step = a.step | b.step, count = n if step else 1, i
    cdef double first, second, least, total
    if not prepare_gammas(a, factor, setups, 2, count) | prepare_gammas(b, factor, setups + 1, 2, count):
        fill_gammas(OWN_NORMAL, False, base_gamma_draw, s, setups, -1 if step else 1, 2, gammas, 2 * n, 4 * later)
        return False
    for i in range(n):
        s.needed = 4 * (n - i - 1 + later)
        gammas[2 * i] = base_gamma_draw(s, setups + 2 * i * step)
        gammas[2 * i + 1] = base_gamma_draw(s, setups + 2 * i * step + 1)
        first, second = factor * real(a, i), factor * real(b, i)
        least, total = min(first, second), 0.0
        if first < 1.0:
            total -= ziggurat_draw(OWN_EXPONENTIAL, s) * (least / first)
        if second < 1.0:
            total += ziggurat_draw(OWN_EXPONENTIAL, s) * (least / second)
        boosts[i] = total / least
    return True


cdef inline void log_ratios(const double* gammas, const double* boosts, bint boosted, double* x,
                            Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        x[i] = gammas[2 * i] / gammas[2 * i + 1]
    libm_logs(x, n)
    for i in range(n if boosted else 0):
        x[i] += boosts[i]


cdef void beta(stream_t* s, reals_t a, reals_t b, void* out, Py_ssize_t n) noexcept nogil:
    # G1 / (G1 + G2). If a shape is below 1, that is computed as the logistic function of ln(G1 / G2).
    cdef double gammas[BLOCK]
    cdef double boosts[PAIRS]
    cdef double* x = <double*>out
    cdef double small
    cdef Py_ssize_t i, count
    cdef bint boosted
    while n > 0:
        count = min(n, PAIRS)
        n -= count
        boosted = gamma_pairs(s, a, b, 1.0, gammas, boosts, count, n)
        if boosted:
            log_ratios(gammas, boosts, True, x, count)
            for i in range(count):
                small = vector_exp(-math.fabs(x[i]))
                x[i] = choose(x[i] < 0.0, small / (1.0 + small), 1.0 - small / (1.0 + small))
            for i in range(count if a.step or b.step else 0):
                if min(real(a, i), real(b, i)) >= 1.0:
                    x[i] = gammas[2 * i] / (gammas[2 * i] + gammas[2 * i + 1])
        else:
            for i in range(count):
                x[i] = gammas[2 * i] / (gammas[2 * i] + gammas[2 * i + 1])
        x += count


cdef inline void logs_of(reals_t values, double* logs, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        logs[i] = real(values, i)
    libm_logs(logs, n)


cdef void snedecor(stream_t* s, reals_t dfnum, reals_t dfden, void* out, Py_ssize_t n) noexcept nogil:
    # (G1 / dfnum) / (G2 / dfden), through its logarithm.
    cdef double gammas[BLOCK]
    cdef double boosts[PAIRS]
    cdef double logs[2][PAIRS]
    cdef double* x = <double*>out
    cdef Py_ssize_t step = dfnum.step | dfden.step, i, count
    logs_of(dfnum, logs[0], n if step else 1)
    logs_of(dfden, logs[1], n if step else 1)
    while n > 0:
        count = min(n, PAIRS)
        n -= count
        log_ratios(gammas, boosts, gamma_pairs(s, dfnum, dfden, 0.5, gammas, boosts, count, n), x, count)
        for i in range(count):
            x[i] += logs[1][i] - logs[0][i] if step else logs[1][0] - logs[0][0]
        vector_exps(x, count)
        x += count


BETA = Form(of_2_reals(beta), [positive("a"), positive("b")], reads=UINT64S, cost=8)
SNEDECOR = Form(of_2_reals(snedecor), [positive("dfnum"), positive("dfden")], reads=UINT64S, cost=8)


cdef void student(stream_t* s, reals_t df, void* out, Py_ssize_t n) noexcept nogil:
    cdef gamma_t setups[PAIRS]
    cdef double root = 0.0, t
    cdef Py_ssize_t i
    prepare_gammas(df, 0.5, setups, 1, n if df.step else 1)
    for i in range(n):
        s.needed = 3 * (n - i - 1)
        if i == 0 or df.step:
            root = math.sqrt(df.data[i] / 2.0)
        t = root * ziggurat_draw(OWN_NORMAL, s)
        t /= math.sqrt(base_gamma_draw(s, setups + i * df.step))
        # Divide by the square root of the boost factor separately, since the boosted gamma could underflow.
        if real(df, i) < 2.0 and t != 0.0:
            t *= vector_exp(ziggurat_draw(OWN_EXPONENTIAL, s) / real(df, i))
        (<double*>out)[i] = t


STUDENT = Form(of_real(student), [positive("df")], reads=UINT64S, cost=6)


cdef void erlang(stream_t* s, reals_t shape, reals_t scale, void* out, Py_ssize_t n) noexcept nogil:
    # Sums -ln U over `shape` uniforms, as minus the logarithm of their product. The product is restarted whenever it
    # falls below 1e-250, well before it could underflow.
    cdef int64_t left = 0
    cdef double total, product
    cdef Py_ssize_t i
    for i in range(n):
        left += <int64_t>real(shape, i)
    for i in range(n):
        total, product = 0.0, 1.0
        for _ in range(<int64_t>real(shape, i)):
            s.needed = left = left - 1
            product *= take_open_uniform(s)
            if unlikely(product < 1e-250):
                total, product = total - vector_log(product), 1.0
        (<double*>out)[i] = total - vector_log(product)
    scale_by(scale, <double*>out, n)


cdef void is_whole(stream_t* s, reals_t shape, reals_t scale, void* flag, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        require(flag, real(shape, i) <= 1e6 and real(shape, i) == math.floor(real(shape, i)))


ERLANG = Form(of_2_reals(erlang), [positive("shape"), non_negative("scale")],
              [(of_2_reals(is_whole), "method='sum' needs a whole shape up to 10**6; use method='marsaglia_tsang'")],
              reads=DOUBLES, cost=0, cost_per_unit=2)
