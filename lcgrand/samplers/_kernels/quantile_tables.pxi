# Quantile functions of folded probabilities that are given piece by piece. A guide table finds the piece.
from libc.stdint cimport int32_t

from lcgrand._core.arrays cimport data_of, doubles_of
from lcgrand._core.plan cimport new_map
from lcgrand._core.primitives.elementary cimport choose
from lcgrand._core.primitives.intrinsics cimport unlikely
from lcgrand._core.primitives.quantile cimport lower_mass

import numpy as np

cdef enum:
    PIECE_CELLS = 8192  # the guide divides [0, 1) into this many equal cells
    PIECE_BATCH = 64    # values that are worked on together

ctypedef struct pieces_t:
    const double* starts  # the probability at which each piece starts, and then infinity
    const int32_t* guide  # the piece that holds the start of each cell
    const double* rows    # eight numbers for each piece
    double total


cdef object new_pieces(void (*apply)(const void*, double*, Py_ssize_t) noexcept nogil, starts, rows, double total):
    starts = np.append(starts, np.inf)
    cells = np.append(np.arange(PIECE_CELLS + 1) / <double>PIECE_CELLS, np.inf)
    guide = np.searchsorted(starts[1:], cells).astype(np.int32)
    cdef pieces_t params = pieces_t(doubles_of(starts, 2, False), <int32_t*>data_of(guide, np.int32, 1, False),
                                    doubles_of(rows, 8 * (len(starts) - 1), False), total)
    return new_map(apply, &params, sizeof(params), (starts, guide, rows))


cdef inline double clamped(double x, double least, double most) noexcept nogil:
    x = x if x > least else least  # NaN becomes `least`
    return x if x < most else most


cdef inline void find_cells(const pieces_t* p, double* t, int32_t* cells, Py_ssize_t n) noexcept nogil:
    # Replaces folded probabilities by values of the table's cdf, and writes the guide's cell for each.
    cdef Py_ssize_t i
    for i in range(n):
        t[i] = lower_mass(t[i]) * p.total
        cells[i] = <int32_t>(clamped(t[i], 0.0, 1.0) * PIECE_CELLS)


cdef inline Py_ssize_t piece_of(const pieces_t* p, Py_ssize_t cell, double u) noexcept nogil:
    # Returns the last piece that starts below u, or 0. Pieces crowd into a tail's cell, so a cell is bisected.
    cdef Py_ssize_t first = p.guide[cell], last = p.guide[cell + 1], middle
    while unlikely(last - first > 1):
        middle = (first + last + 1) >> 1
        if p.starts[middle] < u:
            first = middle
        else:
            last = middle - 1
    return first + (p.starts[first + 1] < u)


cdef void quintics_map(const void* params, double* x, Py_ssize_t n) noexcept nogil:
    # The position in a piece is rounded to a multiple of 2^-44. One such step raises the polynomial by more than its
    # rounding error, so the result never falls as u rises.
    cdef pieces_t p = (<const pieces_t*>params)[0]
    cdef int32_t cells[PIECE_BATCH]
    cdef const double* rows[PIECE_BATCH]
    cdef double position[PIECE_BATCH]
    cdef const double* row
    cdef double s
    cdef Py_ssize_t i, piece, count
    while n > 0:
        count = min(n, PIECE_BATCH)
        find_cells(&p, x, cells, count)
        for i in range(count):
            piece = piece_of(&p, cells[i], x[i])
            rows[i] = p.rows + 8 * piece
            position[i] = (x[i] - p.starts[piece]) * rows[i][0]
        for i in range(count):
            position[i] = (clamped(position[i], 0.0, 1.0) + 256.0) - 256.0
        for i in range(count):
            row, s = rows[i], position[i]
            s *= row[3] + s * (row[4] + s * (row[5] + s * (row[6] + s * row[7])))
            x[i] = min(row[1] + (row[2] - row[1]) * s, row[2])
        x += count
        n -= count


def quintics(starts, rows):
    """A quantile function that is a polynomial in each piece, of a position s that runs from 0 to 1 across the piece.

    A row holds 1 / the piece's mass, its least and its greatest value, and the coefficients of s to s^5 in a polynomial
    that rises from 0 to 1 between those values.
    """
    return new_pieces(quintics_map, starts, rows, 1.0)


cdef void inverse_quartics_map(const void* params, double* x, Py_ssize_t n) noexcept nogil:
    # Solves for the position t in each piece by Newton's method, with bisection wherever a step would leave the
    # bracket. A batch steps together, so that the loop vectorises, and a value that has converged stays as it is.
    # Seeded streams depend on the order of this arithmetic.
    cdef pieces_t p = (<const pieces_t*>params)[0]
    cdef int32_t cells[PIECE_BATCH]
    cdef double c[8][PIECE_BATCH]
    cdef double wanted[PIECE_BATCH]
    cdef double third[PIECE_BATCH]
    cdef double t[PIECE_BATCH]
    cdef double low[PIECE_BATCH]
    cdef double high[PIECE_BATCH]
    cdef double excess[PIECE_BATCH]
    cdef double s, step
    cdef Py_ssize_t i, k, piece, count, going
    while n > 0:
        count = min(n, PIECE_BATCH)
        find_cells(&p, x, cells, count)
        for i in range(count):
            piece = piece_of(&p, cells[i], x[i])
            wanted[i] = x[i] - p.starts[piece]
            for k in range(8):
                c[k][i] = p.rows[8 * piece + k]
        for i in range(count):
            wanted[i] = clamped(wanted[i], 0.0, c[5][i])
            t[i] = choose(c[5][i] > 0.0, 4.0 * wanted[i] / c[5][i], 0.0)
            low[i], high[i], third[i] = 0.0, 4.0, c[2][i] / 3.0
            # x now holds the error in the mass that is no more than rounding, in u itself or in the polynomial.
            x[i] = x[i] / 9007199254740992.0 + wanted[i] / 1125899906842624.0
        for _ in range(60):  # enough for bisection alone to reach the last bit
            going = 0
            for i in range(count):
                s = t[i]
                excess[i] = s * (c[0][i] + s * (c[1][i] / 2.0 + s * (
                    third[i] + s * (c[3][i] / 4.0 + s * c[4][i] / 5.0)))) - wanted[i]
                going += abs(excess[i]) > x[i]
            if not going:
                break
            for i in range(count):
                s = t[i]
                low[i], high[i] = choose(excess[i] < 0.0, s, low[i]), choose(excess[i] > 0.0, s, high[i])
                step = s - excess[i] / (c[0][i] + s * (c[1][i] + s * (c[2][i] + s * (c[3][i] + s * c[4][i]))))
                step = choose((step > low[i]) & (step < high[i]), step, (low[i] + high[i]) / 2.0)
                t[i] = choose(abs(excess[i]) > x[i], step, s)
        for i in range(count):
            x[i] = min(c[6][i] + (c[7][i] - c[6][i]) * (t[i] / 4.0), c[7][i])
        x += count
        n -= count


def inverse_quartics(below, rows):
    """The quantile function of a density that is a quartic in each piece, of a position t that runs from 0 to 4.

    `below` is the cdf at the pieces' edges. A row holds the coefficients of 1 to t^4, the piece's mass, and its ends.
    """
    return new_pieces(inverse_quartics_map, below[:len(below) - 1], rows, below[len(below) - 1])
