# The uniform distribution on range(low, high, step).
from libc cimport math
from libc.stdint cimport int64_t, uint64_t

from lcgrand._core.operands cimport integer, integers_t, of_3_integers
from lcgrand._core.parameter cimport Parameter
from lcgrand._core.primitives.bounded cimport constant_kernel, lemire_32, narrow_integers, range_t, wide_integers
from lcgrand._core.stream cimport read_only
from lcgrand._core.types cimport UINT32S, UINT64S, UNBUFFERED, item_kind, stream_t
from lcgrand.samplers._form cimport Form
from lcgrand.samplers._kernels.runs cimport require

import numpy as np


cdef inline uint64_t last_index(uint64_t low, uint64_t high, int64_t step) noexcept nogil:
    # The number of values less one. The arithmetic wraps, so `high` may stand for an end just beyond the int64s.
    if step == 1:
        return high - low - 1
    return (high - low - 1) // <uint64_t>step if step > 0 else (low - high - 1) // -<uint64_t>step


cdef void fill_range(stream_t* s, uint64_t least, uint64_t extent, uint64_t* out, Py_ssize_t n) noexcept nogil:
    # The kind of item depends on the range, so it is chosen here, unless an enclosing kernel has chosen already.
    cdef range_t r = range_t(least, extent, sizeof(uint64_t))
    cdef bint chooses = s.kind == UNBUFFERED
    if chooses:
        read_only(s, UINT64S if extent >> 32 else UINT32S)
    if extent == 0:
        constant_kernel(s, &r, out, n)
    elif extent >> 32:
        wide_integers(False, s, &r, out, n)
    elif n == 1:
        s.needed = 0
        out[0] = least + lemire_32(s, extent)
    else:
        narrow_integers(False, s, &r, out, n)
    if chooses:
        read_only(s, UNBUFFERED)


cdef void fill_indices(stream_t* s, uint64_t* x, Py_ssize_t n) noexcept nogil:
    # Replaces each x by a uniform integer from 0 to x.
    cdef item_kind kind = s.kind
    cdef uint64_t unusual = 0
    cdef Py_ssize_t i, drawing = 0
    for i in range(n):
        unusual |= x[i] >> 32
        drawing += x[i] != 0
    if unusual:
        for i in range(n):
            fill_range(s, 0, x[i], x + i, 1)
        return
    if kind == UNBUFFERED:
        read_only(s, UINT32S)
    for i in range(n):
        if x[i]:
            s.needed = drawing = drawing - 1
            x[i] = lemire_32(s, x[i])
    if kind == UNBUFFERED:
        read_only(s, UNBUFFERED)


cdef void lemire(stream_t* s, integers_t low, integers_t high, integers_t step, void* out, Py_ssize_t n) noexcept nogil:
    cdef uint64_t* x = <uint64_t*>out
    cdef Py_ssize_t i
    if low.step or high.step or step.step:
        for i in range(n):
            x[i] = last_index(integer(low, i), integer(high, i), integer(step, i))
        fill_indices(s, x, n)
    elif step.data[0] == 1:
        fill_range(s, low.data[0], last_index(low.data[0], high.data[0], 1), x, n)
        return
    else:
        fill_range(s, 0, last_index(low.data[0], high.data[0], step.data[0]), x, n)
    for i in range(n):
        x[i] = integer(low, i) + x[i] * integer(step, i)


cdef void floor_of_product(stream_t* s, integers_t low, integers_t high, integers_t step, void* out,
                           Py_ssize_t n) noexcept nogil:
    # Turns each uniform u into the value with index floor(count * u). That is corrected for rounding, so that a u of
    # k / count gives k: in floats 100 * 0.29 is just under 29, although 29 / 100 equals 0.29.
    cdef double count = 0.0, u, index
    cdef Py_ssize_t i
    for i in range(n):
        if i == 0 or low.step or high.step or step.step:
            count = last_index(integer(low, i), integer(high, i), integer(step, i)) + 1
        u = (<double*>out)[i]
        index = math.floor(count * u)
        index += <int>((index + 1.0) / count <= u) - <int>(index / count > u)
        (<uint64_t*>out)[i] = integer(low, i) + <uint64_t><int64_t>index * integer(step, i)


cdef void has_values(stream_t* s, integers_t low, integers_t high, integers_t step, void* flag,
                     Py_ssize_t n) noexcept nogil:
    cdef bint sound = True
    cdef Py_ssize_t i
    for i in range(n):
        sound &= (((integer(step, i) > 0) & (integer(low, i) < integer(high, i)))
                  | ((integer(step, i) < 0) & (integer(low, i) > integer(high, i))))
    require(flag, sound)


cdef void has_few_values(stream_t* s, integers_t low, integers_t high, integers_t step, void* flag,
                         Py_ssize_t n) noexcept nogil:
    # Up to 2^32 values, inverting a 53-bit uniform favours none by as much as one part in a million.
    cdef Py_ssize_t i
    for i in range(n):
        require(flag, last_index(integer(low, i), integer(high, i), integer(step, i)) >> 32 == 0)


cdef list RANGE = [Parameter(name, -2 ** 63, 2 ** 63 - 1) for name in ("low", "high", "step")]
cdef tuple NOT_EMPTY = (of_3_integers(has_values), "step must not be zero, and high must lie beyond low")

LEMIRE = Form(of_3_integers(lemire), RANGE, [NOT_EMPTY], dtype=np.int64)
FLOOR_OF_PRODUCT = Form(
    of_3_integers(floor_of_product), RANGE,
    [NOT_EMPTY, (of_3_integers(has_few_values), "method='inversion' serves up to 2**32 values; use method='lemire'")],
    dtype=np.int64)
