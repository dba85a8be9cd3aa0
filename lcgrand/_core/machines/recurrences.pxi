# The classic generators that are not LCGs. Histories are kept oldest first.

cdef enum:
    LONG_LAG = 31
    SHORT_LAG = 3

ctypedef struct additive_t:
    node_t node
    uint32_t ring[32]
    uint32_t now  # the next place in the ring


cdef void additive_fill(node_t* node, uint64_t* lo, uint64_t* hi, Py_ssize_t n) noexcept nogil:
    # glibc's random(): r[i] = r[i-3] + r[i-31] mod 2^32, without its lowest bit.
    cdef additive_t* g = <additive_t*>node
    cdef uint32_t now = g.now, r
    cdef Py_ssize_t i
    for i in range(n):
        g.ring[now & 31] = r = g.ring[(now - SHORT_LAG) & 31] + g.ring[(now - LONG_LAG) & 31]
        lo[i] = r >> 1
        now += 1
    g.now = now


cdef class AdditiveMachine(Machine):
    cdef additive_t g

    def __cinit__(self):
        self.attach(&self.g.node, 2 ** 31)
        self.g.node.fill = additive_fill

    def load(self, state):
        for i, word in enumerate(state["r"]):
            self.g.ring[i] = word
        self.g.now = LONG_LAG

    def dump(self):
        return {"r": [self.g.ring[(self.g.now - LONG_LAG + i) & 31] for i in range(LONG_LAG)]}


cdef extern from *:
    const uint64_t MRG_M1 "4294967087ULL"
    const uint64_t MRG_M2 "4294944443ULL"

ctypedef struct mrg_t:
    node_t node
    uint64_t x[3]
    uint64_t y[3]


cdef void mrg_fill(node_t* node, uint64_t* lo, uint64_t* hi, Py_ssize_t n) noexcept nogil:
    # MRG32k3a. The moduli are constants, so the compiler turns each % into multiplies.
    cdef mrg_t* g = <mrg_t*>node
    cdef uint64_t x0 = g.x[0], x1 = g.x[1], x2 = g.x[2], y0 = g.y[0], y1 = g.y[1], y2 = g.y[2]
    cdef Py_ssize_t i
    for i in range(n):
        x0, x1, x2 = x1, x2, (1403580 * x1 + 810728 * (MRG_M1 - x0)) % MRG_M1
        y0, y1, y2 = y1, y2, (527612 * y2 + 1370589 * (MRG_M2 - y0)) % MRG_M2
        lo[i] = x2 - y2 + (MRG_M1 & -<uint64_t>(x2 <= y2))
    g.x[0], g.x[1], g.x[2], g.y[0], g.y[1], g.y[2] = x0, x1, x2, y0, y1, y2


cdef class MrgMachine(Machine):
    cdef mrg_t g

    def __cinit__(self):
        self.attach(&self.g.node, MRG_M1 + 1)
        self.g.node.fill = mrg_fill

    def load(self, state):
        self.g.x, self.g.y = state["x"], state["y"]

    def dump(self):
        return {"x": self.g.x, "y": self.g.y}


ctypedef struct twister_t:
    node_t node
    bitgen_t* numpys


cdef void twister_fill(node_t* node, uint64_t* lo, uint64_t* hi, Py_ssize_t n) noexcept nogil:
    cdef bitgen_t* numpys = (<twister_t*>node).numpys
    cdef Py_ssize_t i
    for i in range(n):
        lo[i] = numpys.next_uint32(numpys.state)


cdef class TwisterMachine(Machine):
    """NumPy's MT19937 does the work."""

    cdef twister_t g
    cdef object numpys

    def __cinit__(self):
        self.attach(&self.g.node, 2 ** 32)
        self.numpys = np.random.MT19937(0)
        self.g.numpys = <bitgen_t*>PyCapsule_GetPointer(self.numpys.capsule, "BitGenerator")
        self.g.node.fill = twister_fill

    def load(self, state):
        self.numpys.state = {"bit_generator": "MT19937", "state": state}

    def dump(self):
        state = self.numpys.state["state"]
        return {"key": state["key"].tolist(), "pos": state["pos"]}
