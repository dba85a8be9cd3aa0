# One hypergeometric draw, as Generator makes it. A small sample is drawn item by item, from uint32s. A larger one is
# drawn from doubles by E. Stadlober's ratio of uniforms, HRUA (J. Computational and Applied Mathematics 31, 1990).
from libc cimport math
from libc.stdint cimport int64_t

from lcgrand._core.primitives.elementary cimport mul_add
from lcgrand._core.primitives.shuffle cimport mask_for
from lcgrand._core.stream cimport available, read_only, take_double
from lcgrand._core.types cimport DOUBLES, UINT32S, stream_t
from lcgrand._dropin.factorials cimport log_factorial
from lcgrand._dropin.fastpath cimport FUSED


cdef enum:
    LEAST_HRUA_SAMPLE = 10  # NumPy draws item by item if the sample or its complement is smaller

# HRUA counts the rarer kind of item, in the sample or its complement, whichever is smaller. The doubles have the
# paper's names: a is the hat's centre, h its width, b the bound on candidates, and g is log_arrangements at the mode.
ctypedef struct hrua_t:
    int64_t rare, common, sample, mode
    double a, h, b, g


cdef inline double log_arrangements(const hrua_t* p, int64_t k) noexcept nogil:
    # Minus the log of P(k), up to a constant.
    return (log_factorial(k) + log_factorial(p.rare - k) + log_factorial(p.sample - k)
            + log_factorial(p.common - p.sample + k))


cdef inline hrua_t prepare_hrua(bint fused, int64_t good, int64_t bad, int64_t sample) noexcept nogil:
    # The constants in h are 2 sqrt(2/e) and 3 - 2 sqrt(3/e). As in NumPy, b cuts the tail at 16 standard deviations.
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
    # Returns the count of the rarer kind, which good_from_rare converts to the result.
    cdef double u, x, t
    while True:
        u = take_double(s)
        x = p.a + p.h * (take_double(s) - 0.5) / u
        if 0.0 <= x < p.b:
            t = p.g - log_arrangements(p, <int64_t>x)
            if hrua_accepts(s.variant & FUSED, u, t):
                return <int64_t>x


cdef inline bint hrua_accepts(bint fused, double u, double t) noexcept nogil:
    # Tests 2 ln(u) <= t, after two squeezes that usually avoid the logarithm.
    return mul_add(fused, u, 4.0 - u, -3.0) <= t or (not u * (u - t) >= 1.0 and 2.0 * math.log(u) <= t)


cdef inline int64_t good_from_rare(int64_t k, int64_t good, int64_t bad, int64_t sample) noexcept nogil:
    cdef int64_t smaller = min(sample, good + bad - sample)
    k = smaller - k if good > bad else k
    return good - k if smaller < sample else k


cdef inline int64_t least_picks(int64_t good, int64_t bad, int64_t sample) noexcept nogil:
    # The fewest uint32s that draw_item_by_item can take.
    return min(min(good, bad), min(sample, good + bad - sample))


cdef inline int64_t draw_item_by_item(stream_t* s, int64_t good, int64_t bad, int64_t sample,
                                      Py_ssize_t beyond) noexcept nogil:
    # Picks the items of the sample or its complement, whichever is smaller, and stops early if either kind runs out.
    # The inner loop does not branch on a rejected uint32 or on the kind of item picked. The caller is certain to use
    # `beyond` more uint32s afterwards.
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
    return LEAST_HRUA_SAMPLE <= sample <= good + bad - LEAST_HRUA_SAMPLE


cdef inline int64_t hypergeometric_draw(stream_t* s, int64_t good, int64_t bad, int64_t sample) noexcept nogil:
    cdef hrua_t p
    if not is_large(good, bad, sample):
        read_only(s, UINT32S)
        return draw_item_by_item(s, good, bad, sample, 0)
    read_only(s, DOUBLES)
    p = prepare_hrua(s.variant & FUSED, good, bad, sample)
    return good_from_rare(hrua_draw(s, &p), good, bad, sample)
