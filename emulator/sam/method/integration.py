"""A whole forecast (Figure 2): each hour, the pressure first and then the moisture."""

import numpy as np

from emulator.sam.constants import Constants
from emulator.sam.method.precipitation import moisture_step
from emulator.sam.method.pressure import pressure_step
from emulator.sam.method.trajectories import AdvectionStep
from emulator.sam.method.upper import UpperHeights
from formats.arrays import Floats


def integrate(
    z1000_m: Floats, deficit_m: Floats, upper: UpperHeights, terrain_m: Floats, constants: Constants
) -> tuple[list[AdvectionStep], list[AdvectionStep]]:
    """Return each hour's pressure step, and each hour's moisture step."""
    pressure, moisture = [], []
    for hour in range(len(upper.z500_m) - 1):
        z500_m, smoothed_m = upper.z500_m[hour : hour + 2], upper.smoothed_m[hour : hour + 2]
        pressure.append(pressure_step(z1000_m, z500_m, smoothed_m, terrain_m, constants))
        heights = np.stack([z1000_m, pressure[-1].result])
        moisture.append(moisture_step(deficit_m, heights, z500_m, terrain_m, constants))
        z1000_m, deficit_m = heights[1], np.maximum(moisture[-1].result, 0)  # the excess rains out
    return pressure, moisture
