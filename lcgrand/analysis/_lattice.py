"""Shortest vectors of an LCG's dual lattice: the integer s with s[0] + s[1] a + ... + s[t-1] a^(t-1) = 0 mod m."""

import math
from collections.abc import Iterator

Vector = list[int]


def _dot(u: Vector, v: Vector) -> int:
    return sum(x * y for x, y in zip(u, v))


class _Basis:
    """An LLL-reduced basis, with its Gram-Schmidt data kept in integers.

    H. Cohen, A Course in Computational Algebraic Number Theory, algorithm 2.6.7: d[i] is the Gram determinant of the
    first i rows, and mu[k][j] is lam[k][j] / d[j + 1].
    """

    def __init__(self, m: int) -> None:
        self.rows, self.d = [[m]], [1, m * m]
        self.lam: list[list[int]] = [[]]

    def extend(self, row: Vector) -> None:
        """Add a dimension, and a basis row that is non-zero in it, and reduce the basis again."""
        self.rows = [[*old, 0] for old in self.rows] + [row]
        new: list[int] = []
        self.lam.append(new)
        for j, other in enumerate(self.rows):
            u = _dot(row, other)
            for i in range(j):
                u = (self.d[i + 1] * u - new[i] * self.lam[j][i]) // self.d[i]
            (new if other is not row else self.d).append(u)
        k = len(self.rows) - 1
        while k < len(self.rows):
            self._shorten(k, k - 1)
            # Lovasz's condition fails, with delta = 0.99.
            if 100 * (self.d[k + 1] * self.d[k - 1] + self.lam[k][k - 1] ** 2) < 99 * self.d[k] ** 2:
                self._swap(k)
                k = max(k - 1, 1)
            else:
                for j in reversed(range(k - 1)):
                    self._shorten(k, j)
                k += 1

    def _shorten(self, k: int, j: int) -> None:
        """Subtract from row k the multiple of row j that leaves |mu[k][j]| <= 1/2 (size reduction)."""
        lam, d = self.lam, self.d[j + 1]
        if q := (2 * lam[k][j] + d) // (2 * d):
            self.rows[k] = [x - q * y for x, y in zip(self.rows[k], self.rows[j])]
            lam[k][: j + 1] = [x - q * y for x, y in zip(lam[k], [*lam[j], d])]

    def _swap(self, k: int) -> None:
        rows, lam, d = self.rows, self.lam, self.d
        pivot = lam[k][k - 1]
        rows[k - 1], rows[k] = rows[k], rows[k - 1]
        lam[k - 1], lam[k] = lam[k][: k - 1], [*lam[k - 1], pivot]
        swapped = (d[k - 1] * d[k + 1] + pivot * pivot) // d[k]
        for later in lam[k + 1 :]:
            old = later[k]
            later[k] = (d[k + 1] * later[k - 1] - pivot * old) // d[k]
            later[k - 1] = (swapped * old + pivot * later[k]) // d[k + 1]
        d[k] = swapped

    def shortest(self) -> Vector:
        """Return a shortest non-zero vector, by enumeration (Fincke and Pohst, 1985).

        Floating point is used only to prune the search, with a margin for rounding. Lengths are compared exactly.
        """
        best = min(self.rows, key=lambda row: _dot(row, row))
        radius, t = _dot(best, best), len(self.rows)
        lengths = [min(self.d[i + 1], 4 * radius * self.d[i]) / (self.d[i] * radius) for i in range(t)]
        mu = [[value / self.d[j + 1] for j, value in enumerate(row)] for row in self.lam]
        x = [0] * t

        def candidates(level: int, room: float) -> Iterator[Vector]:
            if level < 0:
                yield [sum(x[i] * self.rows[i][j] for i in range(t)) for j in range(t)]
                return
            centre = -sum(x[i] * mu[i][level] for i in range(level + 1, t))
            reach = math.sqrt(max(room, 0.0) / lengths[level])
            for x[level] in range(math.ceil(centre - reach), math.floor(centre + reach) + 1):
                yield from candidates(level - 1, room - lengths[level] * (x[level] - centre) ** 2)

        return min((vector for vector in candidates(t - 1, 1 + 1e-9) if any(vector)), key=lambda v: _dot(v, v))


def shortest_vectors(a: int, m: int, most: int) -> Iterator[Vector]:
    """Yield a shortest vector for each dimension from 2 to `most`, with its first non-zero entry positive."""
    basis = _Basis(m)
    for t in range(2, most + 1):
        basis.extend([-pow(a, t - 1, m), *[0] * (t - 2), 1])
        vector = basis.shortest()
        yield vector if next(filter(None, vector)) > 0 else [-entry for entry in vector]
