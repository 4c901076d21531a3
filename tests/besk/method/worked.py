"""The one station and grid point that are worked by hand from equation 4 to part VII.

The preliminary height is 5400 + 7x - 11y + 2xy, with a weight of 0.37.
At the station (1.8, 1.1) it is 5404.46, and its slopes are 9.2 and -7.4.
At the point (3, 2) it is 5411, and its slopes are 11 and -5.
From station to point dx = 1.2 and dy = 0.9, so r = 1.5.
"""

import numpy as np
from attrs import evolve

from emulator.besk.constants import Constants
from emulator.besk.method.preliminary import Preliminary
from emulator.besk.method.stations import Stations

_Y, _X = np.indices((5, 6))
PRELIMINARY = Preliminary(5400.0 + 7 * _X - 11 * _Y + 2 * _X * _Y, np.full((5, 6), 0.37))
POINT = 2, 3  # row and column
CONSTANTS = Constants(wind_radius=1.7, height_radius=2.3, height_scale_m=700, weight_scale=5)

WITH_WIND = Stations(
    station=np.array(["02963"]),
    x=np.array([1.8]),
    y=np.array([1.1]),
    height_m=np.array([5437.0]),
    slope_x=np.array([13.0]),
    slope_y=np.array([-29.0]),
    knots_per_slope=np.array([0.7]),
    density=np.array([3.0]),
)
WITHOUT_WIND = evolve(WITH_WIND, slope_x=np.array([np.nan]), slope_y=np.array([np.nan]))
