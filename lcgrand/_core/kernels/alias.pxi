# A. J. Walker's alias method (ACM TOMS 3, 1977), with M. D. Vose's O(k) set-up (IEEE Trans. Software Eng. 17, 1991).
#
# The outcomes are padded with zero weights to 2^bits columns. The top bits of a word pick a column, and the rest are
# compared with its threshold. A uniform would not do: a narrow engine's has no bits left for that, and every rare
# outcome would be rounded up. A column is one word too: the threshold on top, and the alias in the lowest bits.


cdef void pour_levels(double* level, uint64_t* alias, Py_ssize_t* work, Py_ssize_t k,
                      Py_ssize_t heaviest) noexcept nogil:
    # Tops up each column whose level is under 1 from one that is over. The light stack up from the front of `work`,
    # and the heavy from its back.
    cdef Py_ssize_t i, light, heavy, lights = 0, heavies = k
    cdef double left, gift, lost, lowered
    for i in range(k):
        if level[i] < 1.0:
            work[lights] = i
            lights += 1
        else:
            heavies -= 1
            work[heavies] = i
    while lights > 0 and heavies < k:
        heavy = work[heavies]
        heavies += 1
        # One heavy column may top up millions, so what rounding drops from it is carried along.
        left, lost = level[heavy], 0.0
        while lights > 0 and left + lost >= 1.0:
            lights -= 1
            light = work[lights]
            alias[light], gift = heavy, 1.0 - level[light]
            lowered = left - gift
            lost += (left - lowered) - gift
            left = lowered
        level[heavy] = max(left + lost, 0.0)
        if level[heavy] < 1.0:
            work[lights] = heavy
            lights += 1
    # Light columns left over are short only by rounding. The heaviest takes that, so a zero stays impossible.
    for i in range(lights):
        alias[work[i]] = heaviest


def alias_table(cnp.ndarray probabilities):
    """Returns (columns, bits)."""
    cdef int bits = max(1, (len(probabilities) - 1).bit_length())
    cdef Py_ssize_t k = <Py_ssize_t>1 << bits, heaviest = probabilities.argmax(), i
    table, order, levels = np.empty(k, np.uint64), np.empty(k, np.intp), np.zeros(k)
    np.multiply(probabilities, k, out=levels[:len(probabilities)])
    cdef uint64_t* columns = <uint64_t*>cnp.PyArray_DATA(<cnp.ndarray>table)
    cdef Py_ssize_t* work = <Py_ssize_t*>cnp.PyArray_DATA(<cnp.ndarray>order)
    cdef double* level = <double*>cnp.PyArray_DATA(<cnp.ndarray>levels)
    cdef double steps = math.ldexp(1.0, 64 - bits), threshold  # the values that the rest of a word can take
    with nogil:
        pour_levels(level, columns, work, k, heaviest)
        for i in range(k):
            threshold = math.rint(level[i] * steps)
            columns[i] = columns[i] | <uint64_t>threshold << bits if threshold < steps else <uint64_t>i
    return table, bits


cdef inline uint64_t alias_outcome(const uint64_t* columns, int bits, uint64_t word) noexcept nogil:
    # By a mask, since the choice is a coin toss and compilers would branch on it.
    cdef uint64_t low = (<uint64_t>1 << bits) - 1, own = word >> (64 - bits), column = columns[own]
    return own ^ (own ^ column) & low & -<uint64_t>((word << bits | low) >= column)


cdef void alias_kernel(stream_t* s, const plan_t* plan, void* output, Py_ssize_t n) noexcept nogil:
    cdef const uint64_t* columns = <const uint64_t*>plan.table[0]
    cdef int bits = plan.whole[0]
    cdef uint64_t* out = <uint64_t*>output
    cdef const uint64_t* words
    cdef Py_ssize_t i, count
    while n > 0:
        count = available(s, n)
        words = s.block.words + s.pos
        s.pos += count
        for i in range(count):
            out[i] = alias_outcome(columns, bits, words[i])
        out += count
        n -= count


add_kernel("alias", alias_kernel, WORDS)
