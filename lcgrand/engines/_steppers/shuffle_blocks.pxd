# Fills a block with a shuffle's values. The source's values and the slots are made in vectors first.
from libc.stdint cimport uint32_t, uint64_t

from lcgrand._core.primitives.intrinsics cimport mul_add_64, unlikely, wide_t
from lcgrand._core.primitives.modular cimport POWER_128, is_wide
from lcgrand._core.stepper cimport stepper_t
from lcgrand._core.steppers.scaling cimport scale_block
from lcgrand._core.types cimport BLOCK, GROUP
from lcgrand.engines._steppers.shuffle_table cimport entry_t, pick, shuffle_t, slot_of


cdef inline bint spans_128(const shuffle_t* g) noexcept nogil:
    return g.span.kind == POWER_128 and g.span.shift == 0 and g.offset == 0


cdef inline uint64_t slot_of_128(uint64_t size, wide_t y) noexcept nogil:
    # The low word of y adds less than `size` to the product's middle word, so it hardly ever carries.
    cdef wide_t product = mul_add_64(size, y.hi, 0)
    if unlikely(product.lo > ~size):
        return product.hi + (mul_add_64(size, y.lo, 0).hi > ~product.lo)
    return product.hi


cdef inline void fill_slots(const shuffle_t* g, const uint64_t* lo, const uint64_t* hi, uint32_t* slots,
                            Py_ssize_t n) noexcept nogil:
    cdef shuffle_t copied = g[0]  # a local copy, so that the compiler knows the stores below leave it alone
    cdef uint64_t lowered[BLOCK]
    cdef Py_ssize_t i
    if spans_128(&copied):
        for i in range(n):
            slots[i] = slot_of_128(copied.size, wide_t(hi[i], lo[i]))
    elif is_wide(&copied.span):
        for i in range(n):
            slots[i] = slot_of(&copied, wide_t(hi[i], lo[i]))
    elif copied.offset:
        for i in range(n):
            lowered[i] = min(lo[i] - copied.offset, copied.span.top.lo)
        scale_block(&copied.span, copied.size, copied.size_bits, lowered, slots, n)
    else:
        scale_block(&copied.span, copied.size, copied.size_bits, lo, slots, n)


cdef inline void exchange(wide_t* entry, bint wide, uint64_t* lo, uint64_t* hi, Py_ssize_t i) noexcept nogil:
    entry.lo, lo[i] = lo[i], entry.lo
    if wide:
        entry.hi, hi[i] = hi[i], entry.hi


cdef inline void shuffle_by_output(stepper_t* base, uint64_t* lo, uint64_t* hi, Py_ssize_t n) noexcept nogil:
    cdef shuffle_t* g = <shuffle_t*>base
    cdef uint32_t slots[BLOCK]
    cdef entry_t* table = g.table
    cdef entry_t* entry
    cdef entry_t last = g.last
    cdef wide_t x
    cdef Py_ssize_t i
    g.source.fill(g.source, lo, hi, n)
    fill_slots(g, lo, hi, slots, n)
    if is_wide(&base.mod):
        for i in range(n):
            x = pick(&last, wide_t(hi[i], lo[i]), table + slots[i])
            lo[i], hi[i] = x.lo, x.hi
    else:
        for i in range(n):  # as `pick`, but for values of one word
            entry = last.picks
            last.x.lo, last.picks = entry.x.lo, entry.picks
            entry.x.lo, entry.picks, lo[i] = lo[i], table + slots[i], last.x.lo
    g.last = last


cdef inline void shuffle_by_index(stepper_t* base, uint64_t* lo, uint64_t* hi, Py_ssize_t n) noexcept nogil:
    cdef shuffle_t* g = <shuffle_t*>base
    cdef uint64_t index_lo[BLOCK]
    cdef uint64_t index_hi[BLOCK]
    cdef uint32_t slots[BLOCK]
    cdef entry_t* table = g.table
    cdef entry_t* entries[2 * GROUP]
    cdef bint wide = is_wide(&base.mod)
    cdef Py_ssize_t grouped = 0 if wide else n - n % (2 * GROUP), i = 0, k
    g.source.fill(g.source, lo, hi, n)
    g.index.fill(g.index, index_lo, index_hi, n)
    fill_slots(g, index_lo, index_hi, slots, n)
    while i < grouped:  # see GROUP
        for k in range(2 * GROUP):
            entries[k] = table + slots[i + k]
        for k in range(2 * GROUP):
            exchange(&entries[k].x, False, lo, hi, i + k)
        i += 2 * GROUP
    for i in range(grouped, n):
        exchange(&table[slots[i]].x, wide, lo, hi, i)
