"""The factor on the diffusivity at a crack, where a case gives none.

From 30 pairs of cores in the wet zones of marine bridges in Florida, one on a crack and one beside it
(Sagüés, Kranc et al., 2001, Florida DOT report BA502). They show no trend with the crack's width.
"""

from math import exp, expm1, sqrt

from studies.inputs.presets.filling import spread

SOURCE = "cores from Florida's marine bridges"
MEDIAN, LOG_SD = 2.4, 1.17
FACTOR = spread(
    "lognormal", round(MEDIAN * exp(LOG_SD**2 / 2), 4), cov=round(sqrt(expm1(LOG_SD**2)), 4)
)
