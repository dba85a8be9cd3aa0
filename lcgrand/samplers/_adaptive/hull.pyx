"""Bounds a concave function from its values alone (W. R. Gilks, Bayesian Statistics 4, 1992).

A concave function lies above a chord between the chord's ends, and below it elsewhere. So the chords between
neighbouring points are a lower bound, the squeeze, and chords that are extended outwards make an envelope.

Extending a short chord magnifies the rounding errors of its ends. So each value is taken as an interval, and each point
gets the tightest line that any other point guarantees. docs/algorithms.md has the same method in plain Python.
"""
from cpython.mem cimport PyMem_Free, PyMem_Malloc
from libc.float cimport DBL_MAX
from libc.math cimport INFINITY, copysign, exp, expm1, fmax, fmin, isfinite, isinf, log1p, nextafter
from libc.string cimport memcpy

cdef double NOISE = 1e-3  # the error that is allowed in logpdf at its peak
cdef double FLAT = 1e-200  # a line that falls by less than this across a piece is level


cdef inline double drop_by(double fall) noexcept:
    # expm1(-fall). Where exp is as accurate, it is used because it is several times quicker.
    return -1.0 if fall > 40 else exp(-fall) - 1 if fall > 0.5 else expm1(-fall)


cdef inline double extent(double rate, double width, double drop) noexcept:
    # The integral of exp(-rate * t) from 0 to width, given drop = expm1(-rate * width).
    return -drop / rate if drop < -FLAT else width


cdef inline double area(double height, double rate, double width) noexcept:
    return exp(height) * extent(rate, width, drop_by(rate * width))


cdef piece_t line(double x, double height, double slope, double end) noexcept:
    # The piece from x to `end` of the line through (x, height).
    cdef piece_t p = piece_t(x, end, -INFINITY, abs(slope), 0.0, 0.0, 0.0)
    if end == x:
        return p
    cdef double rise = slope * (end - x)
    p.height, p.drop = height, drop_by(abs(rise))
    if rise > 0:
        p.start, p.stop, p.height = end, x, height + rise
    p.mass = INFINITY if p.height > 700 else exp(p.height) * extent(p.rate, abs(end - x), p.drop)
    return p


cdef double meeting(point_t a, point_t b) noexcept:
    # Where the line after a meets the line before b. Both are bounds, so any place would be valid. It errs towards the
    # steeper line's point, because that line may soar within one float.
    cdef double width = b.x - a.x, start = a.x, end = b.x, shortfall = b.most - b.before * width - a.most
    if abs(b.before) > abs(a.after):
        start, end, shortfall = b.x, a.x, a.most + a.after * width - b.most
    cdef double distance = fmin(fmax(shortfall / (a.after - b.before) * (1 - 1e-12), 0.0), width)
    cdef double x = start + copysign(distance, end - start)
    return min(max(nextafter(x, start) if abs(x - start) > distance else x, a.x), b.x)


cdef class Hull:
    """The envelope and the squeeze of some points. It never changes, so threads and samplers can share it."""

    def __init__(self, points, double low, double high):
        """Take finite pairs (x, y), in ascending order between the walls. Raise ValueError unless they are concave."""
        self.allocate(len(points))
        for i, (x, y) in enumerate(points):
            self.points[i].x, self.points[i].y = x, y
        self.walls[0], self.walls[1] = low, high
        self.bound_slopes()
        self.cover()

    def __dealloc__(self):
        PyMem_Free(self.points)

    @property
    def known(self):
        """The points, as lists [x, y]."""
        return [[self.points[i].x, self.points[i].y] for i in range(self.n)]

    @property
    def support(self):
        """The walls, outside which the density is zero."""
        return self.walls[0], self.walls[1]

    @property
    def mode(self):
        """The x of the highest point."""
        return self.points[self.best].x

    @property
    def sure_share(self):
        """The share of trials that the squeeze accepts."""
        return self.inner / self.outer

    cdef int allocate(self, Py_ssize_t n) except -1:
        self.points = <point_t*>PyMem_Malloc(n * sizeof(point_t) + 2 * (n + 1) * sizeof(piece_t))
        if self.points == NULL:
            raise MemoryError
        self.n, self.pieces = n, <piece_t*>(self.points + n)
        return 0

    cdef double error(self, double y) noexcept:
        # The error allowed in a value. It grows with the depth, since tails are often computed coarsely, as the
        # logarithm of a subnormal is. Values that are too large only guide the search, so they get more.
        return NOISE * (1 + (self.top - y)) + abs(y) * (2.0 ** -40 if too_large(self.top) else 2.0 ** -50)

    cdef double edge(self, Py_ssize_t i) noexcept:
        # The x of point i, where the walls count as points -1 and n. Gap i runs from edge(i - 1) to edge(i).
        return self.walls[0] if i < 0 else self.walls[1] if i == self.n else self.points[i].x

    cdef Hull including(self, double x, double y):
        # Returns the hull that also knows y = logpdf(x). A value that is not finite moves a wall in to x.
        cdef Py_ssize_t i = 0, added = 1 if isfinite(y) else 0
        while i < self.n and self.points[i].x < x:
            i += 1
        if not self.walls[0] < x < self.walls[1] or x == self.edge(i):
            return self
        if not added and 0 < i < self.n:
            fault = "concave" if y == -INFINITY else "a number, and must not overflow"
            raise ValueError(f"logpdf must be {fault}, but it is {y} at x = {x!r}, and finite on both sides")
        cdef Hull new = Hull.__new__(Hull)
        new.allocate(self.n + added)
        memcpy(new.points, self.points, i * sizeof(point_t))
        memcpy(new.points + i + added, self.points + i, (self.n - i) * sizeof(point_t))
        new.walls = self.walls
        if added:
            new.points[i].x, new.points[i].y = x, y
        else:
            new.walls[i > 0] = x
        new.bound_slopes()
        new.cover()
        return new

    cdef int bound_slopes(self) except -1:
        # Gives each point its two lines. If they cross the wrong way, the point lies below a chord of two others.
        cdef point_t* p = self.points
        cdef Py_ssize_t i, j
        cdef double error
        self.best = 0
        for i in range(self.n):
            if p[i].y > p[self.best].y:
                self.best = i
        self.top = p[self.best].y
        for i in range(self.n):
            error = self.error(p[i].y)
            p[i].least, p[i].most = p[i].y - self.top - error, p[i].y - self.top + error
        for i in range(self.n):
            p[i].before, p[i].after = -INFINITY, INFINITY
            for j in range(i):
                p[i].after = min(p[i].after, (p[i].most - p[j].least) / (p[i].x - p[j].x))
            for j in range(i + 1, self.n):
                p[i].before = max(p[i].before, (p[j].least - p[i].most) / (p[j].x - p[i].x))
            p[i].before, p[i].after = min(p[i].before, DBL_MAX), max(p[i].after, -DBL_MAX)
            if p[i].before > p[i].after:
                raise ValueError(
                    f"logpdf must be concave, but at x = {p[i].x!r} it lies below a chord. Use Density.from_logpdf for "
                    f"a density that is not log-concave. If the cause is a rounding error above {NOISE}, cancel "
                    "logpdf's large terms by algebra"
                )
        return 0

    cdef void cover(self) noexcept:
        # Covers each gap with a line from each of its ends.
        cdef point_t no_line = point_t(0.0, 0.0, 0.0, 0.0, -INFINITY, INFINITY), a, b
        cdef double margin = self.error(self.top), worst = -INFINITY, highest = -INFINITY, widest = 0.0
        cdef double width, crossing, under, excess, peak
        cdef piece_t* pair
        cdef Py_ssize_t i
        self.outer, self.inner, self.peak, self.loosest = 0.0, 0.0, -INFINITY, 0
        for i in range(self.n + 1):
            a, b = self.points[i - 1] if i else no_line, self.points[i] if i < self.n else no_line
            a.x, b.x = self.edge(i - 1), self.edge(i)
            width, pair, under = b.x - a.x, self.pieces + 2 * i, 0.0
            crossing = b.x if i and isinf(b.before) else a.x if i == 0 or isinf(a.after) else meeting(a, b)
            pair[0] = line(a.x, a.most + margin, a.after, crossing)
            pair[1] = line(b.x, b.most + margin, b.before, crossing)
            pair[0].running = self.outer + pair[0].mass
            pair[1].running = self.outer = pair[0].running + pair[1].mass
            if 0 < i < self.n:
                under = area(max(a.least, b.least) - margin, abs(b.least - a.least) / width, width)
            excess, peak = pair[0].mass + pair[1].mass - under, max(pair[0].height, pair[1].height)
            self.inner, self.peak = self.inner + under, max(self.peak, peak)
            # During the search, several gaps may have an infinite area, or even an infinite height.
            if excess > worst or (excess == worst and (peak > highest or (peak == highest and width > widest))):
                self.loosest, worst, highest, widest = i, excess, peak, width

    cdef double beyond(self, int side, double end) noexcept:
        # The area that the envelope would have between the lower (0) or the upper (1) wall and `end`.
        cdef point_t p = self.points[side * (self.n - 1)]
        cdef double slope = p.after if side else p.before, wall = self.walls[side]
        return line(wall, p.most + slope * (wall - p.x), slope, end).mass

    cdef double within(self, Py_ssize_t k, double share) noexcept:
        # The point of piece k that has this share of the piece's area on its left.
        cdef piece_t* p = self.pieces + k
        cdef double span = p.stop - p.start
        if span < 0:
            share = 1 - share
        if p.drop < -FLAT:
            return p.start + copysign(min(-log1p(share * p.drop) / p.rate, abs(span)), span)
        return p.start + share * span

    cdef trial_t trial(self, double u) noexcept:
        # Inverts the envelope's cdf at u, and gives both bounds there.
        cdef Py_ssize_t k = 0, count = 2 * self.n + 2, half
        cdef double target = u * self.outer
        while count > 1:
            half = count // 2
            k += half * (self.pieces[k + half - 1].running <= target)
            count -= half
        cdef piece_t* p = self.pieces + k
        cdef double x = self.within(k, min((target - (self.pieces[k - 1].running if k else 0.0)) / p.mass, 1.0))
        cdef trial_t t = trial_t(x, p.height - p.rate * abs(x - p.start), -INFINITY)
        cdef point_t a, b
        if 0 < k // 2 < self.n:
            a, b = self.points[k // 2 - 1], self.points[k // 2]
            t.squeeze = a.least * ((b.x - x) / (b.x - a.x)) + b.least * ((x - a.x) / (b.x - a.x))
            t.squeeze -= self.error(self.top)
        return t
