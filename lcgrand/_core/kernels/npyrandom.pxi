# NumPy's own C functions, from the static library in its wheel. Only Generator uses them, never a sampler.
#
# The "direct" kernels are plain loops over them. They serve the engines whose doubles cannot be cut from their
# words, where drawing words ahead would change the stream, and the cases in which pow() takes nearly all the time.

cdef extern from "numpy/random/distributions.h" nogil:
    double random_standard_normal(bitgen_t* bitgen)
    double random_standard_exponential(bitgen_t* bitgen)
    double random_standard_gamma(bitgen_t* bitgen, double shape)
    double random_beta(bitgen_t* bitgen, double a, double b)
    double random_standard_t(bitgen_t* bitgen, double df)
    double random_loggam(double x)
    float random_standard_normal_f(bitgen_t* bitgen)
    float random_standard_exponential_f(bitgen_t* bitgen)
    float random_standard_gamma_f(bitgen_t* bitgen, float shape)
    void random_standard_normal_fill(bitgen_t* bitgen, Py_ssize_t n, double* out)
    void random_standard_exponential_fill(bitgen_t* bitgen, Py_ssize_t n, double* out)
    void random_standard_exponential_inv_fill(bitgen_t* bitgen, Py_ssize_t n, double* out)
    void random_standard_exponential_inv_fill_f(bitgen_t* bitgen, Py_ssize_t n, float* out)


cdef void direct_normal(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    random_standard_normal_fill(s.unbuffered, n, <double*>out)


cdef void direct_exponential(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    random_standard_exponential_fill(s.unbuffered, n, <double*>out)


cdef void direct_inverse_exponential(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    if plan.stride == sizeof(double):
        random_standard_exponential_inv_fill(s.unbuffered, n, <double*>out)
    else:
        random_standard_exponential_inv_fill_f(s.unbuffered, n, <float*>out)


cdef void direct_gamma(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    if plan.stride == sizeof(double):
        for i in range(n):
            (<double*>out)[i] = random_standard_gamma(s.unbuffered, plan.real[0])
    else:
        for i in range(n):
            (<float*>out)[i] = random_standard_gamma_f(s.unbuffered, <float>plan.real[0])


cdef void direct_beta(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        (<double*>out)[i] = random_beta(s.unbuffered, plan.real[0], plan.real[1])


cdef void direct_student_t(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        (<double*>out)[i] = random_standard_t(s.unbuffered, plan.real[0])


add_kernel("direct_normal", direct_normal, UNBUFFERED)
add_kernel("direct_exponential", direct_exponential, UNBUFFERED)
add_kernel("direct_inverse_exponential", direct_inverse_exponential, UNBUFFERED)
add_kernel("direct_gamma", direct_gamma, UNBUFFERED)
add_kernel("direct_beta", direct_beta, UNBUFFERED)
add_kernel("direct_student_t", direct_student_t, UNBUFFERED)
