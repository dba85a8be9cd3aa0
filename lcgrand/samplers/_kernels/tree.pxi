# A discrete distribution whose weights can change, as a binary tree of partial sums (C. K. Wong and M. C. Easton, SIAM
# Journal on Computing 9, 1980).
#
# Node 1 is the root, the children of node i are 2i and 2i + 1, and the weights are the leaves. An update adds the two
# children of each node above it afresh. The tree therefore depends only on the present weights, and no rounding error
# outlives the weight that caused it.
from libc.stdint cimport int64_t

from lcgrand._core.arrays cimport doubles_of
from lcgrand._core.plan cimport Plan, new_plan
from lcgrand._core.primitives.elementary cimport choose
from lcgrand._core.reading cimport read_integer, read_real
from lcgrand._core.source cimport Source, run_alone
from lcgrand._core.stream cimport fail, take_uniform
from lcgrand._core.types cimport BAD_VALUE, DOUBLES, stream_t
from lcgrand.samplers._calls cimport Changeable

import numpy as np

ctypedef struct tree_t:
    double* sums
    Py_ssize_t leaves  # a power of two, and the node of the first weight
    Py_ssize_t count


cdef void tree_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    # Inversion: U times the total goes left if it is under the left sum, and otherwise right, less that sum. It never
    # goes to a sum of 0, where rounding might send it. A tiny total is scaled up, so that the product keeps its digits.
    cdef tree_t p = (<tree_t*>params)[0]
    cdef double scale = 1e200 if p.sums[1] < 1e-200 else 1.0, x, left
    cdef Py_ssize_t i, node
    cdef bint right
    if p.sums[1] == 0.0:
        fail(s, BAD_VALUE, b"p must not be all zero at a draw; update a weight first")
    for i in range(n):
        s.needed, node = n - i - 1, 1
        x = take_uniform(s) * (p.sums[1] * scale) if p.sums[1] else 0.0
        while node < p.leaves:
            left = p.sums[2 * node] * scale
            right = (x >= left) & (p.sums[2 * node + 1] > 0.0)
            x -= choose(right, left, 0.0)
            node = 2 * node + right
        (<int64_t*>out)[i] = min(node - p.leaves, p.count - 1)  # in range even if another thread is updating


cdef inline void set_leaf(const tree_t* p, Py_ssize_t node, double weight) noexcept nogil:
    p.sums[node] = weight
    while node > 1:
        weight += p.sums[node ^ 1]
        node >>= 1
        p.sums[node] = weight


cdef int update_tree(void* params, int64_t index, double weight) noexcept nogil:
    # Returns 0, or else 1 for a bad index and 2 for a bad weight, with nothing changed.
    cdef const tree_t* p = <const tree_t*>params
    if not -p.count <= index < p.count:
        return 1
    cdef Py_ssize_t node = p.leaves + index + (p.count if index < 0 else 0)
    cdef double before = p.sums[node]
    if not weight >= 0.0:
        return 2
    set_leaf(p, node, weight + 0.0)
    if p.sums[1] > 0.99e308:  # so that the constructor would accept the weights, in whatever order it adds them
        set_leaf(p, node, before)
        return 2
    return 0


ctypedef struct update_t:
    tree_t* tree
    int64_t index
    double weight
    int status


cdef void update_job(void* argument) noexcept nogil:
    cdef update_t* job = <update_t*>argument
    job.status = update_tree(job.tree, job.index, job.weight)


cdef class Tree(Changeable):
    """The tree for a vector of non-negative weights. `weights` is a view of its leaves, and `plan` draws an index."""

    cdef tree_t c
    cdef readonly object weights
    cdef readonly Plan plan

    def __init__(self, weights):
        cdef Py_ssize_t count = len(weights), leaves = <Py_ssize_t>1 << (len(weights) - 1).bit_length()
        sums = np.zeros(2 * leaves)
        self.c, self.weights = tree_t(doubles_of(sums, 0, True), leaves, count), sums[leaves:leaves + count]
        self.change, self.params, self.sum = update_tree, &self.c, self.c.sums + 1
        self.plan = new_plan(tree_kernel, &self.c, sizeof(self.c), DOUBLES, np.int64, 8, 1, sums)
        self.load(weights)

    def load(self, weights):
        """Replace all the weights."""
        cdef Py_ssize_t node
        self.weights[:] = abs(weights)
        for node in range(self.c.leaves - 1, 0, -1):
            self.c.sums[node] = self.c.sums[2 * node] + self.c.sums[2 * node + 1]

    @property
    def total(self):
        return self.c.sums[1]

    def update(self, Source source not None, index, weight):
        """Set one weight, under the source's lock. Returns False, with nothing changed, if an argument is in doubt."""
        cdef update_t job
        job.tree = &self.c
        if not (read_integer(index, &job.index) and read_real(weight, &job.weight)):
            return False
        run_alone(source.lock, source.c.kind, 1, update_job, &job)
        return job.status == 0
