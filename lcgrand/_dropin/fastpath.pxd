cimport cython
from cpython.object cimport PyObject

from lcgrand._core.source cimport SOURCE_KINDS, connection_t
from lcgrand._core.types cimport item_kind, kernel_t, cached_t


cdef enum:
    MOST_ARGUMENTS = 6

# The bits of a variant, which says whose arithmetic a kernel must follow.
cdef enum:
    LEGACY = 1    # RandomState's, where that is not Generator's
    FUSED = 2     # that of a NumPy whose compiler fused multiply-adds, as on Apple Silicon
    REVISION = 4  # the lowest bit of the number of times that NumPy has changed the method


cdef inline int revision(int variant) noexcept nogil:
    return variant // REVISION


cdef class Interface:
    cdef readonly type numpys
    cdef readonly dict entries, paths
    cdef dict methods
    cdef readonly bint legacy
    cdef readonly Py_ssize_t cached_offset
    cdef Py_ssize_t bit_generator_offset


@cython.final
@cython.no_gc
cdef class Call:
    cdef connection_t c
    cdef PyObject* rng  # the caller holds it
    cdef object bit_generator, lock
    cdef int variant
    cdef cached_t* cached
    cdef bint keeps_gil  # set wherever NumPy's method keeps it

    # Whether a kernel that mixes words and doubles is worth running for n values on this source.
    cdef bint mixes_well(self, Py_ssize_t n) noexcept
    # `work` is the number of items that the kernel should take, or more.
    cdef int run(self, kernel_t kernel, void* params, item_kind reads, double work, void* out, Py_ssize_t n) except -1


cdef class FastPath:
    cdef readonly Interface interface
    cdef readonly str name
    cdef readonly object original
    cdef readonly tuple probes, revision_probes
    cdef readonly int revisions
    cdef readonly object only_on
    cdef readonly Py_ssize_t served
    cdef tuple names, defaults, calls
    cdef Py_ssize_t positional
    cdef bint takes_dimensions
    cdef int variants[<int>SOURCE_KINDS]

    # The arguments are in the signature's order. Returns NotImplemented, with nothing drawn, to decline.
    cdef object serve(self, Call call, PyObject** args)
