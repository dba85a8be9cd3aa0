# The samplers' own ziggurats: 512 layers for the normal and 1,024 for the exponential.


cdef inline double own_exact(ziggurat_kind kind, stream_t* s) noexcept nogil:
    cdef double tail = ZIGGURATS[<int>kind].tail, x, excess
    cdef uint64_t word
    cdef wedge_t wedge
    while True:
        word = take_word(s)
        if table_test(kind, word, &x):
            return x
        if unsigned_layer(kind, word) == 0:
            break
        wedge = ZIGGURATS[<int>kind].wedges[unsigned_layer(kind, word)]
        if vector_exp(wedge.energy - energy(kind, x)) - 1.0 > wedge.rise * take_uniform(s):
            return x
    if not is_normal(kind):
        return tail - vector_log(1.0 - take_uniform(s))
    while True:  # G. Marsaglia, Technometrics 6 (1964)
        excess = -vector_log(1.0 - take_uniform(s)) / tail
        if -2.0 * vector_log(1.0 - take_uniform(s)) > excess * excess:
            return math.copysign(tail + excess, x)


cdef double own_normal_exact(stream_t* s) noexcept nogil:
    return own_exact(OWN_NORMAL, s)


cdef double own_exponential_exact(stream_t* s) noexcept nogil:
    return own_exact(OWN_EXPONENTIAL, s)


cdef void stack_layers(ziggurat_kind kind, int count, double tail, double area) noexcept nogil:
    # Layers of equal area, from the base up. `tail` and `area` are the pair for which the last one ends at height 1.
    cdef ziggurat_t* table = &ZIGGURATS[<int>kind]
    cdef double outer = tail, inner
    cdef double height = vector_exp(-energy(kind, tail))
    cdef int i
    table.tail = tail
    table.layers[0] = layer_t(area / height / TWO_52, tail * height / area * TWO_52)
    for i in range(count - 1, 0, -1):
        height += area / outer
        inner = 0.0 if i == 1 else math.sqrt(-2.0 * vector_log(height)) if is_normal(kind) else -vector_log(height)
        table.layers[i] = layer_t(outer / TWO_52, inner / outer * TWO_52)
        outer = inner
    describe_wedges(kind, count)
    if is_normal(kind):
        mirror_layers(table, count)


stack_layers(OWN_NORMAL, 512, 3.852046150368391, 0.002456766351541356)
stack_layers(OWN_EXPONENTIAL, 1024, 9.256164544265543, 0.0009796789906620208)
ZIGGURATS[<int>OWN_NORMAL].exact = own_normal_exact
ZIGGURATS[<int>OWN_EXPONENTIAL].exact = own_exponential_exact
