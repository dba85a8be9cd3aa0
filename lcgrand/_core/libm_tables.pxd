# The tables of primitives/libm.pxd. Each row is a number as the sum of two doubles.
cdef double LOG_ROWS[512]  # row j is -ln(j / 128), and its first part is a multiple of 2^-42
cdef double EXP_ROWS[256]  # row j is 2^(j / 128)
cdef bint LIBM_IS_BOUNDED  # whether the C library's log, exp and pow have the errors that primitives/libm.pxd assumes
