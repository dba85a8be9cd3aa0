# The sum of several machines, modulo the largest of their moduli.

ctypedef struct composite_t:
    node_t node
    node_t** parts
    Py_ssize_t count


cdef void composite_fill(node_t* node, uint64_t* lo, uint64_t* hi, Py_ssize_t n) noexcept nogil:
    cdef composite_t* g = <composite_t*>node
    cdef uint64_t part_lo[BLOCK]
    cdef uint64_t part_hi[BLOCK]
    cdef modulus_t mod = node.mod
    cdef node_t* part
    cdef wide_t total
    cdef Py_ssize_t i, k
    g.parts[0].fill(g.parts[0], lo, hi, n)  # the first has the largest modulus
    for k in range(1, g.count):
        part = g.parts[k]
        part.fill(part, part_lo, part_hi, n)
        if is_wide(&mod):
            for i in range(n):
                total = add_wide(&mod, wide_t(hi[i], lo[i]), value_at(is_wide(&part.mod), part_lo, part_hi, i))
                lo[i], hi[i] = total.lo, total.hi
        else:
            for i in range(n):
                lo[i] = add_narrow(&mod, lo[i], part_lo[i])


cdef wide_t composite_step(node_t* node) noexcept nogil:
    cdef composite_t* g = <composite_t*>node
    cdef wide_t total = g.parts[0].step(g.parts[0])
    cdef Py_ssize_t k
    for k in range(1, g.count):
        total = add_wide(&node.mod, total, g.parts[k].step(g.parts[k]))
    return total


cdef class CompositeMachine(Machine):
    cdef composite_t g
    cdef list parts

    def __cinit__(self, parts, moduli):
        self.attach(&self.g.node, max(moduli))
        self.g.node.fill, self.g.node.step = composite_fill, composite_step
        self.parts = list(parts)
        self.g.count = len(parts)
        self.g.parts = <node_t**>PyMem_Malloc(self.g.count * sizeof(node_t*))
        if self.g.parts == NULL:
            raise MemoryError
        first = moduli.index(max(moduli))
        for k, part in enumerate(self.parts[first:] + self.parts[:first]):
            self.g.parts[k] = (<Machine?>part).node

    def __dealloc__(self):
        PyMem_Free(self.g.parts)

    def load(self, state):
        for part, part_state in zip(self.parts, state["parts"]):
            part.load(part_state)

    def dump(self):
        return {"parts": [part.dump() for part in self.parts]}
