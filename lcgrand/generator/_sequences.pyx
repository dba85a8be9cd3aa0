"""Generator's fast paths for choice and shuffle. NumPy's permutation calls shuffle, so it needs none of its own."""
cimport numpy as cnp
from libc.math cimport fabs

from lcgrand.generator._arguments cimport is_integer
from lcgrand.generator._context cimport Context, FastPath, is_open

import numpy as np

from lcgrand._core.shuffling import shuffle_rows
from lcgrand.generator._continuous import ContinuousMethods
from lcgrand.generator._integers import IntegerMethods

cnp.import_array()

cdef object Parent = np.random.Generator

cdef FastPath CHOICE = FastPath("choice"), SHUFFLE = FastPath("shuffle")


cdef object cumulative(p, population):
    # NumPy's cdf for these probabilities, or None unless they are certain to pass its checks.
    if type(p) not in (cnp.ndarray, list, tuple):
        return None
    cdef double tolerance = 3.45e-4 if type(p) is cnp.ndarray and cnp.PyArray_TYPE(p) == cnp.NPY_FLOAT else 1.49e-8
    try:
        p = cnp.PyArray_FROM_OTF(p, cnp.NPY_DOUBLE, cnp.NPY_ARRAY_ALIGNED | cnp.NPY_ARRAY_C_CONTIGUOUS)
    except (TypeError, ValueError, OverflowError):
        return None
    cdef cnp.npy_intp k = cnp.PyArray_SIZE(p), i
    if cnp.PyArray_NDIM(p) != 1 or k != population or k >= 1 << 30:
        return None
    table = cnp.PyArray_EMPTY(1, &k, cnp.NPY_DOUBLE, 0)
    cdef const double* weights = <const double*>cnp.PyArray_DATA(p)
    cdef double* cdf = <double*>cnp.PyArray_DATA(table)
    cdef double total = 0.0
    cdef bint negative = False
    for i in range(k):
        total += weights[i]
        cdf[i] = total
        negative |= weights[i] < 0.0
    # NumPy's test uses a compensated sum, from which this one can differ by k roundings.
    if negative or not fabs(total - 1.0) + k * 1.2e-16 < tolerance:
        return None
    if total != 1.0:
        for i in range(k):
            cdf[i] /= total
    return table


cdef bint has_plain_rows(cnp.ndarray x) except -1:
    cdef Py_ssize_t row = cnp.PyArray_ITEMSIZE(x), axis
    if cnp.PyArray_NDIM(x) == 0 or not cnp.PyArray_ISWRITEABLE(x) or x.dtype.hasobject:
        return False
    for axis in range(cnp.PyArray_NDIM(x) - 1, 0, -1):
        if cnp.PyArray_DIM(x, axis) != 1 and cnp.PyArray_STRIDE(x, axis) != row:
            return False
        row *= cnp.PyArray_DIM(x, axis)
    return 0 < row <= abs(cnp.PyArray_STRIDE(x, 0)) and cnp.PyArray_DIM(x, 0) <= 1LL << 32


cdef int shuffle_list(Context context, list x) except -1:
    cdef list items = x[:]
    cdef Py_ssize_t i
    order = cnp.PyArray_Arange(0, len(items), 1, cnp.NPY_INTP)
    shuffle_rows(context, order)
    cdef const cnp.npy_intp* places = <const cnp.npy_intp*>cnp.PyArray_DATA(order)
    x[:] = [items[places[i]] for i in range(len(items))]
    return 0


class SequenceMethods:
    __slots__ = ()

    def choice(self, a, size=None, replace=True, p=None, axis=0, shuffle=True):
        cdef Context context = self._context
        # NumPy draws through self.random and self.integers, which a subclass may have replaced.
        if (type(self).random is ContinuousMethods.random and type(self).integers is IntegerMethods.integers
                and replace is True and type(axis) is int and axis == 0 and type(shuffle) is bool
                and is_open(CHOICE, context, size) and not (type(size) in (tuple, list) and len(size) == 0)):
            items = None if type(a) is int or is_integer(a) else np.asarray(a)
            population = int(a) if items is None else len(items) if items.ndim else 0
            cdf = None if p is None else cumulative(p, population)
            if 0 < population < 1LL << 62 and (p is None or cdf is not None):
                if p is None:
                    chosen = self.integers(0, population, size, int if size is None else np.int64)
                else:
                    chosen = context.draw_by_table(cdf, 0, -1, NULL, size)
                return chosen if items is None else items.take(chosen, axis=0)
        return Parent.choice(self, a, size, replace, p, axis, shuffle)

    def shuffle(self, x, axis=0):
        cdef Context context = self._context
        if type(axis) is int and axis == 0 and is_open(SHUFFLE, context, None):
            if type(x) is cnp.ndarray and has_plain_rows(x):
                shuffle_rows(context, x)
                return
            if type(x) is list and len(x) <= 1LL << 32:
                shuffle_list(context, x)
                return
        Parent.shuffle(self, x, axis)
