# MRG32k3a, with the constants of P. L'Ecuyer, Operations Research 47 (1999). Its histories are kept oldest first.
from libc.stdint cimport uint64_t

from lcgrand._core.stepper cimport Stepper, region_t, stepper_t
from lcgrand._core.steppers.outputs cimport attach


cdef extern from *:
    const uint64_t MRG_M1 "4294967087ULL"
    const uint64_t MRG_M2 "4294944443ULL"

ctypedef struct mrg_t:
    stepper_t base
    uint64_t x[3]
    uint64_t y[3]


cdef void mrg_fill(stepper_t* base, uint64_t* lo, uint64_t* hi, Py_ssize_t n) noexcept nogil:
    # The moduli are constants, so the compiler turns each % into multiplies.
    cdef mrg_t* g = <mrg_t*>base
    cdef uint64_t x0 = g.x[0], x1 = g.x[1], x2 = g.x[2], y0 = g.y[0], y1 = g.y[1], y2 = g.y[2]
    cdef Py_ssize_t i
    for i in range(n):
        x0, x1, x2 = x1, x2, (1403580 * x1 + 810728 * (MRG_M1 - x0)) % MRG_M1
        y0, y1, y2 = y1, y2, (527612 * y2 + 1370589 * (MRG_M2 - y0)) % MRG_M2
        lo[i] = x2 - y2 + (MRG_M1 & -<uint64_t>(x2 <= y2))
    g.x[0], g.x[1], g.x[2], g.y[0], g.y[1], g.y[2] = x0, x1, x2, y0, y1, y2


cdef class MrgStepper(Stepper):
    cdef mrg_t g

    def __cinit__(self):
        attach(self, &self.g.base, MRG_M1 + 1)
        self.c.fill, self.c.state[0] = mrg_fill, region_t(&self.g.x[0], sizeof(self.g) - sizeof(stepper_t))

    def load(self, state):
        self.g.x, self.g.y = state["x"], state["y"]

    def dump(self):
        return {"x": self.g.x, "y": self.g.y}
