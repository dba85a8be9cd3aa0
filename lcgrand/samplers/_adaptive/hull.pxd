ctypedef struct point_t:
    double x, y           # y is the value of logpdf
    double least, most    # y less and plus its error, measured from the highest y
    double before, after  # the slopes of the lines through (x, most) that bound logpdf on each side; infinite if none

# A stretch on which the envelope is one line. It is described from its higher end, so that exp cannot overflow.
ctypedef struct piece_t:
    double start, stop    # the higher end and the lower
    double height, rate   # the envelope at `start`, and its fall for a unit of distance
    double drop           # expm1(-rate * width)
    double mass, running  # its own area under exp(envelope), and the sum up to and including it

ctypedef struct trial_t:
    double x, envelope, squeeze


cdef class Hull:
    cdef Py_ssize_t n, best   # the number of points, and the index of the highest
    cdef point_t* points
    cdef piece_t* pieces      # two for each of the n + 1 gaps; gap i ends at point i
    cdef double walls[2]      # the density is zero from these outwards
    cdef double top           # the highest y, from which all heights are measured
    cdef double peak          # the envelope's greatest height
    cdef double outer, inner  # the areas under exp(envelope) and exp(squeeze)
    cdef Py_ssize_t loosest   # the gap in which those areas differ most

    cdef double error(self, double y) noexcept
    cdef double edge(self, Py_ssize_t i) noexcept
    cdef Hull including(self, double x, double y)
    cdef double beyond(self, int side, double end) noexcept
    cdef double within(self, Py_ssize_t k, double share) noexcept
    cdef trial_t trial(self, double u) noexcept
    cdef int allocate(self, Py_ssize_t n) except -1
    cdef int bound_slopes(self) except -1
    cdef void cover(self) noexcept


cdef inline bint too_large(double y) noexcept:
    # Whether floats near y are over 0.001 apart, so that the rounding of logpdf would show in the draws.
    return abs(y) >= 2.0 ** 43
