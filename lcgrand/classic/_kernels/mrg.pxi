# MRG32k3a, with the constants of P. L'Ecuyer, Operations Research 47 (1999). Its histories are kept oldest first.
from libc.stdint cimport uint64_t

from lcgrand._core.primitives.intrinsics cimport wide_t
from lcgrand._core.stepper cimport Stepper, region_t, stepper_t
from lcgrand._core.steppers.outputs cimport attach
from lcgrand.classic._kernels.mrg_jumps cimport (MRG_STRIDE, jump_history, mrg_stride_t, prepare_mrg_stride,
                                                 stride_history)


cdef extern from *:
    const uint64_t MRG_M1 "4294967087ULL"
    const uint64_t MRG_M2 "4294944443ULL"

ctypedef struct mrg_t:
    stepper_t base
    uint64_t x[3]
    uint64_t y[3]


cdef inline void step_x(uint64_t* x) noexcept nogil:
    x[0], x[1], x[2] = x[1], x[2], (1403580 * x[1] + 810728 * (MRG_M1 - x[0])) % MRG_M1


cdef inline void step_y(uint64_t* y) noexcept nogil:
    y[0], y[1], y[2] = y[1], y[2], (527612 * y[2] + 1370589 * (MRG_M2 - y[0])) % MRG_M2


cdef wide_t mrg_step(stepper_t* base) noexcept nogil:
    # The output is x - y modulo m1, with 0 replaced by m1.
    cdef mrg_t* g = <mrg_t*>base
    step_x(g.x)
    step_y(g.y)
    return wide_t(0, g.x[2] - g.y[2] + (MRG_M1 & -<uint64_t>(g.x[2] <= g.y[2])))


cdef mrg_stride_t X_STRIDE, Y_STRIDE
prepare_mrg_stride(&X_STRIDE, step_x)
prepare_mrg_stride(&Y_STRIDE, step_y)


cdef void mrg_fill(stepper_t* base, uint64_t* lo, uint64_t* hi, Py_ssize_t n) noexcept nogil:
    cdef mrg_t* g = <mrg_t*>base
    cdef uint64_t x[MRG_STRIDE]
    cdef uint64_t y[MRG_STRIDE]
    cdef uint64_t difference
    cdef Py_ssize_t i, count
    while n >= 8:
        count = min(n, MRG_STRIDE)
        stride_history(&X_STRIDE, MRG_M1, g.x, x, count)
        stride_history(&Y_STRIDE, MRG_M2, g.y, y, count)
        for i in range(count):
            difference = x[i] - y[i] - 1
            lo[i] = difference + (MRG_M1 & -(difference >> 63)) + 1
        lo += count
        n -= count
    for i in range(n):
        lo[i] = mrg_step(base).lo


cdef class MrgStepper(Stepper):
    cdef mrg_t g

    def __cinit__(self):
        attach(self, &self.g.base, MRG_M1 + 1)
        self.c.step, self.c.fill = mrg_step, mrg_fill
        self.c.state[0] = region_t(&self.g.x[0], sizeof(self.g) - sizeof(stepper_t))

    def load(self, state):
        self.g.x, self.g.y = state["x"], state["y"]

    def dump(self):
        return {"x": self.g.x, "y": self.g.y}


def mrg_advanced(state, steps):
    """The state after that many steps, which may be negative. Each history has the period m^3 - 1."""
    cdef uint64_t x[3]
    cdef uint64_t y[3]
    x, y = state["x"], state["y"]
    jump_history(step_x, MRG_M1, x, steps % ((<object>MRG_M1) ** 3 - 1))
    jump_history(step_y, MRG_M2, y, steps % ((<object>MRG_M2) ** 3 - 1))
    return {"x": x, "y": y}
