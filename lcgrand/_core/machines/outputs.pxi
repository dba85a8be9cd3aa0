# The ways in which a machine's integers become native integers and floats.

cdef enum float_kind:
    RATIO        # x / m, correctly rounded
    TOP_53       # the top 53 bits of x / m
    FIELD        # (x >> float_shift & float_mask | float_set) * float_scale
    NEAREST      # x * float_scale, with x < 2^63 rounded to a double
    TWO_STEPS    # Java: 26 bits of one step and 27 of the next
    THREE_PARTS  # Wichmann and Hill: the sum of three fractions

ctypedef struct output_t:
    int good_bits  # taken from each step for next_uint32 and next_uint64
    int raw_shift
    uint64_t raw_mask
    float_kind floats
    int float_shift
    uint64_t float_mask, float_set
    double float_scale, float_least, float_most


cdef inline double clamped(const output_t* output, double u) noexcept nogil:
    return choose(u < output.float_least, output.float_least, choose(u > output.float_most, output.float_most, u))


cdef inline double field_float(const output_t* output, uint64_t x) noexcept nogil:
    return clamped(output, exact_52(x >> output.float_shift & output.float_mask | output.float_set)
                   * output.float_scale)


cdef inline double ratio_float(const output_t* output, uint64_t x) noexcept nogil:
    # A division, but a pipelined floating-point one, and nothing cheaper rounds as x / m does.
    return clamped(output, unit_53(x << 11) / output.float_scale)


cdef inline double nearest_float(const output_t* output, uint64_t x) noexcept nogil:
    return clamped(output, <int64_t>x * output.float_scale)


cdef inline double two_step_float(uint64_t first, uint64_t second) noexcept nogil:
    return unit_53(first >> 22 << 38 | second >> 21 << 11)


cdef inline double three_part_float(uint64_t x) noexcept nogil:
    # x/m is the exact sum; the original adds three rounded fractions, so they are recovered from x's residues.
    cdef double total = (x * 26478 % 30269) / 30269.0 + (x * 26070 % 30307) / 30307.0 + (x * 8037 % 30323) / 30323.0
    return total - <int>total


FLOAT_KINDS = {"field": FIELD, "nearest": NEAREST, "two_steps": TWO_STEPS, "three_parts": THREE_PARTS}
