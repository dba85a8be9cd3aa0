# One trial of a rejection method, in a form that serves every such sampler.

# The candidate x is accepted if level <= f(x), and without a look at f if `level` is negative. If f(x) is not between
# `least` and `most`, the envelope is broken.
ctypedef struct trial_t:
    double x, level, least, most
