# The samplers' own ziggurat tables, with 512 layers for the normal and 1,024 for the exponential. The fast loop is in
# lcgrand/_core/primitives/ziggurat.pxd. This file builds the tables, and handles the words that fail its quick test.
from libc cimport math
from libc.stdint cimport uint64_t

from lcgrand._core.plan cimport new_plan
from lcgrand._core.primitives.elementary cimport TWO_52, vector_exp, vector_log
from lcgrand._core.primitives.ziggurat cimport (OWN_EXPONENTIAL, OWN_NORMAL, ZIGGURATS, describe_wedges, energy,
                                                is_normal, layer_t, mirror_layers, table_test, unsigned_layer, wedge_t,
                                                ziggurat_fill, ziggurat_kind, ziggurat_t)
from lcgrand._core.stream cimport take_uniform, take_word
from lcgrand._core.types cimport BLOCK, PAIRS, UINT64S, stream_t

import numpy as np


cdef inline double own_exact(ziggurat_kind kind, stream_t* s) noexcept nogil:
    # Makes one complete draw. A point that fails the quick test lies either in the base layer, and is replaced by a
    # draw from the tail, or in a wedge, where it is tested against the density. energy(x) is minus the log of the
    # density.
    cdef double tail = ZIGGURATS[is_normal(kind)].tail, x, excess
    cdef uint64_t word
    cdef wedge_t wedge
    while True:
        word = take_word(s)
        if table_test(kind, word, &x):
            return x
        if unsigned_layer(kind, word) == 0:
            break
        wedge = ZIGGURATS[is_normal(kind)].wedges[unsigned_layer(kind, word)]
        if vector_exp(wedge.energy - energy(kind, x)) - 1.0 > wedge.rise * take_uniform(s):
            return x
    if not is_normal(kind):
        return tail - vector_log(1.0 - take_uniform(s))
    while True:  # the normal's tail, by G. Marsaglia, Technometrics 6 (1964)
        excess = -vector_log(1.0 - take_uniform(s)) / tail
        if -2.0 * vector_log(1.0 - take_uniform(s)) > excess * excess:
            return math.copysign(tail + excess, x)


cdef double own_normal_exact(void* s) noexcept nogil:
    return own_exact(OWN_NORMAL, <stream_t*>s)


cdef double own_exponential_exact(void* s) noexcept nogil:
    return own_exact(OWN_EXPONENTIAL, <stream_t*>s)


cdef void stack_layers(ziggurat_kind kind, int count, double tail, double area) noexcept nogil:
    # Builds `count` layers of equal `area`, from the base up. `tail` is where the tail begins. The two constants are
    # the solution for which the top layer ends exactly at the density's peak, of height 1.
    cdef ziggurat_t* table = &ZIGGURATS[is_normal(kind)]
    cdef double outer = tail, inner
    cdef double height = vector_exp(-energy(kind, tail))
    cdef int i
    table.tail = tail
    table.layers[0] = layer_t(area / height / TWO_52, tail * height / area * TWO_52)
    for i in range(count - 1, 0, -1):
        height += area / outer
        inner = 0.0 if i == 1 else math.sqrt(-2.0 * vector_log(height)) if is_normal(kind) else -vector_log(height)
        table.layers[i] = layer_t(outer / TWO_52, inner / outer * TWO_52)
        outer = inner
    describe_wedges(kind, count)
    if is_normal(kind):
        mirror_layers(table, count)


stack_layers(OWN_NORMAL, 512, 3.852046150368391, 0.002456766351541356)
stack_layers(OWN_EXPONENTIAL, 1024, 9.256164544265543, 0.0009796789906620208)
ZIGGURATS[is_normal(OWN_NORMAL)].exact = own_normal_exact
ZIGGURATS[is_normal(OWN_EXPONENTIAL)].exact = own_exponential_exact


cdef void normal_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    ziggurat_fill(OWN_NORMAL, s, <double*>out, n)


cdef void exponential_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    ziggurat_fill(OWN_EXPONENTIAL, s, <double*>out, n)


NORMAL = new_plan(normal_kernel, NULL, 0, UINT64S, np.float64, 4)
EXPONENTIAL = new_plan(exponential_kernel, NULL, 0, UINT64S, np.float64, 4)


cdef void normal_ratio_kernel(stream_t* s, void* params, void* output, Py_ssize_t n) noexcept nogil:
    # Draws Cauchys as ratios of two normals. A pair whose divisor is zero is skipped.
    cdef double* out = <double*>output
    cdef double normals[BLOCK]
    cdef Py_ssize_t i, count, kept, zeros
    while n > 0:
        kept = count = min(n, PAIRS)
        ziggurat_fill(OWN_NORMAL, s, normals, 2 * count)
        zeros = 0
        for i in range(count):
            out[i] = normals[2 * i] / normals[2 * i + 1]
            zeros += normals[2 * i + 1] == 0.0
        if zeros:
            kept = 0
            for i in range(count):
                out[kept] = out[i]
                kept += normals[2 * i + 1] != 0.0
        out += kept
        n -= kept


NORMAL_RATIO = new_plan(normal_ratio_kernel, NULL, 0, UINT64S, np.float64, 8)
