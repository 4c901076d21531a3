"""From one hour's reports to the initial pressure and saturation deficit."""

import numpy as np
from attrs import frozen

from emulator.core import scores
from emulator.core.levels import height_from_pressure
from emulator.core.polar import at_points
from emulator.sam.constants import Constants
from emulator.sam.method.analysis import distance_to_nearest, successive_corrections
from emulator.sam.method.grid import GRID
from emulator.sam.method.precipitation import overridden, saturation_deficit_m
from emulator.sam.running.plausibility import (
    believable_dew_points,
    believable_pressures,
    refuse_celsius,
    refuse_station_pressure,
)
from formats.arrays import Floats
from formats.modern.surface.reports import Surface


@frozen(eq=False)
class InitialFields:
    reports: Surface  # one for each station on the grid
    slp_hpa: Floats
    deficit_m: Floats
    pressures: int
    fit_hpa: float
    dew_points: int
    made_wet: int  # deficits that the reported weather overrode
    made_dry: int
    reach: Floats  # from each grid point to the nearest pressure or dew point, whichever is farther


def xy(reports: Surface) -> tuple[Floats, Floats]:
    return GRID.to_xy(reports.lat, reports.lon)


def _distances(x: Floats, y: Floats, values: Floats) -> Floats:
    present = np.isfinite(values)
    return distance_to_nearest(x[present], y[present], *GRID.xy)


def initial_fields(
    reports: Surface, z500_m: Floats, constants: Constants, name: str
) -> InitialFields:
    x, y = xy(reports)
    refuse_station_pressure(reports, name)
    pressures = believable_pressures(reports, constants)
    slp_hpa = successive_corrections(x, y, pressures, constants)
    thickness_m = at_points(z500_m - height_from_pressure(slp_hpa), x, y)
    refuse_celsius(reports, thickness_m, name)
    dew_points = believable_dew_points(reports, constants)
    estimated = saturation_deficit_m(thickness_m, dew_points, constants)
    deficits = overridden(estimated, reports.precipitating, constants)
    return InitialFields(
        reports=reports,
        slp_hpa=slp_hpa,
        deficit_m=successive_corrections(x, y, deficits, constants),
        pressures=int(np.isfinite(pressures).sum()),
        fit_hpa=scores.rms(pressures - at_points(slp_hpa, x, y)),
        dew_points=int(np.isfinite(deficits).sum()),
        made_wet=int((deficits < estimated).sum()),
        made_dry=int((deficits > estimated).sum()),
        reach=np.maximum(_distances(x, y, pressures), _distances(x, y, deficits)),
    )
