"""Checks of one hour's reports against each other, and against the air above them."""

import numpy as np
from attrs import frozen

from emulator.core import scores
from emulator.core.calendar import iso
from emulator.sam.constants import Constants
from emulator.sam.method.grid import GRID
from formats.arrays import Floats, Ints
from formats.errors import InputError, warn
from formats.modern.surface.reports import Surface
from formats.units import fahrenheit

_NEIGHBOURS = 5
_GALE_KT = 34
_WARM_F = 50  # units are judged only in air this warm, since cold ground can look like Celsius
_FEWEST_TO_JUDGE = 10


@frozen(eq=False)
class _Neighbourhood:
    """The reports that have a value, each with its five nearest neighbours."""

    rows: Ints
    nearest: Ints  # (row, neighbour), as rows of all the reports
    distance: Floats  # the neighbours' mean, in meshes

    @classmethod
    def of(cls, reports: Surface, values: Floats) -> "_Neighbourhood":
        from scipy.spatial import KDTree

        rows = np.flatnonzero(np.isfinite(values))
        if len(rows) <= _NEIGHBOURS:
            return cls(rows[:0], np.zeros((0, _NEIGHBOURS), np.int64), np.zeros(0))
        places = np.column_stack(GRID.to_xy(reports.lat[rows], reports.lon[rows]))
        distances, nearest = KDTree(places).query(places, _NEIGHBOURS + 1)
        return cls(rows, rows[nearest[:, 1:]], distances[:, 1:].mean(axis=1))

    def from_median(self, values: Floats) -> Floats:
        return np.asarray(values[self.rows] - np.median(values[self.nearest], axis=1))

    def beyond_range(self, values: Floats) -> Floats:
        """Return how far each lies above its highest neighbour, or (negative) below its lowest."""
        own, neighbours = values[self.rows], values[self.nearest]
        return np.asarray(own - own.clip(neighbours.min(axis=1), neighbours.max(axis=1)))


def _left_out(reports: Surface, values: Floats, rows: Ints, unit: str) -> Floats:
    for row in rows:
        warn(
            f"station {reports.station[row]}: its {values[row]:.1f} {unit} at "
            f"{iso(reports.time[row])} is too far from its neighbours', and is left out"
        )
    return np.where(np.isin(np.arange(len(values)), rows), np.nan, values)


def believable_pressures(reports: Surface, constants: Constants) -> Floats:
    """Return the pressures, with NaN for those far from their neighbours', unless in a storm."""
    around = _Neighbourhood.of(reports, reports.slp_hpa)
    wrong = np.abs(around.from_median(reports.slp_hpa)) > constants.gross_error_mb
    beyond = around.beyond_range(reports.slp_hpa)
    wind_kt = np.nan_to_num(np.fmax(reports.wind_speed_kt, reports.gust_kt))
    strongest_kt = np.maximum(wind_kt[around.rows], wind_kt[around.nearest].max(axis=1))
    allowed = constants.neighbour_mb * (1 + around.distance / 4)
    wrong |= (beyond > allowed) | (-beyond > allowed + strongest_kt / 4)
    wrong &= ~((beyond < 0) & (strongest_kt >= _GALE_KT) & (-beyond < 1.5 * strongest_kt))
    return _left_out(reports, reports.slp_hpa, around.rows[wrong], "mb")


def believable_dew_points(reports: Surface, constants: Constants) -> Floats:
    """Return the dew points, with NaN for those far outside their neighbours' range."""
    around = _Neighbourhood.of(reports, reports.dew_point_f)
    allowed = constants.neighbour_dew_point_f * (1 + around.distance / 8)
    wrong = np.abs(around.beyond_range(reports.dew_point_f)) > allowed
    return _left_out(reports, reports.dew_point_f, around.rows[wrong], "°F dew point")


def refuse_station_pressure(reports: Surface, name: str) -> None:
    # Sea-level pressure does not follow the ground's height, nor jump from station to station.
    around = _Neighbourhood.of(reports, reports.slp_hpa)
    if len(around.rows) < _FEWEST_TO_JUDGE:
        return
    rise_mb, rise_m = around.from_median(reports.slp_hpa), around.from_median(reports.elevation_m)
    known = np.isfinite(rise_m)
    if known.sum() >= _FEWEST_TO_JUDGE and rise_m[known].any():
        follows_ground = scores.correlation(rise_mb[known], rise_m[known]) < -0.8
        wrong = follows_ground and scores.rms(rise_mb[known]) > 0.06 * scores.rms(rise_m[known])
    else:
        wrong = np.median(around.distance) < 2.5 and np.percentile(np.abs(rise_mb), 75) > 3
    if wrong:
        raise InputError(
            "its pressures go up and down with the ground, as station pressure does",
            file=name,
            advice="SAM needs sea-level pressure",
        )


def refuse_celsius(reports: Surface, thickness_m: Floats, name: str) -> None:
    # The 1000 to 500 mb thickness tells roughly how warm it is at the ground.
    expected_f = fahrenheit(thickness_m / 20.3 + 16 - 273.15)
    # How far below the expected temperature each may lie, and the most that it could be in °C.
    for values, what, shortfall_f, highest_c in (
        (reports.temperature_f, "temperatures (tmpf)", 22, 48),
        (reports.dew_point_f, "dew points (dwpf)", 40, 32),
    ):
        warm = (expected_f > _WARM_F) & np.isfinite(values)
        if warm.sum() < _FEWEST_TO_JUDGE or np.percentile(values[warm], 98) > highest_c:
            continue
        as_given = np.median(values[warm] - expected_f[warm])
        as_celsius = np.median(fahrenheit(values[warm]) - expected_f[warm])
        if as_given < -shortfall_f and -shortfall_f < as_celsius < 15:
            raise InputError(
                f"its {what} seem to be Celsius, where Fahrenheit is needed",
                file=name,
                advice="name a table's Celsius columns tmpc and dwpc",
            )
