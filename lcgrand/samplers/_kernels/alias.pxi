# Builds alias tables, by M. D. Vose's O(k) method (IEEE Trans. Software Eng. 17, 1991), and draws from them.
from libc cimport math
from libc.stdint cimport uint64_t

from lcgrand._core.arrays cimport data_of, doubles_of, uint64s_of
from lcgrand._core.plan cimport new_plan
from lcgrand._core.stream cimport available
from lcgrand._core.types cimport UINT64S, stream_t
from lcgrand.samplers._kernels.alias cimport alias_of, alias_outcome, alias_t

import numpy as np


cdef void pour_levels(double* level, uint64_t* alias, Py_ssize_t* work, Py_ssize_t k,
                      Py_ssize_t heaviest) noexcept nogil:
    # Fills each light column (level under 1) up to 1 from a heavy one, which becomes its alias. `work` holds two
    # stacks: the light columns from the front, and the heavy ones from the back.
    cdef Py_ssize_t i, light, heavy, lights = 0, heavies = k
    cdef double left, gift, lost, lowered
    for i in range(k):
        if level[i] < 1.0:
            work[lights] = i
            lights += 1
        else:
            heavies -= 1
            work[heavies] = i
    while lights > 0 and heavies < k:
        heavy = work[heavies]
        heavies += 1
        # One heavy column may fill millions of light ones, so `lost` accumulates the rounding errors in its level.
        left, lost = level[heavy], 0.0
        while lights > 0 and left + lost >= 1.0:
            lights -= 1
            light = work[lights]
            alias[light], gift = heavy, 1.0 - level[light]
            lowered = left - gift
            lost += (left - lowered) - gift
            left = lowered
        level[heavy] = max(left + lost, 0.0)
        if level[heavy] < 1.0:
            work[lights] = heavy
            lights += 1
    # Any light columns that are left fall short only by rounding. Their alias is the heaviest outcome, so that an
    # outcome of weight zero is still never drawn.
    for i in range(lights):
        alias[work[i]] = heaviest


def alias_table(probabilities):
    """Build the columns of an alias table, for probabilities that sum to 1."""
    cdef int bits = max(1, (len(probabilities) - 1).bit_length())
    cdef Py_ssize_t k = <Py_ssize_t>1 << bits, heaviest = probabilities.argmax(), i
    table, order, levels = np.empty(k, np.uint64), np.empty(k, np.intp), np.zeros(k)
    np.multiply(probabilities, k, out=levels[:len(probabilities)])
    cdef uint64_t* columns = uint64s_of(table, k, True)
    cdef Py_ssize_t* work = <Py_ssize_t*>data_of(order, np.intp, k, True)
    cdef double* level = doubles_of(levels, k, True)
    # `steps` is the number of values that the remaining bits of a word can take.
    cdef double steps = math.ldexp(1.0, 64 - bits), threshold
    with nogil:
        pour_levels(level, columns, work, k, heaviest)
        for i in range(k):
            threshold = math.rint(level[i] * steps)
            columns[i] = columns[i] | <uint64_t>threshold << bits if threshold < steps else <uint64_t>i
    return table


cdef void alias_kernel(stream_t* s, void* params, void* output, Py_ssize_t n) noexcept nogil:
    cdef alias_t p = (<alias_t*>params)[0]
    cdef uint64_t* out = <uint64_t*>output
    cdef const uint64_t* words
    cdef Py_ssize_t i, count
    while n > 0:
        count = available(s, n)
        words = s.block.words + s.pos
        s.pos += count
        for i in range(count):
            out[i] = alias_outcome(p, words[i])
        out += count
        n -= count


def alias(columns):
    cdef alias_t params = alias_of(columns)
    return new_plan(alias_kernel, &params, sizeof(params), UINT64S, np.int64, 2, 1, columns)
