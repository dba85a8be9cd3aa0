# Gamma draws and the distributions made from them.
from libc cimport math
from libc.stdint cimport int64_t

from lcgrand._core.plan cimport new_plan
from lcgrand._core.primitives.elementary cimport vector_exp, vector_exps, vector_log
from lcgrand._core.primitives.gamma cimport fill_gammas, gamma_t
from lcgrand._core.primitives.intrinsics cimport unlikely
from lcgrand._core.primitives.libm cimport libm_logs
from lcgrand._core.primitives.ziggurat cimport OWN_EXPONENTIAL, OWN_NORMAL, ziggurat_draw
from lcgrand._core.stream cimport take_open_uniform
from lcgrand._core.types cimport BLOCK, DOUBLES, PAIRS, UINT64S, stream_t
from lcgrand.samplers._kernels.draws cimport base_gamma_draw, beta_fill, boosted_gamma, boosted_gamma_t

import numpy as np


cdef void gamma_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    cdef boosted_gamma_t g = (<boosted_gamma_t*>params)[0]
    cdef Py_ssize_t i
    if not g.boost:
        fill_gammas(OWN_NORMAL, False, base_gamma_draw, s, &g.base, 0, 2, <double*>out, n, 0)
        return
    # This gives the same values as gamma_draw, but computes the boost factors in a separate loop, which vectorises.
    cdef double* x = <double*>out
    cdef double boosts[BLOCK]
    cdef Py_ssize_t count
    while n > 0:
        count = min(n, BLOCK)
        for i in range(count):
            s.needed = 3 * (n - i - 1)
            x[i] = base_gamma_draw(s, &g.base)
            boosts[i] = ziggurat_draw(OWN_EXPONENTIAL, s)
        for i in range(count):
            boosts[i] /= -g.boost
        vector_exps(boosts, count)
        for i in range(count):
            x[i] *= boosts[i]
        x += count
        n -= count


def gamma(double shape):
    cdef boosted_gamma_t params = boosted_gamma(shape)
    return new_plan(gamma_kernel, &params, sizeof(params), UINT64S, np.float64, 4)


ctypedef struct two_shapes_t:
    double a, b


cdef void beta_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    beta_fill(False, s, (<two_shapes_t*>params).a, (<two_shapes_t*>params).b, <double*>out, n)


def beta(double a, double b):
    """A plan for the beta distribution. Both shapes must be 1 or more."""
    cdef two_shapes_t params = two_shapes_t(a, b)
    return new_plan(beta_kernel, &params, sizeof(params), UINT64S, np.float64, 8)


cdef void log_gamma_ratio_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    # Draws ln(G1 / G2). For tiny shapes both gammas would underflow, so their boost factors stay as logarithms. Those
    # are multiplied by the smaller shape until they have been combined, so that they cannot overflow.
    cdef two_shapes_t p = (<two_shapes_t*>params)[0]
    cdef boosted_gamma_t first = boosted_gamma(p.a), second = boosted_gamma(p.b)
    cdef double least = min(p.a, p.b), ratio, boosts
    cdef Py_ssize_t i
    for i in range(n):
        s.needed = 4 * (n - i - 1)
        ratio = base_gamma_draw(s, &first.base)
        ratio /= base_gamma_draw(s, &second.base)
        boosts = 0.0
        if first.boost:
            boosts -= ziggurat_draw(OWN_EXPONENTIAL, s) * (least / first.boost)
        if second.boost:
            boosts += ziggurat_draw(OWN_EXPONENTIAL, s) * (least / second.boost)
        (<double*>out)[i] = math.log(ratio) + boosts / least


cdef void plain_log_gamma_ratio_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    # Draws ln(G1 / G2) for shapes of 1 or more, a block at a time.
    cdef two_shapes_t p = (<two_shapes_t*>params)[0]
    cdef gamma_t[2] setups = [boosted_gamma(p.a).base, boosted_gamma(p.b).base]
    cdef double gammas[BLOCK]
    cdef double* x = <double*>out
    cdef Py_ssize_t i, count
    while n > 0:
        count = min(n, PAIRS)
        n -= count
        fill_gammas(OWN_NORMAL, False, base_gamma_draw, s, setups, 1, 2, gammas, 2 * count, 4 * n)
        for i in range(count):
            x[i] = gammas[2 * i] / gammas[2 * i + 1]
        libm_logs(x, count)
        x += count


def log_gamma_ratio(double a, double b):
    cdef two_shapes_t params = two_shapes_t(a, b)
    if min(a, b) >= 1.0:
        return new_plan(plain_log_gamma_ratio_kernel, &params, sizeof(params), UINT64S, np.float64, 8)
    return new_plan(log_gamma_ratio_kernel, &params, sizeof(params), UINT64S, np.float64, 8)


ctypedef struct student_t:
    double df


cdef void student_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    cdef double df = (<student_t*>params).df, root = math.sqrt(df / 2.0), t
    cdef boosted_gamma_t g = boosted_gamma(df / 2.0)
    cdef Py_ssize_t i
    for i in range(n):
        s.needed = 3 * (n - i - 1)
        t = root * ziggurat_draw(OWN_NORMAL, s)
        t /= math.sqrt(base_gamma_draw(s, &g.base))
        # Divide by the square root of the boost factor separately, since the boosted gamma could underflow.
        if g.boost and t != 0.0:
            t *= vector_exp(ziggurat_draw(OWN_EXPONENTIAL, s) / df)
        (<double*>out)[i] = t


def student(double df):
    cdef student_t params = student_t(df)
    return new_plan(student_kernel, &params, sizeof(params), UINT64S, np.float64, 6)


ctypedef struct erlang_t:
    int64_t terms


cdef void erlang_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    # Sums -ln U over `terms` uniforms, as minus the logarithm of their product. The product is restarted whenever it
    # falls below 1e-250, well before it could underflow.
    cdef int64_t terms = (<erlang_t*>params).terms, j
    cdef double total, product
    cdef Py_ssize_t i
    for i in range(n):
        total, product = 0.0, 1.0
        for j in range(terms):
            s.needed = (n - i) * terms - j - 1
            product *= take_open_uniform(s)
            if unlikely(product < 1e-250):
                total, product = total - vector_log(product), 1.0
        (<double*>out)[i] = total - vector_log(product)


def erlang(int64_t terms):
    cdef erlang_t params = erlang_t(terms)
    return new_plan(erlang_kernel, &params, sizeof(params), DOUBLES, np.float64, 2 * terms)
