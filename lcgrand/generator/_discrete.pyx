"""Generator's fast paths for Poisson, binomial and geometric counts."""
cimport numpy as cnp
from libc.math cimport log1p

from lcgrand._core.plan cimport prepare, set_map
from lcgrand._core.types cimport plan_t
from lcgrand.generator._arguments cimport count_of, is_integer, non_negative, positive
from lcgrand.generator._context cimport Context, FastPath, cuts_words, is_open

import numpy as np

from lcgrand._core.cpu import backend

cnp.import_array()

cdef object Parent = np.random.Generator

cdef FastPath POISSON = FastPath("poisson"), BINOMIAL = FastPath("binomial"), GEOMETRIC = FastPath("geometric")

cdef plan_t ZEROS, ARRIVALS, PTRS, INVERSION, BTPE, FAILURES, SEARCH, CEILING, DIRECT_CEILING
prepare(&ZEROS, "constant", 8, 1)
ZEROS.whole[2] = 8
prepare(&ARRIVALS, "arrivals", 8, 11)
prepare(&PTRS, "numpy_poisson", 8, 3)
prepare(&INVERSION, "numpy_binomial_inversion", 8, 8)
prepare(&BTPE, "numpy_btpe", 8, 4)
set_map(&FAILURES, "failures")
prepare(&SEARCH, "numpy_geometric_search", 8, 2)
prepare(&CEILING, "numpy_exponential", 8, 2)
set_map(&CEILING, "numpy_geometric")
prepare(&DIRECT_CEILING, "direct_exponential", 8, 2)
set_map(&DIRECT_CEILING, "numpy_geometric")

cdef enum:
    WORTH_A_TABLE = 500  # draws


cdef object draw_binomial(Context context, long long n, double p, size):
    cdef double rarer = p if p <= 0.5 else 1.0 - p
    cdef int edition = BINOMIAL.edition_for(context)
    cdef plan_t plan = INVERSION if rarer * n <= 30.0 else BTPE
    if n == 0 or p == 0.0:
        return context.draw(&ZEROS, cnp.NPY_INT64, size, None)
    plan.real[0], plan.whole[0], plan.whole[1] = rarer, n, edition
    if p > 0.5:
        plan.map, plan.arg[0] = FAILURES.map, n
    if rarer * n <= 30.0 and count_of(size) >= WORTH_A_TABLE:
        cdf = backend.numpy_binomial_cdf(n, rarer, edition)
        return context.draw_by_table(cdf, 0, len(cdf) - 1, &plan, size)
    return context.draw(&plan, cnp.NPY_INT64, size, None)


class DiscreteMethods:
    __slots__ = ()

    def poisson(self, lam=1.0, size=None):
        cdef Context context = self._context
        cdef double mean
        if not (non_negative(lam, &mean) and mean < 9e18 and is_open(POISSON, context, size)):
            return Parent.poisson(self, lam, size)
        cdef plan_t plan = PTRS if mean >= 10.0 else ARRIVALS if mean else ZEROS
        plan.real[0] = mean
        if mean >= 10.0 and count_of(size) >= WORTH_A_TABLE:
            tabulated = backend.numpy_poisson_table(mean, count_of(size))
            if tabulated is not None:
                table, plan.whole[0] = tabulated
                plan.table[0], plan.whole[1] = cnp.PyArray_DATA(table), len(table)
        return context.draw(&plan, cnp.NPY_INT64, size, None)

    def binomial(self, n, p, size=None):
        cdef Context context = self._context
        cdef double trials, chance
        # Up to 2^50 every count is exact as a double, and NumPy's releases agree on how to convert it.
        if ((type(n) is int or is_integer(n)) and non_negative(n, &trials) and trials <= 1LL << 50
                and non_negative(p, &chance) and chance <= 1.0 and is_open(BINOMIAL, context, size)):
            return draw_binomial(context, <long long>trials, chance, size)
        return Parent.binomial(self, n, p, size)

    def geometric(self, p, size=None):
        cdef Context context = self._context
        cdef double chance
        cdef plan_t plan
        if not (positive(p, &chance) and chance <= 1.0 and is_open(GEOMETRIC, context, size)):
            return Parent.geometric(self, p, size)
        if chance < 1.0 / 3.0:
            plan = CEILING if cuts_words(context) else DIRECT_CEILING
            plan.arg[0] = -log1p(-chance)
        elif count_of(size) < WORTH_A_TABLE:
            plan = SEARCH
            plan.real[0] = chance
        else:
            return context.draw_by_table(backend.numpy_geometric_cdf(chance), 1, -1, NULL, size)
        return context.draw(&plan, cnp.NPY_INT64, size, None)
