# The sum of several steppers, modulo the largest of their moduli.
from cpython.mem cimport PyMem_Free, PyMem_Malloc
from libc.stdint cimport uint32_t, uint64_t

from lcgrand._core.primitives.elementary cimport scalar_unit_53
from lcgrand._core.primitives.intrinsics cimport wide_t
from lcgrand._core.primitives.modular cimport ODD_64, POWER_64, add_narrow, add_wide, is_wide, modulus_t, montgomery
from lcgrand._core.stepper cimport Stepper, stepper_t
from lcgrand._core.steppers.joined cimport value_at
from lcgrand._core.steppers.jumps cimport is_lcg_of, lcg_t
from lcgrand._core.steppers.outputs cimport attach, use_own_outputs
from lcgrand._core.types cimport BLOCK


cdef void composite_fill(stepper_t* g, uint64_t* lo, uint64_t* hi, Py_ssize_t n) noexcept nogil:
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


cdef wide_t composite_step(stepper_t* g) noexcept nogil:
    cdef wide_t total = g.parts[0].step(g.parts[0])
    cdef Py_ssize_t k
    for k in range(1, g.part_count):
        total = add_wide(&g.mod, total, g.parts[k].step(g.parts[k]))
    return total


# The rest is a quicker path for a pair of LCGs like the default's, which is faster stepped directly than from a block.
# They are one modulo 2^64, and a multiplicative one with a large odd modulus.
cdef bint is_default_pair(const stepper_t* g) noexcept:
    return (g.part_count == 2 and g.mod.bits == 64 and is_lcg_of(POWER_64, g.parts[0])
            and is_lcg_of(ODD_64, g.parts[1]) and (<lcg_t*>g.parts[1]).jumps[0].c.lo == 0)


cdef inline lcg_t* lcg_part(void* g, int k) noexcept nogil:
    return <lcg_t*>(<stepper_t*>g).parts[k]


cdef inline uint64_t first_after(const lcg_t* first, int steps, uint64_t x) noexcept nogil:
    return first.jumps[steps - 1].a.lo * x + first.jumps[steps - 1].c.lo


cdef inline uint64_t second_after(const lcg_t* second, const modulus_t* mod, int steps, uint64_t y) noexcept nogil:
    return montgomery(mod, second.jumps[steps - 1].montgomery_a, second.jumps[steps - 1].montgomery_q, y)


cdef inline wide_t pair_step(stepper_t* g) noexcept nogil:
    cdef lcg_t* first = lcg_part(g, 0)
    cdef lcg_t* second = lcg_part(g, 1)
    cdef uint64_t x = first_after(first, 1, first.x.lo), y = second_after(second, &second.base.mod, 1, second.x.lo)
    first.x.lo, second.x.lo = x, y
    return wide_t(0, x + y)


cdef void pair_fill(stepper_t* g, uint64_t* lo, uint64_t* hi, Py_ssize_t n) noexcept nogil:
    # Steps both parts and adds them in one pass. Eight values jump from each state, so their multiplies overlap.
    cdef lcg_t* first = lcg_part(g, 0)
    cdef lcg_t* second = lcg_part(g, 1)
    cdef modulus_t mod = second.base.mod
    cdef uint64_t x = first.x.lo, y = second.x.lo
    cdef Py_ssize_t i
    cdef int k
    for i in range(0, n - 7, 8):
        for k in range(7):
            lo[i + k] = first_after(first, k + 1, x) + second_after(second, &mod, k + 1, y)
        x, y = first_after(first, 8, x), second_after(second, &mod, 8, y)
        lo[i + 7] = x + y
    first.x.lo, second.x.lo = x, y
    for i in range(n & ~7, n):
        lo[i] = pair_step(g).lo


cdef uint64_t pair_uint64(void* g) noexcept nogil:
    # Both steps jump from the state, so the second does not wait for the first.
    cdef lcg_t* first = lcg_part(g, 0)
    cdef lcg_t* second = lcg_part(g, 1)
    cdef const modulus_t* mod = &second.base.mod
    cdef uint64_t top = first_after(first, 1, first.x.lo) + second_after(second, mod, 1, second.x.lo)
    cdef uint64_t x = first_after(first, 2, first.x.lo), y = second_after(second, mod, 2, second.x.lo)
    first.x.lo, second.x.lo = x, y
    return top >> 32 << 32 | (x + y) >> 32


cdef uint32_t pair_uint32(void* g) noexcept nogil:
    return pair_step(<stepper_t*>g).lo >> 32


cdef double pair_double(void* g) noexcept nogil:
    return scalar_unit_53(pair_step(<stepper_t*>g).lo)


cdef class CompositeStepper(Stepper):
    cdef stepper_t g
    cdef list parts

    def __cinit__(self, parts, moduli):
        attach(self, &self.g, max(moduli))
        self.g.fill, self.g.step = composite_fill, composite_step
        self.parts = list(parts)
        self.g.part_count = len(parts)
        self.g.parts = <stepper_t**>PyMem_Malloc(self.g.part_count * sizeof(stepper_t*))
        if self.g.parts == NULL:
            raise MemoryError
        first = moduli.index(max(moduli))
        for k, part in enumerate(self.parts[first:] + self.parts[:first]):
            self.g.parts[k] = (<Stepper?>part).c
        self.g.source.low_bits_repeat = all([(<Stepper>part).c.source.low_bits_repeat for part in self.parts])
        if is_default_pair(&self.g):
            self.g.fill, self.g.step = pair_fill, pair_step
            use_own_outputs(&self.g, pair_uint64, pair_uint32, pair_double)

    def __dealloc__(self):
        PyMem_Free(self.g.parts)

    def load(self, state):
        for part, part_state in zip(self.parts, state["parts"]):
            part.load(part_state)

    def dump(self):
        return {"parts": [part.dump() for part in self.parts]}
