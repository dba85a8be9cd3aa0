# Generator.integers and RandomState.randint.
cimport numpy as cnp
from cpython.object cimport PyObject
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy

from lcgrand._core.operands cimport Kernel, integer_run, integers_t, of_2_integers
from lcgrand._core.parameter cimport Parameter
from lcgrand._core.primitives.bounded cimport lemire_32, range_t
from lcgrand._core.reading cimport (LONG_IS_SHORT, empty, is_numpy_integer, numeric_array, plain_array, read_size,
                                    shape_t)
from lcgrand._core.stream cimport read_only, take_uint32
from lcgrand._core.types cimport PAIRS, UINT32S, UINT64S, UNBUFFERED, stream_t
from lcgrand._dropin.distribution cimport Distribution
from lcgrand._dropin.fastpath cimport LEGACY, Call
from lcgrand._dropin.kernels.shared.interval cimport add_lemire_32s, bounded_64, masked_32
from lcgrand._dropin.kernels.shared.ranges cimport fill_range

import numpy as np

from lcgrand._core.parameter import Parameter
from lcgrand._dropin.fastpath import GENERATOR, RANDOM_STATE, Method
from lcgrand._dropin.probes import cycled


cdef extern from "numpy/arrayobject.h":
    object PyArray_Scalar(void* data, cnp.dtype dtype, void* base)


cdef void booleans_kernel(stream_t* s, void* params, void* output, Py_ssize_t n) noexcept nogil:
    # Each uint32 gives 32 booleans, lowest bit first. To spread a byte's bits over eight bytes, the multiply copies it
    # eight times, and the mask keeps a different bit of each copy. Adding 0x7f carries that bit to the top of its byte.
    cdef uint8_t* out = <uint8_t*>output
    cdef uint8_t spread[32]
    cdef uint32_t bits
    cdef uint64_t eight
    cdef int i
    while n > 0:
        s.needed = (n - 1) // 32
        bits = take_uint32(s)
        for i in range(4):
            eight = (bits >> 8 * i & 255) * <uint64_t>0x0101010101010101ULL & <uint64_t>0x8040201008040201ULL
            eight = (eight + <uint64_t>0x7f7f7f7f7f7f7f7fULL) >> 7 & <uint64_t>0x0101010101010101ULL
            memcpy(spread + 8 * i, &eight, 8)
        if n < 32:
            memcpy(out, spread, n)
            return
        memcpy(out, spread, 32)
        out += 32
        n -= 32


cdef inline void fill_between(stream_t* s, integers_t low, integers_t high, bint closed, uint64_t* out,
                              Py_ssize_t n) noexcept nogil:
    # Draws integers between array bounds. As in NumPy, a range of one value draws nothing, a range of up to 2^32 values
    # draws uint32s, and a larger range draws words.
    cdef uint64_t extents[PAIRS]
    cdef const int64_t* lows = integer_run(low, <int64_t*>out, n)
    cdef const int64_t* highs = integer_run(high, <int64_t*>extents, n)
    cdef Py_ssize_t i, narrow = 0, wide = 0
    for i in range(n):
        out[i] = lows[i]
    for i in range(n):
        extents[i] = <uint64_t>highs[i] - out[i] - (not closed)
    for i in range(n):
        narrow += extents[i] - 1 < 0xffffffffULL
        wide += extents[i] >> 32 != 0
    read_only(s, UINT32S if not wide else UINT64S if not narrow else UNBUFFERED)
    if narrow == n and not s.variant & LEGACY:
        add_lemire_32s(s, extents, out, n)
        return
    s.needed = narrow + wide
    for i in range(n):
        s.needed -= extents[i] != 0
        if extents[i] >> 32:
            out[i] += bounded_64(s, extents[i])
        elif extents[i]:
            out[i] += masked_32(s, extents[i]) if s.variant & LEGACY else lemire_32(s, extents[i])


cdef void half_open_kernel(stream_t* s, integers_t low, integers_t high, void* out, Py_ssize_t n) noexcept nogil:
    fill_between(s, low, high, False, <uint64_t*>out, n)


cdef void closed_kernel(stream_t* s, integers_t low, integers_t high, void* out, Py_ssize_t n) noexcept nogil:
    fill_between(s, low, high, True, <uint64_t*>out, n)


cdef inline bint are_in_order(integers_t low, integers_t high, bint closed, Py_ssize_t n) noexcept nogil:
    cdef int64_t room[2][PAIRS]
    cdef const int64_t* lows = integer_run(low, room[0], n)
    cdef const int64_t* highs = integer_run(high, room[1], n)
    cdef Py_ssize_t i, wrong = 0
    for i in range(n):
        wrong += lows[i] > highs[i] if closed else lows[i] >= highs[i]
    return not wrong


cdef void half_open_condition(stream_t* s, integers_t low, integers_t high, void* holds, Py_ssize_t n) noexcept nogil:
    (<bint*>holds)[0] &= are_in_order(low, high, False, n)


cdef void closed_condition(stream_t* s, integers_t low, integers_t high, void* holds, Py_ssize_t n) noexcept nogil:
    (<bint*>holds)[0] &= are_in_order(low, high, True, n)


cdef Distribution dist_between(least, greatest, Kernel kernel, Kernel condition):
    bounds = [Parameter(name, least, min(greatest, 2 ** 63 - 1)) for name in ("low", "high")]
    return Distribution(kernel, UINT32S, bounds, condition=condition, dtype=np.int64, cost=2, run=PAIRS)


cdef class IntegerType:
    cdef cnp.dtype dtype
    cdef object least, greatest
    cdef Distribution half_open, closed  # for array bounds; None for types under 32 bits, whose draws share a uint32

    def __init__(self, scalar_type):
        self.dtype = np.dtype(scalar_type)
        self.least = 0 if scalar_type is np.bool_ else int(np.iinfo(scalar_type).min)
        self.greatest = 1 if scalar_type is np.bool_ else int(np.iinfo(scalar_type).max)
        if self.dtype.itemsize >= 4:
            self.half_open = dist_between(self.least, self.greatest + 1, of_2_integers(half_open_kernel),
                                          of_2_integers(half_open_condition))
            self.closed = dist_between(self.least, self.greatest, of_2_integers(closed_kernel),
                                       of_2_integers(closed_condition))


cdef dict BY_TYPE = {
    scalar_type: IntegerType(scalar_type)
    for scalar_type in (np.int8, np.int16, np.int32, np.int64, np.uint8, np.uint16, np.uint32, np.uint64, np.bool_)
}
cdef dict BY_DTYPE = {np.dtype(scalar_type): entry for scalar_type, entry in BY_TYPE.items()}
BY_TYPE[int], BY_TYPE[bool] = BY_DTYPE[np.dtype(int)], BY_TYPE[np.bool_]
cdef IntegerType C_LONG = IntegerType(np.dtype("l").type)

# NumPy 1.26 raises an error if size is None and dtype is a dtype object equal to int or bool. It gets those calls.
cdef bint DTYPES_GIVE_NUMPY_SCALARS = np.lib.NumpyVersion(np.__version__).major >= 2


cdef bint is_misread(bound, IntegerType kind) except -1:
    # NumPy reads a bound's elements in the wrong order if the array has several dimensions, is not C-contiguous, and
    # has no safe cast to the 64-bit dtype. Such calls are left to NumPy, so that the numbers stay the same.
    return (isinstance(bound, cnp.ndarray) and cnp.PyArray_NDIM(bound) > 1 and not cnp.PyArray_IS_C_CONTIGUOUS(bound)
            and kind.dtype.itemsize == 8 and not np.can_cast(bound.dtype, kind.dtype))


cdef object draw_between_arrays(Call call, IntegerType kind, low, high, size, bint endpoint):
    cdef Distribution dist = kind.closed if endpoint else kind.half_open
    low, high = plain_array(low), plain_array(high)
    if is_misread(low, kind) or is_misread(high, kind):
        return NotImplemented
    bounds = [x if type(x) is int or is_numpy_integer(x) else numeric_array(x, True) for x in (low, high)]
    if dist is None or not any([type(x) is cnp.ndarray and cnp.PyArray_NDIM(x) for x in bounds]):
        return NotImplemented
    cdef PyObject* values[2]
    values[0], values[1] = <PyObject*>bounds[0], <PyObject*>bounds[1]
    result = dist.draw(call, values, size, None)
    return result if result is NotImplemented else result.astype(kind.dtype, copy=False)


cdef int fill_typed(Call call, IntegerType kind, range_t r, void* out, Py_ssize_t n) except -1:
    if r.extent and kind.dtype.type_num == cnp.NPY_BOOL:
        return call.run(booleans_kernel, NULL, UINT32S, n, out, n)
    return fill_range(call, r, out, n)


cdef object draw_integers(Call call, low, high, size, dtype, bint endpoint):
    cdef IntegerType kind = BY_TYPE.get(dtype) if type(dtype) is type else None
    cdef shape_t shape
    cdef uint64_t value = 0
    if LONG_IS_SHORT and dtype is int and call.variant & LEGACY:
        kind = C_LONG
    if kind is None and (size is not None or DTYPES_GIVE_NUMPY_SCALARS or type(dtype) is str):
        kind = BY_DTYPE.get(np.dtype(dtype))
    if high is None:
        low, high = 0, low
    if kind is None or not read_size(size, &shape):
        return NotImplemented
    if not ((type(low) is int or is_numpy_integer(low)) and (type(high) is int or is_numpy_integer(high))):
        return draw_between_arrays(call, kind, low, high, size, endpoint)
    least, greatest = int(low), int(high) if endpoint else int(high) - 1
    if not kind.least <= least <= greatest <= kind.greatest:
        return NotImplemented
    cdef range_t r = range_t(<uint64_t><int64_t>least if least < 0 else <uint64_t>least, greatest - least,
                             kind.dtype.itemsize)
    if size is not None:
        out = empty(&shape, kind.dtype.type_num)
        fill_typed(call, kind, r, cnp.PyArray_DATA(out), shape.count)
        return out
    fill_typed(call, kind, r, &value, 1)
    if dtype is int and r.item_bytes == sizeof(int64_t):
        return <int64_t>value
    result = PyArray_Scalar(&value, kind.dtype, NULL)
    return dtype(result) if dtype is int or dtype is bool else result


def integers(Call call not None, low, high=None, size=None, dtype=np.int64, endpoint=False):
    return draw_integers(call, low, high, size, dtype, endpoint) if type(endpoint) is bool else NotImplemented


def randint(Call call not None, low, high=None, size=None, dtype=int):
    return draw_integers(call, low, high, size, dtype, False)


INTEGER_PROBES = [
    (3, 4), (3, 1000), (-2 ** 31, 2 ** 30), cycled([0, -5, 7], [9, 2 ** 30]),
    *[{"low": low, "high": high, "dtype": np.int64}
      for low, high in [(0, 2 ** 32), (3, 3 * 2 ** 61), (-2 ** 63, 2 ** 63)]],
    {"low": -3, "high": 100, "dtype": np.int8}, {"low": 1, "high": 100, "dtype": np.uint16},
    {"low": -3, "high": 100, "dtype": np.int32}, {"low": 2, "dtype": bool},
    cycled(3, [4, 1000, 3 * 2 ** 30, 2 ** 40], dtype=np.int64), cycled([2 ** 40, 3 * 2 ** 61], dtype=np.int64),
    cycled([-2 ** 31, 5], 2 ** 31, dtype=np.int32),
]
Method(GENERATOR, "integers", integers, probes=[*INTEGER_PROBES, cycled([0, 1], [1, 9, 5], endpoint=True)])
Method(RANDOM_STATE, "randint", randint, probes=INTEGER_PROBES)
