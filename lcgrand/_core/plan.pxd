from libc.stdint cimport uint64_t

from lcgrand._core.types cimport item_kind, kernel_t, map_t, plan_t, cached_t


cdef class Map:
    cdef map_t c
    cdef bytearray params
    cdef object keep
    cdef object takes  # the dtype of its inputs, which is float64 unless its constructor says int64


cdef class Plan:
    cdef plan_t c
    cdef readonly object dtype
    cdef bytearray params, map_table
    cdef tuple maps
    cdef object keep


cdef class CachedNormal:
    cdef cached_t c
    cdef uint64_t restarts  # the source's count when this was last used


# Both constructors copy `size` bytes from `params`. `keep` holds a reference to any object that the parameters point
# into. `width` is the number of array elements in one output. See plan_t for `reads` and `cost`.
cdef Plan new_plan(kernel_t kernel, const void* params, size_t size, item_kind reads, dtype, double cost,
                   Py_ssize_t width=*, keep=*)
cdef Map new_map(void (*apply)(const void*, double*, Py_ssize_t) noexcept nogil, const void* params, size_t size,
                 keep=*)


cdef inline void drop_if_restarted(cached_t* cached, uint64_t* seen, uint64_t restarts) noexcept nogil:
    if seen[0] != restarts:
        cached[0], seen[0] = cached_t(False, 0.0), restarts
