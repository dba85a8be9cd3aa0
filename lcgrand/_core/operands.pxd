# The signatures of a distribution's kernels. A kernel takes each parameter as an operand, which is either a scalar
# shared by all outputs or an array with one value for each.
from libc.stdint cimport int64_t

from lcgrand._core.types cimport stream_t


ctypedef struct reals_t:
    const double* data
    Py_ssize_t step  # 0 for a scalar, and otherwise 1

ctypedef struct integers_t:
    const int64_t* data
    Py_ssize_t step


cdef inline double real(reals_t x, Py_ssize_t i) noexcept nogil:
    return x.data[i * x.step]


cdef inline int64_t integer(integers_t x, Py_ssize_t i) noexcept nogil:
    return x.data[i * x.step]


cdef inline reals_t reals_from(reals_t x, Py_ssize_t i) noexcept nogil:
    return reals_t(x.data + i * x.step, x.step)


cdef inline const int64_t* integer_run(integers_t x, int64_t* room, Py_ssize_t n) noexcept nogil:
    # Returns the operand as a plain array, so that loops over it vectorise. A scalar is copied n times into `room`.
    cdef int64_t value = x.data[0]
    cdef Py_ssize_t i
    for i in range(0 if x.step else n):
        room[i] = value
    return x.data if x.step else room


ctypedef void (*of_nothing_t)(stream_t*, void*, Py_ssize_t) noexcept nogil
ctypedef void (*of_real_t)(stream_t*, reals_t, void*, Py_ssize_t) noexcept nogil
ctypedef void (*of_2_reals_t)(stream_t*, reals_t, reals_t, void*, Py_ssize_t) noexcept nogil
ctypedef void (*of_3_reals_t)(stream_t*, reals_t, reals_t, reals_t, void*, Py_ssize_t) noexcept nogil
ctypedef void (*of_4_reals_t)(stream_t*, reals_t, reals_t, reals_t, reals_t, void*, Py_ssize_t) noexcept nogil
ctypedef void (*of_integer_and_real_t)(stream_t*, integers_t, reals_t, void*, Py_ssize_t) noexcept nogil
ctypedef void (*of_2_integers_t)(stream_t*, integers_t, integers_t, void*, Py_ssize_t) noexcept nogil
ctypedef void (*of_3_integers_t)(stream_t*, integers_t, integers_t, integers_t, void*, Py_ssize_t) noexcept nogil

cdef enum:
    MOST_OPERANDS = 4

# A kernel's function pointer, with a description of its signature.
ctypedef struct signed_kernel_t:
    void* function
    int operands
    int integer_operands  # how many of the leading operands are integers; the rest are doubles

ctypedef struct operand_t:
    const void* data
    Py_ssize_t step


cdef class Kernel:
    cdef signed_kernel_t c


# One constructor for each signature, so that the compiler checks the function's type.
cdef Kernel of_nothing(of_nothing_t function)
cdef Kernel of_real(of_real_t function)
cdef Kernel of_2_reals(of_2_reals_t function)
cdef Kernel of_3_reals(of_3_reals_t function)
cdef Kernel of_4_reals(of_4_reals_t function)
cdef Kernel of_integer_and_real(of_integer_and_real_t function)
cdef Kernel of_2_integers(of_2_integers_t function)
cdef Kernel of_3_integers(of_3_integers_t function)


cdef inline reals_t as_reals(operand_t x) noexcept nogil:
    return reals_t(<const double*>x.data, x.step)


cdef inline integers_t as_integers(operand_t x) noexcept nogil:
    return integers_t(<const int64_t*>x.data, x.step)


cdef inline void call_kernel(signed_kernel_t k, stream_t* s, const operand_t* x, void* out,
                             Py_ssize_t n) noexcept nogil:
    if k.operands == 0:
        (<of_nothing_t>k.function)(s, out, n)
    elif k.operands == 1:
        (<of_real_t>k.function)(s, as_reals(x[0]), out, n)
    elif k.integer_operands == 3:
        (<of_3_integers_t>k.function)(s, as_integers(x[0]), as_integers(x[1]), as_integers(x[2]), out, n)
    elif k.operands == 3:
        (<of_3_reals_t>k.function)(s, as_reals(x[0]), as_reals(x[1]), as_reals(x[2]), out, n)
    elif k.integer_operands == 2:
        (<of_2_integers_t>k.function)(s, as_integers(x[0]), as_integers(x[1]), out, n)
    elif k.integer_operands == 1:
        (<of_integer_and_real_t>k.function)(s, as_integers(x[0]), as_reals(x[1]), out, n)
    elif k.operands == 2:
        (<of_2_reals_t>k.function)(s, as_reals(x[0]), as_reals(x[1]), out, n)
    else:
        (<of_4_reals_t>k.function)(s, as_reals(x[0]), as_reals(x[1]), as_reals(x[2]), as_reals(x[3]), out, n)
