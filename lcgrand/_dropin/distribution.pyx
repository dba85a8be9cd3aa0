"""A Distribution is a kernel with the constraints on its parameters. Most fast paths are declared as one."""
cimport cython
cimport numpy as cnp
from cpython.object cimport PyObject

from lcgrand._core.broadcast cimport broadcast_kernel, broadcast_t, holds, lay_out, scalar_kernel, value_t
from lcgrand._core.operands cimport Kernel, signed_kernel_t
from lcgrand._core.parameter cimport Parameter, matched, read_argument
from lcgrand._core.plan cimport new_plan
from lcgrand._core.reading cimport as_long, empty, float_type
from lcgrand._core.source cimport NUMPY_PCG64, NUMPY_PCG64DXSM
from lcgrand._core.types cimport DOUBLE_UNKNOWN, DOUBLES, PAIRS, PASS, UINT64S, UNBUFFERED, item_kind, stream_t
from lcgrand._dropin.fastpath cimport LEGACY, Call, FastPath

import numpy as np

cnp.import_array()

cdef signed_kernel_t NO_KERNEL = signed_kernel_t(NULL, 0, 0)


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
        In the order of NumPy's signature, with the intervals in which the kernel is known to match NumPy.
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
        self.kernel, self.condition = matched(kernel, self.parameters), matched(condition, self.parameters)
        self.first, self.cost, self.divisible, self.uses_cached = matched(first, ()), cost, divisible, uses_cached
        if np.dtype(dtype) not in (np.float64, np.float32, np.int64):
            raise TypeError("a distribution's dtype must be float64, float32 or int64")

    cdef object draw(self, Call call, PyObject** values, size, out):
        cdef broadcast_t b
        cdef value_t one
        cdef list arrays = None
        cdef Py_ssize_t k
        if self.uses_cached and call.cached == NULL:
            return NotImplemented
        for k in range(self.kernel.operands):
            array = read_argument(<Parameter>self.parameters[k], <object>values[k], &b.arguments[k])
            if array is NotImplemented:
                return array
            if array is not None:
                arrays = arrays or []
                arrays.append((k, array))
        b.first, b.kernel, b.variant, b.run = self.first, self.kernel, call.variant, self.run
        b.item_bytes = sizeof(float) if self.type_num == cnp.NPY_FLOAT else sizeof(double)
        if size is not None or out is not None or arrays is not None:
            return self.draw_broadcast(call, &b, arrays, size, out)
        b.shape.count = 1
        if not holds(self.condition, &b, NULL):
            return NotImplemented
        call.run(scalar_kernel, &b, self.reads, self.cost, &one, 1)
        if self.type_num == cnp.NPY_DOUBLE:
            return one.real
        if self.type_num == cnp.NPY_FLOAT:
            return (<float*>&one)[0]
        return one.integer

    cdef object draw_broadcast(self, Call call, broadcast_t* b, list arrays, size, out):
        # With array parameters, `out` might alias one, and NumPy checks the condition even for an empty output.
        if not lay_out(b, arrays, size) or (arrays is not None and (out is not None or b.shape.count == 0)):
            return NotImplemented
        if out is not None:
            if not fits(out, self.type_num, b, size):
                return NotImplemented
            b.shape.count = cnp.PyArray_SIZE(out)
        cdef bint peeks = self.divisible and call.c.source.peek_words != NULL  # see ziggurat_fill_by_peeking
        if not holds(self.condition, b, NULL):
            return NotImplemented
        if self.reads == UNBUFFERED and not peeks and not call.mixes_well(b.shape.count):
            return NotImplemented
        if out is None:
            out = empty(&b.shape, self.type_num)
        if not (self.divisible and b.shape.count > PASS and self.fill_on_threads(call, b, arrays is None, out)):
            call.run(scalar_kernel if arrays is None and 0 < b.shape.count <= PAIRS else broadcast_kernel, b,
                     self.reads,
                     self.cost * b.shape.count, cnp.PyArray_DATA(out), b.shape.count)
        return out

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
