"""A distribution's kernel with its signature, which the compiler has checked. See operands.pxd."""


cdef class Kernel:
    def __init__(self):
        raise TypeError("a Kernel comes from one of the typed constructors")


cdef Kernel new_kernel(void* function, int operands, int integer_operands):
    cdef Kernel kernel = Kernel.__new__(Kernel)
    kernel.c = signed_kernel_t(function, operands, integer_operands)
    return kernel


cdef Kernel of_nothing(of_nothing_t function):
    return new_kernel(<void*>function, 0, 0)


cdef Kernel of_real(of_real_t function):
    return new_kernel(<void*>function, 1, 0)


cdef Kernel of_2_reals(of_2_reals_t function):
    return new_kernel(<void*>function, 2, 0)


cdef Kernel of_3_reals(of_3_reals_t function):
    return new_kernel(<void*>function, 3, 0)


cdef Kernel of_4_reals(of_4_reals_t function):
    return new_kernel(<void*>function, 4, 0)


cdef Kernel of_integer_and_real(of_integer_and_real_t function):
    return new_kernel(<void*>function, 2, 1)


cdef Kernel of_2_integers(of_2_integers_t function):
    return new_kernel(<void*>function, 2, 2)


cdef Kernel of_3_integers(of_3_integers_t function):
    return new_kernel(<void*>function, 3, 3)
