# A. J. Walker's alias method (ACM TOMS 3, 1977), with M. D. Vose's O(k) set-up (IEEE Trans. Software Eng. 17, 1991).

ctypedef struct column_t:
    double threshold
    int64_t alias

COLUMN = np.dtype([("threshold", np.float64), ("alias", np.int64)])


def alias_table(cnp.ndarray probabilities):
    """Column i gives i if the fraction of k*u is under its threshold, and its alias otherwise."""
    cdef const double* p = <const double*>cnp.PyArray_DATA(probabilities)
    cdef Py_ssize_t k = cnp.PyArray_SIZE(probabilities), heaviest = probabilities.argmax(), i, light, heavy
    table, order = np.empty(k, COLUMN), np.empty(k, np.intp)
    cdef column_t* columns = <column_t*>cnp.PyArray_DATA(<cnp.ndarray>table)
    cdef Py_ssize_t* work = <Py_ssize_t*>cnp.PyArray_DATA(<cnp.ndarray>order)
    cdef Py_ssize_t lights = 0, heavies = k  # light columns stack up from the front of `work`, heavy from the back
    cdef double left, gift, lost, lowered
    with nogil:
        for i in range(k):
            columns[i] = column_t(p[i] * k, i)
            if columns[i].threshold < 1.0:
                work[lights] = i
                lights += 1
            else:
                heavies -= 1
                work[heavies] = i
        while lights > 0 and heavies < k:
            heavy = work[heavies]
            heavies += 1
            # One heavy column may top up millions, so what rounding drops from it is carried along.
            left, lost = columns[heavy].threshold, 0.0
            while lights > 0 and left + lost >= 1.0:
                lights -= 1
                light = work[lights]
                columns[light].alias = heavy
                gift = 1.0 - columns[light].threshold
                lowered = left - gift
                lost += (left - lowered) - gift
                left = lowered
            columns[heavy].threshold = max(left + lost, 0.0)
            if columns[heavy].threshold < 1.0:
                work[lights] = heavy
                lights += 1
        # Light columns left over are short only by rounding. The heaviest takes that, so a zero stays impossible.
        for i in range(lights):
            columns[work[i]].alias = heaviest
        for i in range(k):
            columns[i].threshold = min(columns[i].threshold, 1.0)
    return table


cdef void alias_kernel(stream_t* s, const plan_t* plan, void* output, Py_ssize_t n) noexcept nogil:
    cdef const column_t* columns = <const column_t*>plan.table[0]
    cdef double k = plan.whole[0]
    cdef int64_t* out = <int64_t*>output
    cdef double fraction[BLOCK]
    cdef int32_t place[BLOCK]
    cdef int64_t own, alias
    cdef Py_ssize_t i, count
    while n > 0:
        count = min(n, BLOCK)
        take_uniforms(s, fraction, count)
        for i in range(count):
            place[i] = <int32_t>(fraction[i] * k)
            fraction[i] = fraction[i] * k - place[i]
        for i in range(count):  # non-negative doubles order as their bits do, and integers select without a branch
            own = place[i]
            alias = columns[own].alias
            out[i] = own if as_bits(fraction[i]) < as_bits(columns[own].threshold) else alias
        out += count
        n -= count


add_kernel("alias", alias_kernel, DOUBLES)
