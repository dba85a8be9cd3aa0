# Confirms that our bulk functions can step one of NumPy's own classes in place.
from cpython.object cimport Py_TYPE
from cpython.pycapsule cimport PyCapsule_New
from libc.stdint cimport uint32_t, uint64_t

from lcgrand._core.bridge cimport BitGenerator
from lcgrand._core.types cimport bitgen_t, bulk_t


cdef enum:
    MT_WORDS = 624
    CHECKED = 701  # values of each kind. That is odd, and more than a twister's block or one of ours

# The Mersenne twister's state, as NumPy lays it out.
ctypedef struct mt19937_t:
    uint32_t key[MT_WORDS]
    int pos


cdef inline bint lies_within(owner, const void* start, size_t size) noexcept:
    # Whether that memory is a part of the object, and so is safe to read.
    cdef const char* base = <const char*><void*>owner
    return base <= <const char*>start and <const char*>start + size <= base + Py_TYPE(owner).tp_basicsize


cdef inline object confirmed(BitGenerator ours, BitGenerator numpys, bulk_t* bulk):
    # Given two instances in the same state, whose layout has been seen to agree with .state. Returns a capsule of
    # `bulk`, or None if it does not give what NumPy's functions give.
    cdef bitgen_t g = numpys._bitgen
    cdef uint32_t uint32s[CHECKED]
    cdef uint64_t words[CHECKED]
    cdef uint64_t raws[CHECKED]
    cdef double doubles[CHECKED]
    cdef bint same = True
    cdef int i
    bulk.fill_uint32(ours._bitgen.state, uint32s, CHECKED)
    bulk.fill_uint64(ours._bitgen.state, words, CHECKED)
    bulk.fill_double(ours._bitgen.state, doubles, CHECKED)
    bulk.fill_raw(ours._bitgen.state, raws, CHECKED)
    for i in range(CHECKED):
        same &= uint32s[i] == g.next_uint32(g.state)
    for i in range(CHECKED):
        same &= words[i] == g.next_uint64(g.state)
    for i in range(CHECKED):
        same &= doubles[i] == g.next_double(g.state)
    for i in range(CHECKED):
        same &= raws[i] == g.next_raw(g.state)
    for _ in range(CHECKED):
        same &= ours._bitgen.next_uint32(ours._bitgen.state) == g.next_uint32(g.state)
    return PyCapsule_New(bulk, "bulk_t", NULL) if same else None
