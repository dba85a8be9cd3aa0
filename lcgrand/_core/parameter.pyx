"""A distribution's parameters, as the samplers and the fast paths declare them."""
cimport cython
from libc.float cimport DBL_MAX

from lcgrand._core.operands cimport Kernel, signed_kernel_t
from lcgrand._core.primitives.intrinsics cimport as_bits

REQUIRED = object()  # the default of an argument that has none


@cython.final
cdef class Parameter:
    """A parameter's name and default, and the closed interval of the values that a kernel takes.

    It is an integer parameter if `low` is an int. `remedy` is a sampler's advice for a value above `high`. The
    functions below construct the common intervals.
    """

    def __init__(self, str name, low, high, default=REQUIRED, str remedy=""):
        self.name, self.default, self.is_integer = name, default, type(low) is int
        self.low, self.high, self.remedy = low, high, remedy
        if self.is_integer:
            self.bits.least, self.bits.most = low % 2 ** 64, high % 2 ** 64
        else:
            self.bits.least, self.bits.most = as_bits(max(low, 0.0)), as_bits(high)
        if (low, high) == (-2 ** 63, 2 ** 63 - 1):
            self.bits.compared = 0
        elif high - low < 2 ** 63 if self.is_integer else low >= 0.0:
            self.bits.compared = 2 ** 64 - 1
        elif low == -high and not self.is_integer:
            self.bits.compared = 2 ** 63 - 1
        else:
            raise ValueError(f"the interval of {name} cannot be tested by its bits")


def finite(name, default=REQUIRED):
    return Parameter(name, -DBL_MAX, DBL_MAX, default)


def non_negative(name, default=REQUIRED):
    return Parameter(name, 0.0, DBL_MAX, default)


def positive(name, default=REQUIRED):
    """A positive parameter, far enough from underflow and overflow that it can be halved or added to another."""
    return Parameter(name, 1e-300, 1e300, default)


def probability(name):
    return Parameter(name, 0.0, 1.0)


cdef signed_kernel_t matched(Kernel kernel, tuple parameters) except *:
    if kernel is None:
        return signed_kernel_t(NULL, 0, 0)
    kinds = [(<Parameter?>parameter).is_integer for parameter in parameters]
    if kinds != [k < kernel.c.integer_operands for k in range(kernel.c.operands)]:
        raise TypeError("a kernel's operands must match the distribution's parameters")
    return kernel.c
