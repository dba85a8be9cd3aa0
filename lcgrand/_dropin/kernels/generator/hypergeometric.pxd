# One hypergeometric draw. A small sample is drawn item by item, from uint32s, and a larger one by E. Stadlober's ratio
# of uniforms, HRUA (J. Computational and Applied Mathematics 31, 1990), from doubles.
from libc cimport math
from libc.stdint cimport int64_t

from lcgrand._core.primitives.elementary cimport mul_add
from lcgrand._core.primitives.shuffle cimport mask_for
from lcgrand._core.stream cimport available, read_only, take_double
from lcgrand._core.types cimport DOUBLES, UINT32S, stream_t
from lcgrand._dropin.factorials cimport log_factorial
from lcgrand._dropin.fastpath cimport FUSED

# With the paper's names, for the rarer kind of item and the smaller of the sample and the rest.
ctypedef struct hrua_t:
    int64_t rare, common, sample, mode
    double a, h, b, g


cdef inline double log_arrangements(const hrua_t* p, int64_t k) noexcept nogil:
    return (log_factorial(k) + log_factorial(p.rare - k) + log_factorial(p.sample - k)
            + log_factorial(p.common - p.sample + k))


cdef inline hrua_t prepare_hrua(bint fused, int64_t good, int64_t bad, int64_t sample) noexcept nogil:
    cdef int64_t total = good + bad
    cdef hrua_t p
    p.rare, p.common, p.sample = min(good, bad), max(good, bad), min(sample, total - sample)
    cdef double rare = <double>p.rare / total, common = <double>p.common / total
    cdef double c = math.sqrt(<double>(total - p.sample) * p.sample * rare * common / (total - 1) + 0.5)
    p.a, p.h = p.sample * rare + 0.5, mul_add(fused, 1.7155277699214135, c, 0.8989161620588988)
    p.b = min(min(p.sample, p.rare) + 1, <int64_t>(p.a + 16.0 * c))
    p.mode = <int64_t>(<double>(p.sample + 1) * (p.rare + 1) / (total + 2))
    p.g = log_arrangements(&p, p.mode)
    return p


cdef inline int64_t hrua_draw(stream_t* s, const hrua_t* p) noexcept nogil:
    # The count of the rarer kind.
    cdef double u, x, t
    while True:
        u = take_double(s)
        x = p.a + p.h * (take_double(s) - 0.5) / u
        if 0.0 <= x < p.b:
            t = p.g - log_arrangements(p, <int64_t>x)
            if hrua_accepts(s.variant & FUSED, u, t):
                return <int64_t>x


cdef inline bint hrua_accepts(bint fused, double u, double t) noexcept nogil:
    return mul_add(fused, u, 4.0 - u, -3.0) <= t or (not u * (u - t) >= 1.0 and 2.0 * math.log(u) <= t)


cdef inline int64_t good_from_rare(int64_t k, int64_t good, int64_t bad, int64_t sample) noexcept nogil:
    cdef int64_t smaller = min(sample, good + bad - sample)
    k = smaller - k if good > bad else k
    return good - k if smaller < sample else k


cdef inline int64_t least_picks(int64_t good, int64_t bad, int64_t sample) noexcept nogil:
    return min(min(good, bad), min(sample, good + bad - sample))


cdef inline int64_t draw_item_by_item(stream_t* s, int64_t good, int64_t bad, int64_t sample,
                                      Py_ssize_t beyond) noexcept nogil:
    # It picks the smaller of the sample and the rest, and stops once a kind runs out. Neither a rejected uint32 nor the
    # kind of an item is a branch. `beyond` more uint32s are sure to follow.
    cdef bint by_rest = sample > (good + bad) // 2
    cdef int64_t left = good + bad - sample if by_rest else sample, goods = good, last = good + bad - 1, pick, mask
    cdef Py_ssize_t i, ready
    mask = mask_for(last)
    while min(left, min(goods, last + 1 - goods)) > 0:
        ready, i = available(s, min(left, min(goods, last + 1 - goods)) + beyond), 0
        while (i < ready) & (left > 0) & (goods > 0) & (goods <= last):
            pick = s.block.uint32s[s.pos + i] & mask
            goods -= pick < goods
            left -= pick <= last
            last -= pick <= last
            mask >>= last <= mask >> 1
            i += 1
        s.pos += i
    goods -= left if goods > last else 0
    return goods if by_rest else good - goods


cdef inline bint is_large(int64_t good, int64_t bad, int64_t sample) noexcept nogil:
    return 10 <= sample <= good + bad - 10


cdef inline int64_t hypergeometric_draw(stream_t* s, int64_t good, int64_t bad, int64_t sample) noexcept nogil:
    cdef hrua_t p
    if not is_large(good, bad, sample):
        read_only(s, UINT32S)
        return draw_item_by_item(s, good, bad, sample, 0)
    read_only(s, DOUBLES)
    p = prepare_hrua(s.variant & FUSED, good, bad, sample)
    return good_from_rare(hrua_draw(s, &p), good, bad, sample)
