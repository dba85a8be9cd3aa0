# The linear congruential generator. Its step is x = (a*x + c) mod m, and docs/algorithms.md has it in plain Python.
#
# primitives/modular.pxd has the reduction for each kind of modulus. lcg_blocks.pxd takes many steps at once, and
# lcg_outputs.pxd has the outputs for a power of two.
from libc.stdlib cimport free

from lcgrand._core.primitives.intrinsics cimport wide_t
from lcgrand._core.primitives.modular cimport affine, from_wide, to_wide
from lcgrand._core.stepper cimport Stepper, region_t, stepper_t
from lcgrand._core.steppers.outputs cimport attach
from lcgrand.engines._steppers.lcg_blocks cimport lcg_fill
from lcgrand.engines._steppers.lcg_jumps cimport lcg_t, prepare_jumps
from lcgrand.engines._steppers.lcg_outputs cimport choose_lcg_outputs


cdef wide_t lcg_step(stepper_t* base) noexcept nogil:
    cdef lcg_t* g = <lcg_t*>base
    g.x = affine(&base.mod, g.jumps[0].a, g.x, g.jumps[0].c)
    return g.x


cdef class LcgStepper(Stepper):
    cdef lcg_t g

    def __cinit__(self, a, c, m):
        attach(self, &self.g.base, m)
        self.c.step, self.c.fill = lcg_step, lcg_fill
        self.c.is_lcg, self.c.state[0] = True, region_t(&self.g.x, sizeof(wide_t))
        choose_lcg_outputs(self.c)
        prepare_jumps(&self.g, to_wide(a), to_wide(c))

    def __dealloc__(self):
        free(self.g.stride)

    def load(self, state):
        self.g.x = to_wide(state["x"])

    def dump(self):
        return {"x": from_wide(self.g.x)}
