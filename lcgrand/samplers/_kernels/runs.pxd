# Helpers for the kernels of forms (see samplers/_form.pyx), which take each parameter as an operand.
#
# If any operand is an array, a kernel is given at most PAIRS outputs at a time, and otherwise at most PASS.
from lcgrand._core.operands cimport reals_t


cdef inline const double* spread(reals_t x, double* room, Py_ssize_t n) noexcept nogil:
    # Returns the operand as a plain array, so that loops over it vectorise. A scalar is copied n times into `room`.
    cdef double value = x.data[0]
    cdef Py_ssize_t i
    for i in range(0 if x.step else n):
        room[i] = value
    return x.data if x.step else room


cdef inline void require(void* flag, bint condition) noexcept nogil:
    # Clears the output of a rule's kernel unless the condition holds.
    (<bint*>flag)[0] &= condition


cdef inline void scale_by(reals_t scale, double* x, Py_ssize_t n) noexcept nogil:
    cdef double factor = scale.data[0]
    cdef Py_ssize_t i
    if scale.step:
        for i in range(n):
            x[i] *= scale.data[i]
    elif factor != 1.0:
        for i in range(n):
            x[i] *= factor
