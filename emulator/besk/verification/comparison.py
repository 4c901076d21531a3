"""An analysis against an independent one (Table I), and the forecasts from both (Table III)."""

from collections.abc import Sequence

import numpy as np
from attrs import frozen

from emulator.besk.method.barotropic import forecast_heights
from emulator.besk.method.scoring import ChangeScore, rms_difference, score, small_region
from emulator.besk.running.analysing import MapAnalysis
from emulator.besk.running.given_charts import SOUTHERN_EDGE_LAT
from emulator.core.archive import Archive, open_archive
from emulator.core.calendar import iso, span
from emulator.core.progress import track
from emulator.core.truth import as_truth
from formats.arrays import HOUR, Floats, Time
from formats.errors import InputError
from formats.paths import Paths

LEADS = (24, 48, 72)


@frozen
class AnalysisComparison:
    """A row of Table I, and Table III's scores at each of LEADS that the archive can verify."""

    time: Time
    points: int
    rms_m: float
    small_region_points: int
    small_region_rms_m: float
    from_ours: tuple[ChangeScore, ...]
    from_theirs: tuple[ChangeScore, ...]  # empty if their analysis leaves part of the grid bare


def comparisons(analyses: Sequence[MapAnalysis], against: Paths | None) -> list[AnalysisComparison]:
    """Return a comparison for each analysis that has an independent one."""
    if against is None:
        return []
    archive = as_truth(open_archive(against, only_verifies=True))
    found = [_compare(analysis, archive) for analysis in track(analyses, "comparing")]
    if not (found := [comparison for comparison in found if comparison.points]):
        raise InputError(
            f"has no analysis on the grid for {iso(analyses[0].time)}; it runs from "
            f"{span(archive.times('z500'))}",
            file=archive.name,
        )
    return found


def _compare(ours: MapAnalysis, against: Archive) -> AnalysisComparison:
    grid, constants, times = ours.grid, ours.constants, ours.time + np.array([0, *LEADS]) * HOUR
    charts = against.read("z500", times, *grid.lat_lon)
    theirs_m, verifying = charts[0], dict(zip(LEADS, charts[1:], strict=True))
    leads = [lead for lead in LEADS if np.isfinite(verifying[lead] + theirs_m).any()]

    def scores_from(start_m: Floats) -> tuple[ChangeScore, ...]:
        """Return a forecast's scores, on the points that the independent analysis covers."""
        if not leads:
            return ()
        forecasts = forecast_heights(start_m, grid, leads, constants)
        covered_m = np.where(np.isnan(theirs_m), np.nan, start_m)
        return tuple(
            score(lead, covered_m, forecast, verifying[lead], constants.verified_margin)
            for lead, forecast in zip(leads, forecasts, strict=True)
        )

    from_theirs: tuple[ChangeScore, ...] = ()
    if np.isfinite(theirs_m[grid.lat_lon[0] >= SOUTHERN_EDGE_LAT]).all():
        from_theirs = scores_from(against.read("z500", times[:1], *grid.lat_lon, extend=True)[0])
    covered = np.isfinite(theirs_m)
    dense = covered & small_region(ours.stations.x, ours.stations.y, grid, constants)
    return AnalysisComparison(
        time=ours.time,
        points=int(covered.sum()),
        rms_m=rms_difference(ours.z500_m, theirs_m, covered),
        small_region_points=int(dense.sum()),
        small_region_rms_m=rms_difference(ours.z500_m, theirs_m, dense),
        from_ours=scores_from(ours.z500_m),
        from_theirs=from_theirs,
    )
