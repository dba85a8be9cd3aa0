# Many integers from one range: by Lemire's method for Generator, and by masked rejection for RandomState.
from lcgrand._core.primitives.bounded cimport (constant_kernel, narrow_integers_kernel, narrow_masked_kernel, range_t,
                                               wide_integers_kernel, wide_masked_kernel)
from lcgrand._core.types cimport DOUBLES, UINT32S, UINT64S
from lcgrand._dropin.fastpath cimport LEGACY, Call


cdef inline int fill_range(Call call, range_t r, void* out, Py_ssize_t n) except -1:
    cdef bint masked = call.variant & LEGACY
    if r.extent == 0:
        return call.run(constant_kernel, &r, DOUBLES, n, out, n)
    if r.extent >> 32:
        return call.run(wide_masked_kernel if masked else wide_integers_kernel, &r, UINT64S, 2.0 * n, out, n)
    return call.run(narrow_masked_kernel if masked else narrow_integers_kernel, &r, UINT32S, n, out, n)
