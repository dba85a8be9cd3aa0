# The standard normal and exponential, by NumPy's ziggurats. _tables.pxi fills in their tables.
from libc.stdint cimport int32_t, uint32_t

from lcgrand._core.primitives.intrinsics cimport likely
from lcgrand._core.primitives.ziggurat cimport NUMPY_EXPONENTIAL, NUMPY_NORMAL, ziggurat_fill
from lcgrand._core.stream cimport available
from lcgrand._core.types cimport bitgen_t, stream_t
from lcgrand._dropin.kernels.shared.npyrandom cimport random_standard_exponential_f, random_standard_normal_f, reader_of


cdef inline void standard_normal_kernel(stream_t* s, void* out, Py_ssize_t n) noexcept nogil:
    ziggurat_fill(NUMPY_NORMAL, s, <double*>out, n)


cdef inline void standard_exponential_kernel(stream_t* s, void* out, Py_ssize_t n) noexcept nogil:
    ziggurat_fill(NUMPY_EXPONENTIAL, s, <double*>out, n)


# The float32 tables. They are defined in C because a .pxd cannot give a variable to the module that cimports it.
cdef extern from *:
    """
    typedef struct { float width; unsigned limit; } float_layer_t;
    static float_layer_t FLOAT_NORMAL[512], FLOAT_EXPONENTIAL[256];
    """
    ctypedef struct float_layer_t:
        float width
        uint32_t limit

    float_layer_t FLOAT_NORMAL[512]
    float_layer_t FLOAT_EXPONENTIAL[256]


cdef inline bint float_table_test(bint normal, uint32_t bits, float* x) noexcept nogil:
    # The top 23 bits are the value. The normal has 8 bits of layer and then the sign at the bottom. The exponential
    # skips one bit and then has 8 of layer.
    cdef const float_layer_t* layer = &FLOAT_NORMAL[bits & 511] if normal else &FLOAT_EXPONENTIAL[bits >> 1 & 255]
    x[0] = <int32_t>(bits >> 9) * layer.width
    return bits >> 9 < layer.limit


cdef inline void float_ziggurat_fill(bint normal, stream_t* s, float* out, Py_ssize_t n) noexcept nogil:
    cdef bitgen_t reader = reader_of(s)
    cdef const uint32_t* items
    cdef Py_ssize_t ready, i
    while n > 0:
        ready, i = available(s, n), 0
        items = s.block.uint32s + s.pos
        while i < ready and likely(float_table_test(normal, items[i], out + i)):
            i += 1
        s.pos += i
        if i < ready:
            s.needed = n - i - 1
            out[i] = random_standard_normal_f(&reader) if normal else random_standard_exponential_f(&reader)
            i += 1
        out += i
        n -= i
