"""The charts that BESK is given: a first guess, and the start of a forecast."""

import numpy as np
from attrs import evolve, frozen

from emulator.besk.constants import GRIDS, USUAL_HOUR
from emulator.besk.running.inputs import DEFAULT_AREA, Mounted, mount, require_area
from emulator.commands.card import Use
from emulator.core import calendar, provenance
from emulator.core.archive import Archive, open_archive
from emulator.core.calendar import When, choose_time, iso, parse_time, span
from emulator.core.tape_source import lineage_of
from formats.arrays import Bools, Floats, Time, Times
from formats.errors import InputError
from formats.lineage import STAND_IN_NORMAL
from formats.modern.gridded.quantities import QUANTITIES
from formats.paths import Paths
from formats.period.besk_tape import Tape

SOUTHERN_EDGE_LAT = 20.0  # south of it, a file's last row may be extended


@frozen(eq=False)
class HeightChart:
    """Heights on BESK's grid, from a tape or from a gridded file."""

    height_m: Floats
    time: Time
    area: str
    simulated: bool
    stand_in: bool = False  # whether it rests on the simulated normal
    observed: Time | None = None  # the latest observation on which it rests
    rows: bytes = b""  # the output tape, if it is a forecast that the machine punched


def impossible_heights(height_m: Floats) -> Bools:
    bounds = QUANTITIES["z500"]
    return (height_m < bounds.lowest - 500) | (height_m > bounds.highest + 500)


def require_possible(name: str, tape: Tape, height_m: Floats) -> None:
    wrong = impossible_heights(height_m)
    if "normal_weight" in tape.fields:
        wrong |= tape.fields["normal_weight"] + tape.fields["forecast_weight"] == 0
    if wrong.any():
        row, column = np.argwhere(wrong)[0]
        raise InputError(f"grid point {column},{row} has an impossible value", file=name)


def chart_on_tape(mounted: Mounted, area: str | None, when: When | None) -> HeightChart:
    """Return the tape's chart for that time, or its last chart if no time is given."""
    charts: dict[Time, tuple[Tape, Floats]] = {
        np.datetime64(time, "m"): (tape, height_m)
        for tape in mounted.tapes
        for time, height_m in {**tape.earlier_m, tape.label.time: tape.fields["height_m"]}.items()
    }
    time = max(charts) if when is None else parse_time(when, USUAL_HOUR, np.array(list(charts)))
    if time not in charts:
        valid = " and ".join(map(iso, sorted(charts)))
        raise InputError(f"is valid at {valid}, not at {iso(time)}", file=mounted.name)
    tape, height_m = charts[time]
    require_area(mounted.name, tape.label.area, area or tape.label.area)
    require_possible(mounted.name, tape, height_m)
    label, lineage = tape.label, lineage_of(tape)
    provenance.note_lineage(lineage)
    return HeightChart(
        height_m, time, label.area, label.simulated, label.stand_in, lineage.latest_observation
    )


def on_grid(archive: Archive, times: Times, area: str) -> Floats:
    lat, lon = GRIDS[area].lat_lon
    needed = lat >= SOUTHERN_EDGE_LAT
    if not (covered := archive.covers("z500", lat, lon))[needed].all():
        raise InputError(
            f"covers {covered[needed].sum()} of the {area} grid's {needed.sum()} "
            f"points north of {SOUTHERN_EDGE_LAT:g}N, and all are needed",
            file=archive.name,
        )
    return archive.read("z500", times, lat, lon, extend=True)


def areas_covered(archive: Archive) -> list[str]:
    return [
        area
        for area, grid in GRIDS.items()
        if archive.covers("z500", *grid.lat_lon)[grid.lat_lon[0] >= SOUTHERN_EDGE_LAT].all()
    ]


def usual_area(archive: Archive) -> str:
    """Return the Atlantic area, unless the archive covers only North America."""
    return [*areas_covered(archive), DEFAULT_AREA][0]


def chart_in_archive(archive: Archive, area: str, time: Time) -> HeightChart:
    if time not in (times := archive.times("z500")):
        raise InputError(
            f"has no chart for {iso(time)}; it runs from {span(times)}", file=archive.name
        )
    height_m = on_grid(archive, np.array([time]), area)[0]
    if np.isnan(height_m).any():
        raise InputError(
            f"the chart of {iso(time)} has missing values on the grid", file=archive.name
        )
    stand_in = STAND_IN_NORMAL in archive.lineage.cautions
    observed = archive.latest_observation("z500", np.array([time]))
    return HeightChart(height_m, time, area, archive.simulated, stand_in, observed)


def _as_punched(chart: HeightChart) -> HeightChart:
    """Return the chart in a tape's tenths of a metre, so that a result and its tape serve alike."""
    return evolve(chart, height_m=chart.height_m.round(1))


def read_start(paths: Paths, area: str | None, when: When | None) -> HeightChart:
    """Return a chart of an earlier result, in any of its forms: by default, its last chart."""
    if mounted := mount(paths, "result", "forecast"):
        return chart_on_tape(mounted, area, when)
    archive = open_archive(paths)
    times = archive.times("z500")
    wants_last = when is None and archive.lineage.steps
    time = times[-1] if wants_last else choose_time(when, USUAL_HOUR, times, "date")
    return _as_punched(chart_in_archive(archive, area or usual_area(archive), time))


def read_forecast(paths: Paths | None, area: str, time: Time) -> HeightChart | None:
    """Part III: return the chart for the time. A file's forecast is preferred to its analysis."""
    if paths is None:
        return None
    if mounted := mount(paths, "forecast", "result"):
        return chart_on_tape(mounted, area, time)
    archive = open_archive(paths)
    if time in (forecasts := archive.issued_by(time - np.timedelta64(1, "m"))).times("z500"):
        archive = forecasts
    return _as_punched(chart_in_archive(archive, area, time))


def uses_of_grids(archive: Archive) -> list[Use]:
    if not archive.has("z500"):
        return []
    roles = "--normal"
    if not calendar.are_monthly(archive.times("z500")):
        roles += ", --forecast or the start of a forecast"
    return [
        Use(f"besk --area {area}, as {roles}", supporting=True) for area in areas_covered(archive)
    ]
