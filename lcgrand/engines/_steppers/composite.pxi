# Several generators that step together. docs/algorithms.md has both rules in plain Python. The first part has the
# largest modulus, m.
from cpython.mem cimport PyMem_Free, PyMem_Malloc

from lcgrand._core.primitives.intrinsics cimport wide_t
from lcgrand._core.primitives.modular cimport add_wide
from lcgrand._core.stepper cimport Stepper, stepper_t
from lcgrand._core.steppers.outputs cimport attach
from lcgrand.engines._steppers.composite_blocks cimport combined, difference_fill, sum_fill
from lcgrand.engines._steppers.composite_pair cimport choose_pair_functions


cdef wide_t sum_step(stepper_t* g) noexcept nogil:
    # x1 + x2 + ... modulo m.
    cdef wide_t total = g.parts[0].step(g.parts[0])
    cdef Py_ssize_t k
    for k in range(1, g.part_count):
        total = add_wide(&g.mod, total, g.parts[k].step(g.parts[k]))
    return total


cdef wide_t difference_step(stepper_t* g) noexcept nogil:
    # x1 - x2 + x3 - ... modulo m - 1, with 0 replaced by m - 1 (P. L'Ecuyer, Communications of the ACM 31, 1988).
    cdef wide_t z = g.parts[0].step(g.parts[0])
    cdef Py_ssize_t k
    for k in range(1, g.part_count):
        z = combined(g.mod.top, z, g.parts[k].step(g.parts[k]), k % 2)
    return z


cdef class CompositeStepper(Stepper):
    cdef stepper_t g
    cdef list parts

    def __cinit__(self, parts, moduli, bint subtracts):
        attach(self, &self.g, max(moduli))
        self.parts = list(parts)
        self.g.part_count = len(parts)
        self.g.parts = <stepper_t**>PyMem_Malloc(self.g.part_count * sizeof(stepper_t*))
        if self.g.parts == NULL:
            raise MemoryError
        first = moduli.index(max(moduli))
        for k, part in enumerate(self.parts[first:] + self.parts[:first]):
            self.g.parts[k] = (<Stepper?>part).c
        if subtracts:
            self.g.step, self.g.fill = difference_step, difference_fill
        else:
            self.g.step, self.g.fill = sum_step, sum_fill
            choose_pair_functions(&self.g)

    def __dealloc__(self):
        PyMem_Free(self.g.parts)

    def load(self, state):
        for part, part_state in zip(self.parts, state["parts"]):
            part.load(part_state)

    def dump(self):
        return {"parts": [part.dump() for part in self.parts]}
