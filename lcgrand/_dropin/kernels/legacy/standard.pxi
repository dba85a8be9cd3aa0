# The uniform, normal and exponential methods, under all their names.
from lcgrand._core.types cimport DOUBLES
from lcgrand._dropin.kernel cimport of_2_reals, of_nothing, of_real
from lcgrand._dropin.kernels.legacy.draws cimport legacy_exponential_kernel, legacy_normal_kernel
from lcgrand._dropin.kernels.shared.scaling cimport (locate_kernel, lognormal_kernel, scale_kernel,
                                                     standard_uniform_kernel)
from lcgrand._dropin.law cimport Law

from lcgrand._dropin.fastpath import RANDOM_STATE
from lcgrand._dropin.law import LawMethod, finite, non_negative
from lcgrand._dropin.probes import cycled, dimensions

STANDARD_UNIFORM = Law(of_nothing(standard_uniform_kernel), DOUBLES, cost=1)
LawMethod(RANDOM_STATE, "random_sample", STANDARD_UNIFORM, probes=[()])
LawMethod(RANDOM_STATE, "random", STANDARD_UNIFORM, probes=[()], calls=("random_sample",))
LawMethod(RANDOM_STATE, "rand", STANDARD_UNIFORM, dimensions=True, probes=[dimensions], calls=("random_sample",))

STANDARD_NORMAL = Law(of_nothing(legacy_normal_kernel), DOUBLES, uses_spare=True)
LawMethod(RANDOM_STATE, "standard_normal", STANDARD_NORMAL, probes=[()])
LawMethod(RANDOM_STATE, "randn", STANDARD_NORMAL, dimensions=True, probes=[dimensions], calls=("standard_normal",))
LawMethod(RANDOM_STATE, "normal",
          Law(of_2_reals(locate_kernel), DOUBLES, [finite("loc", 0.0), non_negative("scale", 1.0)],
              first=of_nothing(legacy_normal_kernel), uses_spare=True),
          probes=[(0.3, 1.7), cycled([0.1, 0.2], [3.3, 0.0, 1.0])])
LawMethod(RANDOM_STATE, "lognormal",
          Law(of_2_reals(lognormal_kernel), DOUBLES, [finite("mean", 0.0), non_negative("sigma", 1.0)],
              first=of_nothing(legacy_normal_kernel), uses_spare=True),
          probes=[(0.3, 1.7), cycled([0.1, 800.0, -730.0], 3.3)])

LawMethod(RANDOM_STATE, "standard_exponential", Law(of_nothing(legacy_exponential_kernel), DOUBLES), probes=[()])
LawMethod(RANDOM_STATE, "exponential",
          Law(of_real(scale_kernel), DOUBLES, [non_negative("scale", 1.0)],
              first=of_nothing(legacy_exponential_kernel)),
          probes=[(1.7,), cycled([0.1, 0.0, 3.3])])
