# The normal on an interval.
# C. P. Robert, "Simulation of truncated normal variables", Statistics and Computing 5 (1995).

cdef enum proposal_kind:
    FROM_NORMAL
    FROM_HALF_NORMAL
    FROM_UNIFORM
    FROM_EXPONENTIAL

# An interval on one side of the mean is mirrored onto the right. A draw is a distance from the near bound, so a narrow
# interval far out loses no digits.
ctypedef struct interval_t:
    proposal_kind proposal
    double near, width    # in standard deviations
    double mean, excess   # of the exponential proposal: 1 / rate, and rate - near
    double origin, step   # in data units: the near bound, and a standard deviation away from it
    double low, high, loc


def prepare_intervals(cnp.ndarray bounds):
    """From rows (low, high, loc, scale). Each interval gets the proposal that rejects least for its cost."""
    cdef double* row = <double*>cnp.PyArray_DATA(bounds)
    cdef Py_ssize_t i, n = cnp.PyArray_SIZE(bounds) // 4
    table = np.zeros(n * sizeof(interval_t) // sizeof(double))
    cdef interval_t* t = <interval_t*>cnp.PyArray_DATA(<cnp.ndarray>table)
    for i in range(n):
        t.low, t.high, t.loc = row[0], row[1], row[2]
        t.origin, t.step = (t.high, -row[3]) if t.loc - t.low > t.high - t.loc else (t.low, row[3])
        t.near, t.width = (t.origin - t.loc) / t.step, (t.high - t.low) / row[3]
        t.excess = 2.0 / (math.hypot(t.near, 2.0) + math.fabs(t.near))
        t.mean = 1.0 / (math.fabs(t.near) + t.excess)
        if t.near < 0.0:
            t.proposal = FROM_UNIFORM if t.width < 1.5 else FROM_NORMAL
        elif t.width < 1.3 * t.mean:
            t.proposal = FROM_UNIFORM
        else:
            t.proposal = FROM_HALF_NORMAL if t.near < 0.4 else FROM_EXPONENTIAL
        t += 1
        row += 4
    return table


cdef inline double truncated_draw(stream_t* s, const interval_t* t) noexcept nogil:
    # An exponential above y is a uniform below e^-y, at half the cost.
    cdef double x, z
    while True:
        if t.proposal == FROM_EXPONENTIAL:
            z = ziggurat_draw(OWN_EXPONENTIAL, s) * t.mean
            if (2.0 * ziggurat_draw(OWN_EXPONENTIAL, s) >= (z - t.excess) * (z - t.excess)) & (z <= t.width):
                break
        elif t.proposal == FROM_UNIFORM:
            z = cut_uniform(s, take_word(s)) * t.width
            x = z * (z + 2.0 * t.near) if t.near >= 0.0 else (z + t.near) * (z + t.near)
            if 2.0 * ziggurat_draw(OWN_EXPONENTIAL, s) >= x:
                break
        else:
            z = ziggurat_draw(OWN_NORMAL, s)
            x = t.loc + t.step * (math.fabs(z) if t.proposal == FROM_HALF_NORMAL else z)
            if (x >= t.low) & (x <= t.high):
                return x
    return min(max(t.origin + t.step * z, t.low), t.high)


cdef void truncated_normal_kernel(stream_t* s, const plan_t* plan, void* output, Py_ssize_t n) noexcept nogil:
    # Rows with one value for each of the whole[0] intervals in table[0].
    cdef const interval_t* intervals = <const interval_t*>plan.table[0]
    cdef interval_t only = intervals[0]
    cdef Py_ssize_t count = plan.whole[0], i, j
    cdef double* out = <double*>output
    if count == 1:
        for i in range(n):
            s.ahead = n - i - 1
            out[i] = truncated_draw(s, &only)
        return
    for i in range(n):
        for j in range(count):
            s.ahead = (n - i) * count - j - 1
            out[i * count + j] = truncated_draw(s, intervals + j)


add_kernel("truncated_normal", truncated_normal_kernel, WORDS)
