# multivariate_normal. The factor and the product are by the same LAPACK and BLAS calls as in NumPy.
cimport numpy as cnp

from lcgrand._core.reading cimport empty, numeric_array, read_size, shape_t
from lcgrand._core.types cimport DOUBLES, stream_t
from lcgrand._dropin.fastpath cimport Call
from lcgrand._dropin.kernels.legacy.draws cimport legacy_normal_kernel

import numpy as np

from lcgrand._dropin.fastpath import RANDOM_STATE, Method


cdef void normals_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    legacy_normal_kernel(s, out, n)


cdef object factor_of(cov, check_valid, tol):
    # NumPy's factor of the covariance, or None if NumPy might warn or raise. The limit of 1e100 rules out overflow.
    if not np.abs(cov).max() < 1e100:
        return None
    try:
        _, values, vectors = np.linalg.svd(cov)
    except np.linalg.LinAlgError:
        return None
    if check_valid != "ignore" and not np.abs(np.dot(vectors.T * values, vectors) - cov).max() <= tol:
        return None
    return np.sqrt(values)[:, None] * vectors


def multivariate_normal(Call call not None, mean, cov, size=None, check_valid="warn", tol=1e-8):
    cdef shape_t shape
    mean, cov = numeric_array(mean, False), numeric_array(cov, False)
    if not (mean is not None and cov is not None and mean.ndim == 1 and mean.size and cov.shape == 2 * mean.shape
            and type(check_valid) is str and check_valid in ("warn", "raise", "ignore") and type(tol) is float
            and 0.0 <= tol <= 1.0 and read_size(size, &shape) and call.cached != NULL):
        return NotImplemented
    lengths = [shape.dims[axis] for axis in range(shape.ndim)] + [mean.size]
    factor = factor_of(cov, check_valid, tol) if read_size(lengths, &shape) else None
    if factor is None:
        return NotImplemented
    x = empty(&shape, cnp.NPY_DOUBLE)
    call.run(normals_kernel, NULL, DOUBLES, 4.0 * shape.count, cnp.PyArray_DATA(x), shape.count)
    out = empty(&shape, cnp.NPY_DOUBLE)
    np.dot(x.reshape(-1, mean.size), factor, out.reshape(-1, mean.size))
    out += mean
    return out


Method(RANDOM_STATE, "multivariate_normal", multivariate_normal, calls=("standard_normal",),
       probes=[([1, 2, 3], [[4, 1, 0], [1, 2, -1], [0, -1, 3]])])
