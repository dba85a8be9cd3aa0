from libc.stdint cimport uint64_t

from lcgrand._core.stepper cimport Stepper
from lcgrand._core.types cimport bitgen_t


# The public C layout of numpy.random.BitGenerator. It is declared here because NumPy's own .pxd also imports
# SeedlessSequence, a class that some NumPy releases lack.
cdef extern from *:
    """
    #include "numpy/random/bitgen.h"
    typedef struct {
        PyObject_HEAD
        PyObject *_seed_seq, *lock;
        bitgen_t _bitgen;
        PyObject *_ctypes, *_cffi, *capsule;
    } numpy_bit_generator_t;
    """
    ctypedef class numpy.random.bit_generator.BitGenerator [object numpy_bit_generator_t, check_size error]:
        cdef object _seed_seq
        cdef object lock
        cdef bitgen_t _bitgen


cdef class Bridge(BitGenerator):
    cdef readonly Stepper _stepper
    cdef readonly bint _allow_degenerate
    cdef public uint64_t _restarts  # see source_t
