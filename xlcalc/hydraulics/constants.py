"""The sources' own constants, unimproved, so that a reviewer's calculator agrees."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]

VELOCITY_FACTOR = 0.4085  # ft/s for 1 gpm in a 1 in bore
GRAVITY_FPS2 = 32.2
GAL_PER_FT3 = 7.481
GPM_PER_CFS = 448.831
FT_PER_PSI = 2.31
WATER_PCF = 62.4
CONCRETE_PCF = 150.0

# A value this close to a limit, relatively, is at the limit: the difference is rounding.
ROUNDING = 1e-9


def circle_area(diameter: Array) -> Array:
    return np.pi / 4 * diameter**2
