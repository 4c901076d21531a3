"""The 500 mb heights and the terrain that drive a run, checked for its area and its hours."""

from functools import cached_property

import numpy as np
from attrs import evolve, frozen

from emulator.commands.card import Use
from emulator.core.archive import Archive, open_archive
from emulator.core.calendar import are_monthly, iso, span
from emulator.sam.constants import Constants
from emulator.sam.method import upper
from emulator.sam.method.analysis import successive_corrections
from emulator.sam.method.grid import GRID
from emulator.sam.running.initial import xy
from emulator.sam.running.inputs import SurfaceInput
from formats.arrays import HOUR, Floats, Time
from formats.errors import InputError, option, warn
from formats.modern.gridded.source import TIMELESS
from formats.modern.surface.reports import Surface
from formats.paths import Paths


@frozen(eq=False)
class Driver:
    """The model, or the analyses, whose 500 mb heights drive SAM."""

    archive: Archive
    perfect_prog: bool

    @cached_property
    def terrain_m(self) -> Floats:
        """The height of the ground on SAM's grid; NaN wherever the files do not give it."""
        return np.asarray(self.archive.read("terrain", np.array([TIMELESS]), *GRID.lat_lon)[0])

    def as_of(self, time: Time) -> "Driver":
        """Return the driver without those runs of the model that started after that time."""
        return self if self.perfect_prog else Driver(self.archive.issued_by(time), False)


def open_driver(
    paths: Paths | None, perfect_prog: bool, surface: SurfaceInput, has_reports: bool
) -> Driver:
    """Return the driver, which for the simulated week is by default the embedded archive.

    `has_reports` says that the user gave surface reports. If not, the heights must be simulated.
    """
    if has_reports and paths is None and not surface.is_of_simulated_week:
        advice = f"give them with {option('upper')}"
        raise InputError("SAM needs 500 mb heights for the hours of its forecast", advice=advice)
    archive = open_archive(paths)
    if not has_reports and not archive.simulated:
        raise InputError(f"{option('upper')} needs surface reports to go with it")
    return Driver(archive, perfect_prog or paths is None)


def read_upper(
    archive: Archive, start: Time, hours: int, constants: Constants
) -> upper.UpperHeights:
    stored, end = archive.times("z500"), start + hours * HOUR
    if not (covered := archive.covers("z500", *GRID.lat_lon)).all():
        raise InputError(
            f"covers {covered.sum()} of the {covered.size} points of SAM's grid, "
            "and all are needed",
            file=archive.name,
        )
    times = upper.with_neighbours(stored, start, end)
    if not (times.size and times[0] <= start and times[-1] >= end):
        reach = int((times[-1] - start) / HOUR) if times.size and times[0] <= start else 0
        raise InputError(
            f"its 500 mb charts ({span(times if times.size else stored)}) do not cover the hours "
            f"from {iso(start)} to {iso(end)}",
            file=archive.name,
            advice=f"{option('hours', reach)} would fit" if reach > 0 else "",
        )
    side = constants.smoothing_points
    on_sam_grid = archive.read("z500", times, *GRID.lat_lon, extend=True)
    on_nmc_grid = _gaps_filled(archive.read("z500", times, *upper.nmc_lat_lon(side), extend=True))
    if (holes := np.isnan(on_sam_grid).any(axis=(1, 2))).any():
        raise InputError(
            f"the 500 mb chart of {iso(times[holes][0])} has missing values on SAM's grid",
            file=archive.name,
        )
    if not constants.fine_heights:
        on_sam_grid = upper.from_nmc_grid(on_nmc_grid, side)
    smoothed = upper.smoothed_in_space(on_nmc_grid, side)
    chart_hours, run_hours = (times - start) / HOUR, np.arange(hours + 1.0)
    return upper.UpperHeights(
        upper.fitted_in_time(on_sam_grid, chart_hours, run_hours),
        upper.fitted_in_time(smoothed, chart_hours, run_hours),
        times,
    )


def _gaps_filled(charts: Floats) -> Floats:
    """Return the charts with each missing point given the nearest value of its own chart."""
    from scipy.ndimage import distance_transform_edt

    nearest = distance_transform_edt(
        np.isnan(charts), sampling=(1e6, 1, 1), return_distances=False, return_indices=True
    )
    return np.asarray(charts[tuple(nearest)])


def read_terrain(driver: Driver, reports: Surface, constants: Constants) -> tuple[Floats, str]:
    """Return the height of the ground and its source: "upper", "stations" or "nowhere"."""
    if np.isfinite(driver.terrain_m).all():
        return np.maximum(driver.terrain_m, 0), "upper"
    if np.isfinite(reports.elevation_m).any():
        smooth = evolve(constants, last_radius=max(3.0, constants.last_radius))
        terrain_m = successive_corrections(*xy(reports), reports.elevation_m, smooth)
        return np.maximum(terrain_m, 0), "stations"
    warn(
        "neither the upper fields nor the stations give any heights of the terrain, so the "
        "ground is taken as flat"
    )
    return np.zeros(GRID.shape), "nowhere"


def uses_of_grids(archive: Archive) -> list[Use]:
    if not archive.has("z500") or not archive.covers("z500", *GRID.lat_lon).all():
        return []
    times = archive.times("z500")
    if len(times) == 1 or are_monthly(times):
        return []
    return [Use("sam, as --upper", supporting=True)]
