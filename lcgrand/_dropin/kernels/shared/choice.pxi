# choice.
cimport numpy as cnp
from libc.stdint cimport int64_t
from libc.string cimport memcpy

from lcgrand._core.primitives.bounded cimport range_t
from lcgrand._core.reading cimport (LONG_IS_SHORT, as_long, empty, holds_objects, read_axis, read_integer,
                                    read_size, shape_t)
from lcgrand._core.sequences cimport as_array
from lcgrand._core.types cimport GROUP
from lcgrand._dropin.fastpath cimport LEGACY, Call
from lcgrand._dropin.kernels.shared.distinct cimport choose_distinct
from lcgrand._dropin.kernels.shared.orderings cimport random_order
from lcgrand._dropin.kernels.shared.ranges cimport fill_range
from lcgrand._dropin.kernels.shared.weighted cimport choose_weighted

from lcgrand._dropin.fastpath import GENERATOR, RANDOM_STATE, Method
from lcgrand._dropin.probes import without_replacement


cdef extern from "numpy/arrayobject.h":
    """
    #define empty_of_dtype(ndim, dims, dtype) (Py_INCREF(dtype), PyArray_Empty(ndim, dims, (PyArray_Descr *)(dtype), 0))
    """
    object empty_of_dtype(int ndim, cnp.npy_intp* dims, dtype)


cdef bint choose_indices(Call call, int64_t population, bint replace, p, bint shuffled, int64_t* out,
                         Py_ssize_t n) except -1:
    # Draws n indices into the population. To decline the call, it draws nothing and returns False.
    if p is not None:
        return choose_weighted(call, p, population, replace, out, n)
    if replace:
        fill_range(call, range_t(0, population - 1, sizeof(int64_t)), out, n)
    elif population >> 32:
        return False
    elif call.variant & LEGACY:
        order = random_order(call, population)
        memcpy(out, cnp.PyArray_DATA(order), n * sizeof(int64_t))
    else:
        choose_distinct(call, population, shuffled, out, n)
    return True


cdef void look_up(cnp.ndarray items, int64_t* chosen, Py_ssize_t n) noexcept:
    # Replaces each index in `chosen` by the 8-byte element of `items` that it selects.
    cdef const char* first = cnp.PyArray_BYTES(items)
    cdef Py_ssize_t stride = cnp.PyArray_STRIDE(items, 0), i = 0, j
    cdef int64_t group[2 * GROUP]
    while i + 2 * GROUP <= n:
        for j in range(2 * GROUP):
            memcpy(group + j, first + chosen[i + j] * stride, 8)
        for j in range(2 * GROUP):
            chosen[i + j] = group[j]
        i += 2 * GROUP
    for j in range(i, n):
        memcpy(chosen + j, first + chosen[j] * stride, 8)


cdef object draw_choice(Call call, a, size, replace, p, axis, shuffled):
    cdef cnp.ndarray items = None
    cdef int64_t population, one
    cdef int along = 0
    cdef shape_t shape
    if not read_integer(a, &population):
        items = a if type(a) is cnp.ndarray else as_array(a)
        along = read_axis(axis, cnp.PyArray_NDIM(items))
        if along < 0 or (call.variant & LEGACY and cnp.PyArray_NDIM(items) != 1):
            return NotImplemented
        population = cnp.PyArray_DIM(items, along)
    if not (population > 0 and type(replace) is bool and type(shuffled) is bool and read_size(size, &shape)
            and (size is None or shape.ndim) and 0 < shape.count and (replace or shape.count <= population)):
        return NotImplemented
    if LONG_IS_SHORT and call.variant & LEGACY and population >> 31:
        return NotImplemented
    if size is None:
        if not choose_indices(call, population, replace, p, shuffled, &one, 1):
            return NotImplemented
        if items is None:
            return one
        if call.variant & LEGACY or (cnp.PyArray_NDIM(items) == 1 and (cnp.PyArray_ISNUMBER(items)
                                                                       or cnp.PyArray_ISSTRING(items))):
            return (<object>items)[one]
        return items.take(one, along)
    cdef bint in_place = (items is not None and cnp.PyArray_NDIM(items) == 1 and cnp.PyArray_ITEMSIZE(items) == 8
                          and not holds_objects(items))
    chosen = empty_of_dtype(shape.ndim, shape.dims, items.dtype) if in_place else empty(&shape, cnp.NPY_INT64)
    if not choose_indices(call, population, replace, p, shuffled, <int64_t*>cnp.PyArray_DATA(chosen), shape.count):
        return NotImplemented
    if in_place:
        look_up(items, <int64_t*>cnp.PyArray_DATA(chosen), shape.count)
    if items is None:
        return as_long(chosen) if call.variant & LEGACY else chosen
    return chosen if in_place else items.take(chosen if sizeof(size_t) == 8 else chosen.astype("p"), along)


def choice(Call call not None, a, size=None, replace=True, p=None, axis=0, shuffle=True):
    return draw_choice(call, a, size, replace, p, axis, shuffle)


def legacy_choice(Call call not None, a, size=None, replace=True, p=None):
    return draw_choice(call, a, size, replace, p, 0, True)


CHOICE_PROBES = [
    (7,), ([0.5, 1.5, 2.5],), (["a", "bcd"],), {"a": 4, "p": [0.1, 0, 0.6, 0.3]},
    without_replacement(lambda n: n), without_replacement(lambda n: 2 * n + 1, weighted=True),
]
# Generator's extra probes reach the tail shuffle, the hash table and the unshuffled result of distinct.pxd.
Method(GENERATOR, "choice", choice, calls=("random", "integers"), probes=[
    *CHOICE_PROBES, without_replacement(lambda n: 10001 + n), without_replacement(lambda n: 10 ** 9),
    without_replacement(lambda n: 25 * n, shuffle=False)])
Method(RANDOM_STATE, "choice", legacy_choice, probes=CHOICE_PROBES,
       calls=("random_sample", "rand", "randint", "permutation", "shuffle"))
