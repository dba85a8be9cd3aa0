from lcgrand._core.plan cimport Map
from lcgrand.samplers._adaptive.hull cimport Hull


cdef class Search:
    cdef object function
    cdef Map compiled
    cdef double domain[2]
    cdef readonly tuple reach

    cpdef double value(self, double x) except? -1
    cdef double checked_value(self, double x) except? -1
    cdef Hull first_point(self, double x)
    cdef Hull tightened(self, Hull hull, double step)
    cdef Hull cleared(self, Hull hull, int side)
