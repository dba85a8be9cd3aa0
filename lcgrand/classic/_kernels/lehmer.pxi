# A plain multiplicative LCG, for seeding the tables of the shuffled generators without constructing a stepper.
from libc.stdint cimport uint32_t, uint64_t


def lehmer_run(uint32_t a, uint32_t m, uint32_t x, Py_ssize_t n):
    """Return the next n values of x = a x mod m."""
    if m == 0:
        raise ValueError("m must not be 0")
    values = []
    for _ in range(n):
        x = <uint64_t>a * x % m
        values.append(x)
    return values
