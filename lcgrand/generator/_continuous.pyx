"""Generator's fast paths for continuous laws."""
cimport numpy as cnp
from libc.math cimport isfinite, signbit

from lcgrand._core.plan cimport prepare, set_map
from lcgrand._core.types cimport plan_t
from lcgrand.generator._arguments cimport count_of, finite, fits, float_type, non_negative, positive
from lcgrand.generator._context cimport Context, FastPath, cuts_words, is_open

import numpy as np

cnp.import_array()

cdef object Parent = np.random.Generator

cdef FastPath RANDOM = FastPath("random"), UNIFORM = FastPath("uniform")
cdef FastPath STANDARD_NORMAL = FastPath("standard_normal"), NORMAL = FastPath("normal")
cdef FastPath LOGNORMAL = FastPath("lognormal")
cdef FastPath STANDARD_EXPONENTIAL = FastPath("standard_exponential"), EXPONENTIAL = FastPath("exponential")
cdef FastPath STANDARD_GAMMA = FastPath("standard_gamma"), GAMMA = FastPath("gamma")
cdef FastPath CHISQUARE = FastPath("chisquare"), BETA = FastPath("beta"), STANDARD_T = FastPath("standard_t")

# A law's plans: NumPy's loop, the block kernel for engines that allow it, and single precision.
ctypedef struct plans_t:
    plan_t direct, block, single


cdef plans_t plans_for(direct, block=None, single=None) except *:
    cdef plans_t plans
    prepare(&plans.direct, direct, 8, 4)
    prepare(&plans.block, block or direct, 8, 4)
    prepare(&plans.single, single or direct, 4, 4)
    return plans


cdef plans_t UNIFORMS = plans_for("uniform", "uniform", "uniform_float32")
cdef plans_t NORMALS = plans_for("direct_normal", "numpy_normal", "numpy_normal_float32")
cdef plans_t EXPONENTIALS = plans_for("direct_exponential", "numpy_exponential", "numpy_exponential_float32")
cdef plans_t INVERSES = plans_for("direct_inverse_exponential")
cdef plans_t GAMMAS = plans_for("direct_gamma", "numpy_gamma", "numpy_gamma_float32")
cdef plans_t SMALL_GAMMAS = plans_for("direct_gamma")
cdef plans_t BETAS = plans_for("direct_beta", "numpy_beta")
cdef plans_t STUDENTS = plans_for("direct_student_t", "numpy_student_t")
cdef plan_t LIBM_EXP
set_map(&LIBM_EXP, "libm_exp")


cdef inline plan_t* pick(plans_t* plans, Context context, int type_num=cnp.NPY_DOUBLE) noexcept:
    return &plans.single if type_num == cnp.NPY_FLOAT else &plans.block if cuts_words(context) else &plans.direct


cdef inline plan_t gamma_plan(Context context, double shape, int type_num=cnp.NPY_DOUBLE) noexcept:
    cdef plan_t plan = pick(&GAMMAS if shape > 1.0 else &EXPONENTIALS if shape == 1.0 else &SMALL_GAMMAS,
                            context, type_num)[0]
    plan.real[0] = shape
    return plan


cdef inline bint splits(const plan_t* plan) noexcept:
    # Whether threads can share the plan: each output takes one item, or nearly always does.
    return plan.stride == 8 and (plan.kernel == UNIFORMS.block.kernel or plan.kernel == NORMALS.block.kernel
                                 or plan.kernel == EXPONENTIALS.block.kernel)


cdef object draw_scaled(Context context, plan_t plan, double shift, double scale, size):
    # A law with no location passes -0.0, the one shift that changes no bit.
    plan.affine, plan.shift, plan.scale = scale != 1.0 or shift != 0.0 or not signbit(shift), shift, scale
    return context.draw(&plan, cnp.NPY_DOUBLE, size, None, splits(&plan))


cdef object draw_standard(Context context, plans_t* plans, FastPath path, size, dtype, out):
    # None if the call is NumPy's to handle.
    cdef int type_num = float_type(dtype)
    if not (is_open(path, context, size) and fits(out, type_num, size)):
        return None
    cdef plan_t* plan = pick(plans, context, type_num)
    return context.draw(plan, type_num, size, out, splits(plan))


cdef object parameter_array(value, bint signed):
    # Finite doubles, or None.
    if not (type(value) in (cnp.ndarray, list, tuple, float, int) or isinstance(value, (np.floating, np.integer))):
        return None
    try:
        array = cnp.PyArray_FROM_OTF(value, cnp.NPY_DOUBLE, cnp.NPY_ARRAY_ALIGNED | cnp.NPY_ARRAY_C_CONTIGUOUS)
    except (TypeError, ValueError, OverflowError):
        return None
    cdef const double* x = <const double*>cnp.PyArray_DATA(array)
    cdef Py_ssize_t i
    for i in range(cnp.PyArray_SIZE(array)):
        if not isfinite(x[i]) or (signbit(x[i]) and not signed):
            return None
    return array


cdef object widths(lows, highs):
    if lows is None or highs is None:
        return None
    try:
        with np.errstate(all="ignore"):
            return parameter_array(highs - lows, False)
    except ValueError:
        return None


cdef bint stretches_to(tuple shape, tuple wanted) except -1:
    for length, target in zip(reversed(shape), reversed(wanted)):
        if length != 1 and length != target:
            return False
    return len(shape) <= len(wanted)


cdef object draw_broadcast(Context context, plan_t plan, shift, scale, size, bint exponentiate=False):
    # Array parameters: standard draws, then NumPy's two roundings. None if the call is NumPy's to handle.
    if shift is None or scale is None or cnp.PyArray_NDIM(shift) + cnp.PyArray_NDIM(scale) == 0:
        return None
    wanted = None if size is None else tuple(size) if isinstance(size, (tuple, list)) else (size,)
    try:
        shape = cnp.PyArray_MultiIterNew2(shift, scale).shape
    except ValueError:
        return None
    if count_of(shape) < 0 or (wanted is not None and not stretches_to(shape, wanted)):
        return None
    x = context.draw(&plan, cnp.NPY_DOUBLE, shape if wanted is None else wanted, None, splits(&plan))
    with np.errstate(all="ignore"):
        x *= scale
        x += shift
    cdef double[2] identity = [-0.0, 1.0]
    if exponentiate:
        LIBM_EXP.map(identity, <double*>cnp.PyArray_DATA(x), cnp.PyArray_SIZE(x))
    return x


cdef object draw_located(Context context, FastPath path, plan_t plan, loc, scale, size):
    cdef double shift, factor
    if not is_open(path, context, size):
        return None
    if finite(loc, &shift) and non_negative(scale, &factor):
        return draw_scaled(context, plan, shift, factor, size)
    return draw_broadcast(context, plan, parameter_array(loc, True), parameter_array(scale, False), size)


class ContinuousMethods:
    __slots__ = ()

    def random(self, size=None, dtype=np.float64, out=None):
        result = draw_standard(self._context, &UNIFORMS, RANDOM, size, dtype, out)
        return Parent.random(self, size, dtype, out) if result is None else result

    def standard_normal(self, size=None, dtype=np.float64, out=None):
        result = draw_standard(self._context, &NORMALS, STANDARD_NORMAL, size, dtype, out)
        return Parent.standard_normal(self, size, dtype, out) if result is None else result

    def standard_exponential(self, size=None, dtype=np.float64, method="zig", out=None):
        result = None
        if type(method) is str:
            result = draw_standard(self._context, &EXPONENTIALS if method == "zig" else &INVERSES,
                                   STANDARD_EXPONENTIAL, size, dtype, out)
        return Parent.standard_exponential(self, size, dtype, method, out) if result is None else result

    def uniform(self, low=0.0, high=1.0, size=None):
        cdef Context context = self._context
        cdef double a, b
        result = None
        if is_open(UNIFORM, context, size):
            if not (finite(low, &a) and finite(high, &b)):
                lows, highs = parameter_array(low, True), parameter_array(high, True)
                result = draw_broadcast(context, UNIFORMS.block, lows, widths(lows, highs), size)
            elif isfinite(b - a) and not signbit(b - a):
                result = draw_scaled(context, UNIFORMS.block, a, b - a, size)
        return Parent.uniform(self, low, high, size) if result is None else result

    def normal(self, loc=0.0, scale=1.0, size=None):
        cdef Context context = self._context
        result = draw_located(context, NORMAL, pick(&NORMALS, context)[0], loc, scale, size)
        return Parent.normal(self, loc, scale, size) if result is None else result

    def lognormal(self, mean=0.0, sigma=1.0, size=None):
        cdef Context context = self._context
        cdef plan_t plan = pick(&NORMALS, context)[0]
        result = None
        if is_open(LOGNORMAL, context, size):
            if finite(mean, &plan.arg[0]) and non_negative(sigma, &plan.arg[1]):
                plan.map = LIBM_EXP.map
                return context.draw(&plan, cnp.NPY_DOUBLE, size, None, splits(&plan))
            result = draw_broadcast(context, plan, parameter_array(mean, True), parameter_array(sigma, False), size,
                                    True)
        return Parent.lognormal(self, mean, sigma, size) if result is None else result

    def exponential(self, scale=1.0, size=None):
        cdef Context context = self._context
        result = draw_located(context, EXPONENTIAL, pick(&EXPONENTIALS, context)[0], -0.0, scale, size)
        return Parent.exponential(self, scale, size) if result is None else result

    def standard_gamma(self, shape, size=None, dtype=np.float64, out=None):
        cdef Context context = self._context
        cdef int type_num = float_type(dtype)
        cdef double alpha
        cdef plan_t plan
        # The bound keeps a shape within float32. Near 2^53 and above, integers would round twice on the way there.
        if (non_negative(shape, &alpha) and alpha < 1e15 and is_open(STANDARD_GAMMA, context, size)
                and fits(out, type_num, size)):
            plan = gamma_plan(context, <float>alpha if type_num == cnp.NPY_FLOAT else alpha, type_num)
            return context.draw(&plan, type_num, size, out)
        return Parent.standard_gamma(self, shape, size, dtype, out)

    def gamma(self, shape, scale=1.0, size=None):
        cdef Context context = self._context
        cdef double alpha
        result = None
        if non_negative(shape, &alpha):
            result = draw_located(context, GAMMA, gamma_plan(context, alpha), -0.0, scale, size)
        return Parent.gamma(self, shape, scale, size) if result is None else result

    def chisquare(self, df, size=None):
        cdef Context context = self._context
        cdef double degrees
        if positive(df, &degrees) and is_open(CHISQUARE, context, size):
            return draw_scaled(context, gamma_plan(context, degrees / 2.0), -0.0, 2.0, size)
        return Parent.chisquare(self, df, size)

    def beta(self, a, b, size=None):
        cdef Context context = self._context
        cdef double first, second
        cdef plan_t plan
        # Below 0.05 a power can underflow, and NumPy's releases recover from that in different ways.
        if finite(a, &first) and finite(b, &second) and min(first, second) >= 0.05 and is_open(BETA, context, size):
            plan = pick(&BETAS, context)[0] if min(first, second) > 1.0 else BETAS.direct
            plan.real[0], plan.real[1] = first, second
            return context.draw(&plan, cnp.NPY_DOUBLE, size, None)
        return Parent.beta(self, a, b, size)

    def standard_t(self, df, size=None):
        cdef Context context = self._context
        cdef double degrees
        cdef plan_t plan
        if positive(df, &degrees) and is_open(STANDARD_T, context, size):
            plan = pick(&STUDENTS, context)[0] if degrees > 2.0 else STUDENTS.direct
            plan.real[0] = degrees
            return context.draw(&plan, cnp.NPY_DOUBLE, size, None)
        return Parent.standard_t(self, df, size)
