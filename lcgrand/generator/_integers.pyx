"""Generator's fast path for bounded integers."""
cimport numpy as cnp
from libc.stdint cimport int64_t, uint64_t

from lcgrand._core.plan cimport prepare
from lcgrand._core.types cimport plan_t
from lcgrand.generator._arguments cimport is_integer
from lcgrand.generator._context cimport Context, FastPath, is_open

import numpy as np

cnp.import_array()

cdef extern from "numpy/arrayobject.h":
    object PyArray_Scalar(void* data, cnp.dtype dtype, void* base)

cdef object Parent = np.random.Generator

cdef FastPath INTEGERS = FastPath("integers")

cdef plan_t NARROW, WIDE, BOOLEANS, CONSTANT
prepare(&NARROW, "integers", 0, 2)
prepare(&WIDE, "wide_integers", 0, 2)
prepare(&BOOLEANS, "booleans", 0, 1)
prepare(&CONSTANT, "constant", 0, 1)


cdef class IntegerType:
    cdef cnp.dtype dtype
    cdef Py_ssize_t size
    cdef object least, greatest

    def __init__(self, scalar_type):
        self.dtype = np.dtype(scalar_type)
        self.size = self.dtype.itemsize
        self.least = 0 if scalar_type is np.bool_ else int(np.iinfo(scalar_type).min)
        self.greatest = 1 if scalar_type is np.bool_ else int(np.iinfo(scalar_type).max)


cdef dict BY_TYPE = {
    scalar_type: IntegerType(scalar_type)
    for scalar_type in (np.int8, np.int16, np.int32, np.int64, np.uint8, np.uint16, np.uint32, np.uint64, np.bool_)
}
cdef dict BY_DTYPE = {np.dtype(scalar_type): entry for scalar_type, entry in BY_TYPE.items()}
BY_TYPE[int], BY_TYPE[bool] = BY_DTYPE[np.dtype(int)], BY_TYPE[np.bool_]

# Asked for one value of a dtype object that equals int or bool, NumPy 1.26 raises.
cdef bint DTYPES_GIVE_NUMPY_SCALARS = np.lib.NumpyVersion(np.__version__).major >= 2


cdef object draw_integers(Context context, IntegerType kind, least, greatest, size):
    cdef uint64_t span = greatest - least, value = 0
    cdef plan_t plan = (CONSTANT if span == 0 else WIDE if span >> 32
                        else BOOLEANS if kind.dtype.type_num == cnp.NPY_BOOL else NARROW)
    plan.whole[0] = <int64_t>least if least < 0 else <int64_t><uint64_t>least
    plan.whole[1], plan.whole[2] = <int64_t>span, kind.size
    plan.stride = kind.size if kind.size >= 4 else 0  # small types share half words across the whole call
    if size is not None:
        return context.draw(&plan, kind.dtype.type_num, size, None)
    context.fill(&plan, &value, 1)
    return PyArray_Scalar(&value, kind.dtype, NULL)


class IntegerMethods:
    __slots__ = ()

    def integers(self, low, high=None, size=None, dtype=np.int64, endpoint=False):
        cdef Context context = self._context
        cdef IntegerType kind = BY_TYPE.get(dtype) if type(dtype) is type else None
        if kind is None and (size is not None or DTYPES_GIVE_NUMPY_SCALARS or type(dtype) is str):
            kind = BY_DTYPE.get(np.dtype(dtype))
        least, greatest = (0, low) if high is None else (low, high)
        if (kind is not None and (type(least) is int or is_integer(least))
                and (type(greatest) is int or is_integer(greatest)) and type(endpoint) is bool
                and is_open(INTEGERS, context, size)):
            least, greatest = int(least), int(greatest) if endpoint else int(greatest) - 1
            if kind.least <= least <= greatest <= kind.greatest:
                result = draw_integers(context, kind, least, greatest, size)
                return dtype(result) if size is None and (dtype is int or dtype is bool) else result
        return Parent.integers(self, low, high, size, dtype, endpoint)
