cimport cython
from cpython.object cimport PyObject

from lcgrand._core.source cimport SOURCE_KINDS, connection_t
from lcgrand._core.types cimport item_kind, kernel_t, cached_t


cdef enum:
    MOST_ARGUMENTS = 6

# The bit fields of a variant, which tells a kernel which version of NumPy's arithmetic to reproduce.
cdef enum:
    LEGACY = 1    # RandomState's, where it differs from Generator's
    FUSED = 2     # with fused multiply-adds, as NumPy is compiled on Apple Silicon
    REVISION = 4  # this bit and those above it hold the revision: how many times NumPy has changed the method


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
    cdef PyObject* rng  # a borrowed reference
    cdef object bit_generator, lock
    cdef int variant
    cdef cached_t* cached
    cdef bint keeps_gil  # set wherever NumPy's own method holds the GIL throughout

    # Whether a kernel that reads both words and doubles should serve n values from this source, or leave them to NumPy.
    cdef bint mixes_well(self, Py_ssize_t n) noexcept
    # Runs a kernel for n outputs. `work` is an upper estimate of the number of items that it will take.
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

    # `args` is in the signature's order. To decline the call, it draws nothing and returns NotImplemented.
    cdef object serve(self, Call call, PyObject** args)
