from lcgrand._core.types cimport item_kind, kernel_t, map_t, plan_t, cached_t


cdef class Map:
    cdef map_t c
    cdef bytearray params
    cdef object keep


cdef class Plan:
    cdef plan_t c
    cdef readonly object dtype
    cdef bytearray params, map_table
    cdef tuple maps
    cdef object keep


cdef class CachedNormal:
    cdef cached_t c


# Both constructors copy `size` bytes from `params`. `keep` holds a reference to any object that the parameters point
# into. `width` is the number of array elements in one output. See plan_t for `reads` and `cost`.
cdef Plan new_plan(kernel_t kernel, const void* params, size_t size, item_kind reads, dtype, double cost,
                   Py_ssize_t width=*, keep=*)
cdef Map new_map(void (*apply)(const void*, double*, Py_ssize_t) noexcept nogil, const void* params, size_t size,
                 keep=*)
