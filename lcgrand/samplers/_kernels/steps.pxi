# Maps that are step functions, for distributions on a list of values.
from libc cimport math
from libc.stdint cimport int64_t

from lcgrand._core.arrays cimport data_of, doubles_of
from lcgrand._core.plan cimport Map, new_map
from lcgrand._core.primitives.quantile cimport lower_mass

import numpy as np

ctypedef struct staircase_t:
    const double* ends
    const double* values
    Py_ssize_t count
    bint folded


cdef void staircase_map(const void* params, double* x, Py_ssize_t n) noexcept nogil:
    cdef staircase_t p = (<const staircase_t*>params)[0]
    cdef Py_ssize_t i, first, left
    cdef double point
    for i in range(n):
        point, first, left = lower_mass(x[i]) if p.folded else x[i], 0, p.count
        while left > 1:  # a binary search with no unpredictable branch
            first += (p.ends[first + left // 2 - 1] < point) * (left // 2)
            left -= left // 2
        x[i] = p.values[first]


def staircase(ends, values, bint folded):
    """The map to values[i], for the first i with x <= ends[i], or else the last. x may be a folded probability."""
    cdef staircase_t params = staircase_t(doubles_of(ends, len(values), False), doubles_of(values, 1, False),
                                          len(values), folded)
    return new_map(staircase_map, &params, sizeof(params), (ends, values))


cdef void rank_map(const void* params, double* x, Py_ssize_t n) noexcept nogil:
    # A negative folded probability is U - 1, so it counts from the end.
    cdef int64_t count = (<const int64_t*>params)[0], place
    cdef Py_ssize_t i
    for i in range(n):
        place = <int64_t>math.ceil(x[i] * count) - 1
        (<int64_t*>x)[i] = place + count if place < 0 else place


def rank_among(int64_t count):
    """The map from a folded probability U to the index ceil(count * U) - 1, as an int64."""
    return new_map(rank_map, &count, sizeof(count))


cdef void floor_map(const void* params, double* x, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        (<int64_t*>x)[i] = <int64_t>math.floor(x[i]) + (<const int64_t*>params)[0]


def floor_plus(int64_t origin):
    """The map to floor(x) + origin, as an int64."""
    return new_map(floor_map, &origin, sizeof(origin))


cdef void look_up_map(const void* params, double* x, Py_ssize_t n) noexcept nogil:
    cdef const int64_t* values = (<const int64_t**>params)[0]
    cdef Py_ssize_t i
    for i in range(n):
        (<int64_t*>x)[i] = values[(<int64_t*>x)[i]]


def look_up(values):
    """A map from int64 indices, which must be in range, to the items of a vector of float64s or int64s."""
    cdef const void* data = data_of(values, np.float64 if values.dtype.kind == "f" else np.int64, 1, False)
    cdef Map function = new_map(look_up_map, &data, sizeof(data), values)
    function.takes = np.dtype(np.int64)
    return function


cdef void to_float_map(const void* params, double* x, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        x[i] = (<int64_t*>x)[i]


TO_FLOAT = new_map(to_float_map, NULL, 0)
(<Map>TO_FLOAT).takes = np.dtype(np.int64)
