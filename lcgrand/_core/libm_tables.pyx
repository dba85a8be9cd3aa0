"""Computes the tables of primitives/libm.pxd in fixed point, and checks that the C library is glibc 2.29 or later."""
import os
import re
from math import isqrt, ldexp


cdef extern from *:
    """
    #ifdef __GLIBC__
    #include <dlfcn.h>
    /* False if another library, such as one named in LD_PRELOAD, has replaced the function. */
    static int is_from_libm(void *function) {
        Dl_info found;
        if (!dladdr(function, &found) || !found.dli_fname) return 0;
        const char *file = found.dli_fname;
        return !strstr(file, ".so") || strstr(file, "/libm.so") || strstr(file, "/libm-");
    }
    #define functions_are_glibcs() (is_from_libm(log) && is_from_libm(exp) && is_from_libm(pow))
    #else
    #define functions_are_glibcs() 0
    #endif
    """
    bint functions_are_glibcs()

cdef object POINT = 100  # binary places of the fixed-point numbers
cdef tuple ODD_POWERS = (1, 3, 5, 7, 9, 11, 13)  # of the atanh series; the next term is under 2^-100


cdef int set_row(double* row, value, int places) except -1:
    # Splits a fixed-point value into two doubles. The high part is rounded to `places` binary places.
    high = (value + (1 << POINT - places - 1)) >> POINT - places
    row[0], row[1] = ldexp(high, -places), ldexp(value - (high << POINT - places), -POINT)
    return 0


cdef object log_of_ratio(j):
    # ln((j + 1) / j), which is 2 atanh(1 / (2j + 1)).
    return sum([(2 << POINT) // (k * (2 * j + 1) ** k) for k in ODD_POWERS])


cdef int fill_tables() except -1:
    cdef int j
    # The logarithm reads the rows nearest 128 / z, for z between 1 / sqrt(2) and sqrt(2). That is rows 91 to 181.
    below, above, root, power = 0, 0, 2 << POINT, 1 << POINT
    for j in range(127, 88, -1):
        below += log_of_ratio(j)
        set_row(LOG_ROWS + 2 * j, below, 42)
    for j in range(129, 184):
        above -= log_of_ratio(j - 1)
        set_row(LOG_ROWS + 2 * j, above, 42)
    for _ in range(7):  # seven square roots of 2 give 2^(1/128)
        root = isqrt(root << POINT)
    for j in range(128):
        set_row(EXP_ROWS + 2 * j, power, 52)
        power = power * root >> POINT
    return 0


cdef tuple glibc_release():
    # The release that is running, which may be later than the one that this module was built on.
    return tuple([int(part) for part in re.findall("[0-9]+", os.confstr("CS_GNU_LIBC_VERSION"))])


fill_tables()
LIBM_IS_BOUNDED = functions_are_glibcs() and glibc_release() >= (2, 29)
