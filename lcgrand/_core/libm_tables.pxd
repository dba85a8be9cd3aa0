# The tables of primitives/libm.pxd. Each row holds one number as the sum of two doubles, a high part and a low part.
cdef double LOG_ROWS[512]  # row j is -ln(j / 128); its high part is a multiple of 2^-42
cdef double EXP_ROWS[256]  # row j is 2^(j / 128)
cdef bint LIBM_IS_BOUNDED  # whether the C library's log, exp and pow meet the error bounds in primitives/libm.pxd
