# Fills a block with a composite's values. Each part fills a block of its own, and the blocks are combined in vectors.
from libc.stdint cimport uint64_t

from lcgrand._core.primitives.intrinsics cimport wide_t
from lcgrand._core.primitives.modular cimport (POWER_64, add_narrow, add_wide, is_wide, modulus_t, wide_add, wide_if,
                                               wide_less, wide_sub)
from lcgrand._core.stepper cimport stepper_t
from lcgrand._core.steppers.joined cimport value_at
from lcgrand._core.types cimport BLOCK


cdef inline void sum_fill(stepper_t* g, uint64_t* lo, uint64_t* hi, Py_ssize_t n) noexcept nogil:
    cdef uint64_t part_lo[BLOCK]
    cdef uint64_t part_hi[BLOCK]
    cdef modulus_t mod = g.mod
    cdef stepper_t* part
    cdef wide_t total
    cdef Py_ssize_t i, k
    g.parts[0].fill(g.parts[0], lo, hi, n)  # the first has the largest modulus
    for k in range(1, g.part_count):
        part = g.parts[k]
        part.fill(part, part_lo, part_hi, n)
        if is_wide(&mod):
            for i in range(n):
                total = add_wide(&mod, wide_t(hi[i], lo[i]), value_at(is_wide(&part.mod), part_lo, part_hi, i))
                lo[i], hi[i] = total.lo, total.hi
        elif mod.kind == POWER_64:
            for i in range(n):
                lo[i] = (lo[i] + part_lo[i]) & mod.top.lo
        elif mod.bits < 63:
            for i in range(n):
                total.lo = lo[i] + part_lo[i] + ~mod.top.lo  # the sum less m
                lo[i] = total.lo + ((mod.top.lo + 1) & -(total.lo >> 63))
        else:
            for i in range(n):
                lo[i] = add_narrow(&mod, lo[i], part_lo[i])


cdef inline wide_t combined(wide_t top, wide_t z, wide_t y, bint subtracts) noexcept nogil:
    # Returns z - y or z + y modulo top, as a number from 1 to top. z and y are from 0 to top.
    y = y if subtracts else wide_sub(top, y)
    z = top if z.lo | z.hi == 0 else z
    return wide_add(wide_sub(z, y), wide_if(not wide_less(y, z), top))


cdef inline void difference_fill(stepper_t* g, uint64_t* lo, uint64_t* hi, Py_ssize_t n) noexcept nogil:
    cdef uint64_t part_lo[BLOCK]
    cdef uint64_t part_hi[BLOCK]
    cdef wide_t top = g.mod.top, z
    cdef bint wide = is_wide(&g.mod)
    cdef Py_ssize_t i, k
    g.parts[0].fill(g.parts[0], lo, hi, n)
    for k in range(1, g.part_count):
        g.parts[k].fill(g.parts[k], part_lo, part_hi, n)
        if g.mod.bits < 63:
            for i in range(n):  # z - 1 starts at -top - 1 or more, so it needs top added at most twice
                z.lo = lo[i] - 1 - (part_lo[i] if k % 2 else top.lo - part_lo[i])
                z.lo += top.lo & -(z.lo >> 63)
                lo[i] = z.lo + (top.lo & -(z.lo >> 63)) + 1
            continue
        for i in range(n):
            z = combined(top, value_at(wide, lo, hi, i), value_at(is_wide(&g.parts[k].mod), part_lo, part_hi, i), k % 2)
            lo[i] = z.lo
            if wide:
                hi[i] = z.hi
