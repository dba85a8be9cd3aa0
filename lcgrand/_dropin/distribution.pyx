"""A Distribution is a kernel with the constraints on its parameters. Most fast paths are declared as one."""
cimport cython
cimport numpy as cnp
from cpython.object cimport PyObject
from libc.float cimport DBL_MAX
from libc.stdint cimport uint64_t

from lcgrand._core.plan cimport new_plan
from lcgrand._core.primitives.intrinsics cimport as_bits
from lcgrand._core.source cimport NUMPY_PCG64, NUMPY_PCG64DXSM
from lcgrand._core.types cimport DOUBLE_UNKNOWN, DOUBLES, PAIRS, PASS, UINT64S, UNBUFFERED, item_kind, stream_t
from lcgrand._dropin.arguments cimport as_long, empty, float_type, numeric_array, read_integer, read_real, read_size
from lcgrand._dropin.broadcast cimport (broadcast_kernel, broadcast_t, has_arrays, point_at, scalar_kernel, value_t,
                                        widen)
from lcgrand._dropin.fastpath cimport LEGACY, Call, FastPath
from lcgrand._dropin.kernel cimport Kernel, signed_kernel_t

import numpy as np

from lcgrand._dropin.fastpath import REQUIRED

cnp.import_array()

cdef signed_kernel_t NO_KERNEL = signed_kernel_t(NULL, 0, 0)


@cython.final
cdef class Parameter:
    """A parameter's name and default, and the closed interval in which the kernel is known to match NumPy.

    It is an integer parameter if `low` is an int. The functions below construct the common intervals.
    """

    def __init__(self, str name, low, high, default=REQUIRED):
        self.name, self.default, self.is_integer = name, default, type(low) is int
        if self.is_integer:
            self.least_bits, self.most_bits = low % 2 ** 64, high % 2 ** 64
        else:
            self.least_bits, self.most_bits = as_bits(max(low, 0.0)), as_bits(high)
        if (low, high) == (-2 ** 63, 2 ** 63 - 1):
            self.compared_bits = 0
        elif high - low < 2 ** 63 if self.is_integer else low >= 0.0:
            self.compared_bits = 2 ** 64 - 1
        elif low == -high and not self.is_integer:
            self.compared_bits = 2 ** 63 - 1
        else:
            raise ValueError(f"the interval of {name} cannot be tested by its bits")

    cdef inline bint admits(self, const value_t* values, Py_ssize_t n) noexcept:
        # Returns whether all n values are in the interval, comparing their bits as integers so that the loop
        # vectorises. Non-negative doubles have the same order as their bits, and -0.0 fails, as it does in NumPy. For
        # an interval that is symmetric about 0, the mask drops the sign. A value outside the interval sets the top bit
        # of a difference.
        cdef uint64_t low = self.least_bits, high = self.most_bits, mask = self.compared_bits, signs = 0, x
        cdef Py_ssize_t i
        for i in range(n if mask else 0):
            x = values[i].integer & mask
            signs |= (x - low) | (high - x)
        return not signs >> 63


def finite(name, default=REQUIRED):
    return Parameter(name, -DBL_MAX, DBL_MAX, default)


def non_negative(name, default=REQUIRED):
    return Parameter(name, 0.0, DBL_MAX, default)


def positive(name, default=REQUIRED):
    """A positive parameter, far enough from underflow and overflow that it can be halved or added to another."""
    return Parameter(name, 1e-300, 1e300, default)


def probability(name):
    return Parameter(name, 0.0, 1.0)


cdef signed_kernel_t checked(Kernel kernel, tuple parameters) except *:
    if kernel is None:
        return NO_KERNEL
    kinds = [(<Parameter?>parameter).is_integer for parameter in parameters]
    if kinds != [k < kernel.c.integer_operands for k in range(kernel.c.operands)]:
        raise TypeError("a kernel's operands must match the distribution's parameters")
    return kernel.c


cdef bint fits(out, int type_num, const broadcast_t* b, size) except -1:
    if not (type(out) is cnp.ndarray and cnp.PyArray_TYPE(out) == type_num and cnp.PyArray_ISCARRAY(out)):
        return False
    return size is None or out.shape == tuple([b.shape.dims[axis] for axis in range(b.shape.ndim)])


@cython.final
cdef class Distribution:
    """A kernel, the intervals of its parameters, and what the broadcast driver needs in order to run it.

    Parameters
    ----------
    kernel : Kernel
        Writes the outputs. It takes one operand for each parameter.
    reads : item_kind
        The kind of item that the kernels read. UNBUFFERED means any mixture of words and doubles.
    parameters : list of Parameter
        In the order of NumPy's signature.
    first : Kernel
        A kernel with no operands that draws standard variates. If it is given, `kernel` only transforms those in place.
    condition : Kernel
        Tests a constraint between the parameters. Its output is a single flag, which it clears if any element fails.
        The call then goes to NumPy.
    dtype : dtype
        float64, float32 or int64.
    cost : float
        An upper estimate of the mean number of items per output. It decides when to release the GIL, and when a stream
        is stuck.
    run : int
        The most outputs per kernel call when all operands are scalars. It must be at least PAIRS, or 0 for no limit,
        which suits a kernel that builds a table.
    divisible : bool
        Whether nearly every output takes exactly one item, so that a draw can be divided among threads.
    uses_cached : bool
        Whether the kernel needs RandomState's cached normal.
    """

    def __init__(self, Kernel kernel not None, item_kind reads, parameters=(), *, Kernel first=None,
                 Kernel condition=None, dtype=np.float64, double cost=4, Py_ssize_t run=PASS, bint divisible=False,
                 bint uses_cached=False):
        self.parameters, self.reads, self.type_num, self.run = tuple(parameters), reads, np.dtype(dtype).num, run
        self.kernel, self.condition = checked(kernel, self.parameters), checked(condition, self.parameters)
        self.first, self.cost, self.divisible, self.uses_cached = checked(first, ()), cost, divisible, uses_cached
        if np.dtype(dtype) not in (np.float64, np.float32, np.int64):
            raise TypeError("a distribution's dtype must be float64, float32 or int64")

    cdef object draw(self, Call call, PyObject** values, size, out):
        cdef broadcast_t b
        cdef value_t one
        cdef value_t* scalar
        cdef Parameter parameter
        cdef list arrays = None
        cdef Py_ssize_t k
        if self.uses_cached and call.cached == NULL:
            return NotImplemented
        for k in range(self.kernel.operands):
            parameter, scalar, b.arguments[k].array = <Parameter>self.parameters[k], &b.arguments[k].scalar, NULL
            if (read_integer(<object>values[k], &scalar.integer) if parameter.is_integer
                    else read_real(<object>values[k], &scalar.real)):
                if not parameter.admits(scalar, 1):
                    return NotImplemented
                continue
            array = numeric_array(<object>values[k], parameter.is_integer)
            if array is None or not parameter.admits(<value_t*>cnp.PyArray_DATA(array), cnp.PyArray_SIZE(array)):
                return NotImplemented
            if cnp.PyArray_NDIM(array) == 0:
                scalar[0] = (<value_t*>cnp.PyArray_DATA(array))[0]
            else:
                arrays = arrays or []
                arrays.append((k, array))
        b.first, b.kernel, b.variant, b.run = self.first, self.kernel, call.variant, self.run
        b.item_bytes = sizeof(float) if self.type_num == cnp.NPY_FLOAT else sizeof(double)
        if size is not None or out is not None or arrays is not None:
            return self.draw_broadcast(call, &b, arrays, size, out)
        b.shape.count = 1
        if not self.holds(&b):
            return NotImplemented
        call.run(scalar_kernel, &b, self.reads, self.cost, &one, 1)
        if self.type_num == cnp.NPY_DOUBLE:
            return one.real
        if self.type_num == cnp.NPY_FLOAT:
            return (<float*>&one)[0]
        return one.integer

    cdef object draw_broadcast(self, Call call, broadcast_t* b, list arrays, size, out):
        if not read_size(size, &b.shape):
            return NotImplemented
        if arrays is not None:
            for _, array in arrays:  # a call with `out` goes to NumPy, since `out` might alias a parameter
                if out is not None or not widen(&b.shape, array, size is None):
                    return NotImplemented
            for k, array in arrays:
                if b.shape.count == 0:  # NumPy checks the condition even for an empty output
                    return NotImplemented
                point_at(&b.arguments[<int>k], array, &b.shape)
        if out is not None:
            if not fits(out, self.type_num, b, size):
                return NotImplemented
            b.shape.count = cnp.PyArray_SIZE(out)
        cdef bint peeks = self.divisible and call.c.source.peek_words != NULL  # see ziggurat_fill_by_peeking
        if not self.holds(b) or (self.reads == UNBUFFERED and not peeks and not call.mixes_well(b.shape.count)):
            return NotImplemented
        if out is None:
            out = empty(&b.shape, self.type_num)
        if not (self.divisible and b.shape.count > PASS and self.fill_on_threads(call, b, arrays is None, out)):
            call.run(scalar_kernel if arrays is None and 0 < b.shape.count <= PAIRS else broadcast_kernel, b,
                     self.reads,
                     self.cost * b.shape.count, cnp.PyArray_DATA(out), b.shape.count)
        return out

    cdef inline bint holds(self, broadcast_t* b) noexcept:
        # Returns whether the arguments satisfy the condition, by running it through the driver in place of the kernels.
        cdef bint flag = True
        cdef Py_ssize_t item_bytes = b.item_bytes
        cdef stream_t unread
        if self.condition.function != NULL:
            b.first, b.kernel, b.item_bytes = NO_KERNEL, self.condition, 0
            if has_arrays(b):
                broadcast_kernel(&unread, b, &flag, b.shape.count)
            else:
                scalar_kernel(&unread, b, &flag, 1)
            b.first, b.kernel, b.item_bytes = self.first, self.kernel, item_bytes
        return flag

    cdef bint fill_on_threads(self, Call call, broadcast_t* b, bint scalars, out) except -1:
        # Returns False, with nothing drawn, if the draw should stay on one thread. A thread's values may be moved to
        # other indices after they are drawn, so array parameters are applied at the end.
        threads = getattr(<object>call.rng, "_lcgrand_threads", 1)
        cdef broadcast_t shared = b[0]
        cdef stream_t unread
        if threads == 1 or (self.reads == UNBUFFERED and call.c.source.bulk.doubles == DOUBLE_UNKNOWN):
            return False
        from lcgrand._dropin import parallel  # imported late: it imports the engines, and the switch must not
        from lcgrand._dropin.threads import shielded
        if b.shape.count < 2 * parallel.LEAST_PER_THREAD:
            return False
        if not scalars:
            shared.kernel = NO_KERNEL
        plan = new_plan(broadcast_kernel, &shared, sizeof(shared), DOUBLES if self.reads == DOUBLES else UINT64S,
                        np.float64, self.cost)
        in_place = call.c.kind == NUMPY_PCG64 or call.c.kind == NUMPY_PCG64DXSM
        # No Python may run on this thread while it holds the lock, or a signal handler that draws would wait for ever.
        with call.lock:
            if not shielded(parallel.fill, call.bit_generator, in_place, plan, out.reshape(-1), threads):
                return False
        if not scalars:
            b.first = NO_KERNEL
            broadcast_kernel(&unread, b, cnp.PyArray_DATA(out), b.shape.count)
        return True


cdef class DistributionMethod(FastPath):
    """A fast path whose arguments are a distribution's parameters and `size`.

    If `float32` is given, it is the single-precision distribution, and the method also takes `dtype` and `out`. With
    `dimensions`, the size is given as separate arguments, as in ``rand(d0, d1, ...)``.
    """

    cdef Distribution dist, float32

    def __init__(self, interface, name, Distribution dist not None, *, Distribution float32=None,
                 bint dimensions=False, **options):
        signature = {parameter.name: parameter.default for parameter in dist.parameters}
        signature["*size" if dimensions else "size"] = None
        if float32 is not None:
            signature |= {"dtype": np.float64, "out": None}
        self.dist, self.float32 = dist, float32
        super().__init__(interface, name, signature, **options)

    cdef object serve(self, Call call, PyObject** args):
        cdef PyObject** rest = args + self.dist.kernel.operands
        if self.float32 is None:
            result = self.dist.draw(call, args, <object>rest[0], None)
            return as_long(result) if call.variant & LEGACY and self.dist.type_num == cnp.NPY_INT64 else result
        size, dtype, out = <object>rest[0], <object>rest[1], <object>rest[2]
        cdef int type_num = float_type(dtype)
        if type_num < 0:
            return NotImplemented
        return (self.float32 if type_num == cnp.NPY_FLOAT else self.dist).draw(call, args, size, out)
