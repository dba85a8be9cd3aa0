# Table shuffles, which docs/algorithms.md has in plain Python. A table holds values from a source generator. A step
#   1. picks a slot, by scaling a value y to the table's size;
#   2. outputs the value in that slot; and
#   3. refills the slot from the source.
# In Bays and Durham's shuffle, y is the last output. In MacLaren and Marsaglia's, it comes from a second generator.
from cpython.mem cimport PyMem_Free, PyMem_Malloc
from libc.stdint cimport uint64_t

from lcgrand._core.primitives.intrinsics cimport wide_t
from lcgrand._core.primitives.modular cimport from_wide, prepare_modulus, to_wide
from lcgrand._core.stepper cimport Stepper, region_t, stepper_t
from lcgrand._core.steppers.outputs cimport attach
from lcgrand.engines._steppers.shuffle_blocks cimport shuffle_by_index, shuffle_by_output
from lcgrand.engines._steppers.shuffle_default cimport choose_default_functions
from lcgrand.engines._steppers.shuffle_table cimport entry_t, shuffle_t, slot_of


cdef wide_t bays_durham_step(stepper_t* base) noexcept nogil:
    cdef shuffle_t* g = <shuffle_t*>base
    cdef entry_t* slot = g.last.picks           # 1
    g.last = slot[0]                            # 2
    slot.x = g.source.step(g.source)            # 3
    slot.picks = g.table + slot_of(g, slot.x)   # step 1 in advance, for when this value is the last output
    return g.last.x


cdef wide_t maclaren_marsaglia_step(stepper_t* base) noexcept nogil:
    cdef shuffle_t* g = <shuffle_t*>base
    cdef entry_t* slot = g.table + slot_of(g, g.index.step(g.index))  # 1
    cdef wide_t x = slot.x                                            # 2
    slot.x = g.source.step(g.source)                                  # 3
    return x


cdef void link_table(stepper_t* base) noexcept nogil:
    # Sets every `picks` from the values, for Bays and Durham's shuffle.
    cdef shuffle_t* g = <shuffle_t*>base
    cdef uint64_t j
    if g.index == NULL:
        for j in range(g.size):
            g.table[j].picks = g.table + slot_of(g, g.table[j].x)
        g.last.picks = g.table + slot_of(g, g.last.x)


cdef class ShuffleStepper(Stepper):
    cdef shuffle_t g
    cdef dict parts

    def __cinit__(self, dict parts, m, size, span, offset):
        attach(self, &self.g.base, m)
        self.parts = parts
        self.g.source = (<Stepper?>parts["source"]).c
        if "index" in parts:
            self.g.index = (<Stepper?>parts["index"]).c
        if span + offset <= (self.g.source if self.g.index == NULL else self.g.index).mod.top.lo:
            raise ValueError("a shuffle's span must cover the values that pick its slots")
        self.g.parts[0], self.g.parts[1] = self.g.source, self.g.index
        self.c.parts, self.c.part_count, self.g.size_bits = self.g.parts, len(parts), size.bit_length()
        self.g.span, self.g.size, self.g.offset = prepare_modulus(span), size, offset
        self.g.table = <entry_t*>PyMem_Malloc(self.g.size * sizeof(entry_t))
        if self.g.table == NULL:
            raise MemoryError
        self.c.state[0] = region_t(self.g.table, self.g.size * sizeof(entry_t))
        self.c.state[1] = region_t(&self.g.last, sizeof(entry_t))
        self.c.relink = link_table
        if self.g.index == NULL:
            self.c.step, self.c.fill = bays_durham_step, shuffle_by_output
            choose_default_functions(&self.g)
        else:
            self.c.step, self.c.fill = maclaren_marsaglia_step, shuffle_by_index

    def __dealloc__(self):
        PyMem_Free(self.g.table)

    def load(self, state):
        cdef uint64_t j
        for name, part in self.parts.items():
            part.load(state[name])
        for j in range(self.g.size):
            self.g.table[j].x = to_wide(state["table"][j])
        self.g.last.x = to_wide(state.get("last", 0))
        link_table(self.c)

    def dump(self):
        state = {name: part.dump() for name, part in self.parts.items()}
        state["table"] = [from_wide(self.g.table[j].x) for j in range(self.g.size)]
        if self.g.index == NULL:
            state["last"] = from_wide(self.g.last.x)
        return state
