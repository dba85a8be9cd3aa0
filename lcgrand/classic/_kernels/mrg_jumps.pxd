# Many steps at once of a linear recurrence on three earlier values, modulo m < 2^32. Any later value is a weighted sum
# of the present history, with weights that depend only on the number of steps.
from libc.stdint cimport int32_t, uint64_t

from lcgrand._core.primitives.elementary cimport TWO_52, mul_add
from lcgrand._core.primitives.intrinsics cimport LCGRAND_FMA, as_bits, wide_t
from lcgrand._core.primitives.modular cimport to_wide

ctypedef void (*step_history_t)(uint64_t* history) noexcept nogil


cdef enum:
    MRG_STRIDE = 128  # values made from one history

# The weights for 1 to MRG_STRIDE steps. The history is split into halves of 16 bits, so that their weighted sum is
# under 2^51 and is exact in a double. Rows 2k and 2k + 1 are for the low and the high half of history[k].
ctypedef struct mrg_stride_t:
    double weights[6][MRG_STRIDE]


cdef inline void prepare_mrg_stride(mrg_stride_t* stride, step_history_t step) noexcept nogil:
    cdef uint64_t history[3]
    cdef int i, row
    for row in range(6):
        history[0] = history[1] = history[2] = 0
        history[row // 2] = 65536 if row % 2 else 1
        for i in range(MRG_STRIDE):
            step(history)
            stride.weights[row][i] = history[2]


cdef inline void stride_history(const mrg_stride_t* stride, uint64_t m, uint64_t* history, uint64_t* out,
                                Py_ssize_t n) noexcept nogil:
    # Writes the next 3 <= n <= MRG_STRIDE values, in a loop that vectorises, and updates the history. In any rounding
    # mode the quotient is within 0.6 of the true one, and the rest is exact.
    cdef double halves[6]
    cdef double total, quotient
    cdef uint64_t rest
    cdef Py_ssize_t i, row
    for row in range(6):
        halves[row] = <int32_t>(history[row // 2] >> 16 * (row % 2) & 65535)
    for i in range(n):
        total = stride.weights[0][i] * halves[0]
        for row in range(1, 6):
            total = mul_add(LCGRAND_FMA, stride.weights[row][i], halves[row], total)
        quotient = <int32_t>mul_add(LCGRAND_FMA, total, 1.0 / m, 0.5)
        rest = as_bits(mul_add(LCGRAND_FMA, quotient, -<double>m, total + 1.5 * TWO_52)) - as_bits(1.5 * TWO_52)
        out[i] = rest + (m & -(rest >> 63))
    history[0], history[1], history[2] = out[n - 3], out[n - 2], out[n - 1]


cdef inline uint64_t weighted_sum(uint64_t m, const uint64_t* weights, const uint64_t* values) noexcept nogil:
    return (weights[0] * values[0] % m + weights[1] * values[1] % m + weights[2] * values[2] % m) % m


cdef inline int jump_history(step_history_t step, uint64_t m, uint64_t* history, steps) except -1:
    # Takes steps < 2^128, by repeated squaring of the step's matrix.
    cdef wide_t left = to_wide(steps)
    cdef uint64_t columns[3][3]
    cdef uint64_t rows[3][3]
    cdef int i, j
    for j in range(3):
        for i in range(3):
            columns[j][i] = i == j
        step(columns[j])
    while left.hi or left.lo:
        for i in range(3):
            for j in range(3):
                rows[i][j] = columns[j][i]
        if left.lo & 1:
            times_matrix(m, rows, history)
        for j in range(3):
            times_matrix(m, rows, columns[j])
        left = wide_t(left.hi >> 1, left.lo >> 1 | left.hi << 63)
    return 0


cdef inline void times_matrix(uint64_t m, uint64_t[3][3] rows, uint64_t* v) noexcept nogil:
    v[0], v[1], v[2] = weighted_sum(m, rows[0], v), weighted_sum(m, rows[1], v), weighted_sum(m, rows[2], v)
