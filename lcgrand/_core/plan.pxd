from lcgrand._core.types cimport plan_t


cdef class Plan:
    cdef plan_t c
    cdef readonly object dtype
    cdef object keep


cdef int prepare(plan_t* plan, str kernel, Py_ssize_t stride, double cost) except -1
cdef int set_map(plan_t* plan, str name) except -1
