# The uniform, normal and exponential methods, under all their names.
from lcgrand._core.operands cimport of_2_reals, of_nothing, of_real
from lcgrand._core.types cimport DOUBLES
from lcgrand._dropin.distribution cimport Distribution
from lcgrand._dropin.kernels.legacy.draws cimport legacy_exponential_kernel, legacy_normal_kernel
from lcgrand._dropin.kernels.shared.scaling cimport (locate_kernel, lognormal_kernel, scale_kernel,
                                                     standard_uniform_kernel)

from lcgrand._core.parameter import finite, non_negative
from lcgrand._dropin.distribution import DistributionMethod
from lcgrand._dropin.fastpath import RANDOM_STATE
from lcgrand._dropin.probes import cycled, dimensions

STANDARD_UNIFORM = Distribution(of_nothing(standard_uniform_kernel), DOUBLES, cost=1)
DistributionMethod(RANDOM_STATE, "random_sample", STANDARD_UNIFORM, probes=[()])
DistributionMethod(RANDOM_STATE, "random", STANDARD_UNIFORM, probes=[()], calls=("random_sample",))
DistributionMethod(RANDOM_STATE, "rand", STANDARD_UNIFORM, dimensions=True, probes=[dimensions],
                   calls=("random_sample",))

STANDARD_NORMAL = Distribution(of_nothing(legacy_normal_kernel), DOUBLES, uses_cached=True)
DistributionMethod(RANDOM_STATE, "standard_normal", STANDARD_NORMAL, probes=[()])
DistributionMethod(RANDOM_STATE, "randn", STANDARD_NORMAL, dimensions=True, probes=[dimensions],
                   calls=("standard_normal",))
DistributionMethod(RANDOM_STATE, "normal",
                   Distribution(of_2_reals(locate_kernel), DOUBLES, [finite("loc", 0.0), non_negative("scale", 1.0)],
                                first=of_nothing(legacy_normal_kernel), uses_cached=True),
                   probes=[(0.3, 1.7), cycled([0.1, 0.2], [3.3, 0.0, 1.0])])
DistributionMethod(RANDOM_STATE, "lognormal",
                   Distribution(of_2_reals(lognormal_kernel), DOUBLES,
                                [finite("mean", 0.0), non_negative("sigma", 1.0)],
                                first=of_nothing(legacy_normal_kernel), uses_cached=True),
                   probes=[(0.3, 1.7), cycled([0.1, 800.0, -730.0], 3.3)])

DistributionMethod(RANDOM_STATE, "standard_exponential", Distribution(of_nothing(legacy_exponential_kernel), DOUBLES),
                   probes=[()])
DistributionMethod(RANDOM_STATE, "exponential",
                   Distribution(of_real(scale_kernel), DOUBLES, [non_negative("scale", 1.0)],
                                first=of_nothing(legacy_exponential_kernel)),
                   probes=[(1.7,), cycled([0.1, 0.0, 3.3])])
