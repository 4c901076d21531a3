"""An analysis against an independent one (Table I), and the forecasts from both (Table III)."""

import numpy as np
from attrs import frozen

from emulator.besk.constants import GRIDS, Constants
from emulator.besk.method.barotropic import forecast_heights
from emulator.besk.method.scoring import Score, rms_difference, score, small_region
from emulator.besk.method.stations import Stations
from emulator.besk.running.given_charts import SOUTHERN_EDGE_LAT, Chart
from emulator.core.archive import Archive
from formats.arrays import HOUR, Floats, Time

LEADS = (24, 48, 72)


@frozen
class Comparison:
    """The scores are for each of LEADS at which the archive has a verifying analysis."""

    time: Time
    points: int
    rms_m: float
    small_region_points: int
    small_region_rms_m: float
    from_ours: tuple[Score, ...]
    from_theirs: tuple[Score, ...]  # empty if their analysis leaves part of the grid bare


def compared(ours: Chart, stations: Stations, against: Archive, constants: Constants) -> Comparison:
    grid, times = GRIDS[ours.area], ours.time + np.array([0, *LEADS]) * HOUR
    charts = against.read("z500", times, *grid.lat_lon)
    charts[against.leads("z500", times) > 0 * HOUR] = np.nan  # a forecast verifies nothing
    theirs_m, verifying = charts[0], dict(zip(LEADS, charts[1:], strict=True))
    leads = [lead for lead in LEADS if np.isfinite(verifying[lead] + theirs_m).any()]

    def scores_from(start_m: Floats) -> tuple[Score, ...]:
        """Both are scored on the points that their analysis covers."""
        if not leads:
            return ()
        forecasts = forecast_heights(start_m, grid, leads, constants)
        covered_m = np.where(np.isnan(theirs_m), np.nan, start_m)
        return tuple(
            score(lead, covered_m, forecast, verifying[lead], constants.verified_margin)
            for lead, forecast in zip(leads, forecasts, strict=True)
        )

    from_theirs: tuple[Score, ...] = ()
    if np.isfinite(theirs_m[grid.lat_lon[0] >= SOUTHERN_EDGE_LAT]).all():
        from_theirs = scores_from(against.read("z500", times[:1], *grid.lat_lon, extend=True)[0])
    covered = np.isfinite(theirs_m)
    dense = covered & small_region(stations.x, stations.y, grid, constants)
    return Comparison(
        time=ours.time,
        points=int(covered.sum()),
        rms_m=rms_difference(ours.height_m, theirs_m, covered),
        small_region_points=int(dense.sum()),
        small_region_rms_m=rms_difference(ours.height_m, theirs_m, dense),
        from_ours=scores_from(ours.height_m),
        from_theirs=from_theirs,
    )
