# Trials under an envelope of strips; samplers/_density.py builds it.
#
# One uniform picks a column of an alias table and one of its two pieces, and what is left of the uniform places the
# point in that piece. A piece of a strip's body is accepted at once. A piece of its cap takes a second uniform for the
# height, and is listed for the caller to judge.

ctypedef struct strip_piece_t:
    double start  # of the piece within its column
    double left, slope
    int64_t cap   # the strip's number, or -1 for a body

ctypedef struct doubt_t:
    int64_t place, strip
    double height

STRIP_PIECE = np.dtype([("start", np.float64), ("left", np.float64), ("slope", np.float64), ("cap", np.int64)])
DOUBT = np.dtype([("place", np.int64), ("strip", np.int64), ("height", np.float64)])


cdef void strips_kernel(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    # table[0] has two pieces for each of whole[0] columns. table[1] is the list, and table[2] its length. The plan is
    # good for one run.
    cdef const strip_piece_t* pieces = <const strip_piece_t*>plan.table[0]
    cdef const strip_piece_t* piece
    cdef int64_t* listed = <int64_t*>plan.table[2]
    cdef double columns = plan.whole[0], fraction
    cdef Py_ssize_t i, column
    for i in range(n):
        s.ahead = n - i - 1
        fraction = take_uniform(s) * columns
        column = <Py_ssize_t>fraction
        fraction -= column
        piece = pieces + 2 * column + (fraction >= pieces[2 * column + 1].start)
        (<double*>out)[i] = piece.left + piece.slope * (fraction - piece.start)
        if unlikely(piece.cap >= 0):
            (<doubt_t*>plan.table[1])[listed[0]] = doubt_t(i, piece.cap, take_uniform(s))
            listed[0] += 1


add_kernel("strips", strips_kernel, DOUBLES)
