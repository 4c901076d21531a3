"""Sea height and direction probabilities (§5.2.3). The report gives no method, so this is ours."""

import numpy as np

from emulator.core.polar import at_points, slopes
from emulator.fnwc.constants import Constants
from emulator.fnwc.method.grid import GRID
from formats.arrays import Floats, Ints
from formats.units import GRAVITY, METRES_PER_FOOT

HEIGHT_EDGES_FT = (4, 8, 12, 20)
HEIGHT_CLASSES = ("0-4", "4-8", "8-12", "12-20", "20+")
POINTS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")


def geostrophic_wind(z1000_m: Floats, lat: float, lon: float) -> tuple[Floats, Floats]:
    """Return the wind's true direction and its speed in m/s at one place, on each chart."""
    gradient = at_points(np.stack(slopes(z1000_m)), *GRID.to_xy(lat, lon))
    along_x, along_y = gradient * GRID.geostrophic_factor(lat)
    return GRID.wind_from_grid(-along_y, along_x, np.array(lon))


def sea_height_ft(geostrophic_ms: Floats, constants: Constants) -> Floats:
    """Return the significant height of a fully developed sea."""
    wind_ms = constants.sea_wind_share * geostrophic_ms
    return (constants.wave_coefficient * wind_ms**2 / GRAVITY / METRES_PER_FOOT).round(6)


def sea_from_deg(geostrophic_from_deg: Floats, constants: Constants) -> Floats:
    """Return the direction of the surface wind, which friction turns toward low pressure."""
    return ((geostrophic_from_deg - constants.sea_backing_deg) % 360).round(6)


def height_shares_pct(height_ft: Floats) -> Floats:
    """Return each day's share of members in each of the HEIGHT_CLASSES, from (day, member)."""
    return _shares_pct(np.digitize(height_ft, HEIGHT_EDGES_FT), len(HEIGHT_CLASSES))


def direction_shares_pct(from_deg: Floats) -> Floats:
    """Return each day's share of members at each of the POINTS, from (day, member)."""
    return _shares_pct((from_deg + 22.5) % 360 // 45, len(POINTS))


def _shares_pct(classes: Floats | Ints, count: int) -> Floats:
    return np.asarray(100 * (classes[..., None] == np.arange(count)).mean(axis=1))
