"""The files that stand behind the data tape and the correction tape."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from attrs import evolve, frozen

from emulator.besk.constants import CYCLE_HOURS, GRIDS, USUAL_HOUR, Constants
from emulator.besk.running import data_tape
from emulator.besk.running.data_tape import DataTape
from emulator.besk.running.plausibility import doubts
from emulator.commands.card import Use
from emulator.core.archive import describe
from emulator.core.calendar import When, choose_time, iso, parse_period, parse_time, span
from emulator.core.embedded import REAL_SOUNDINGS
from emulator.core.kinds import Wholes
from emulator.core.provenance import note_weather
from emulator.core.reports import StationFiles, open_station_files
from formats import limits
from formats.arrays import DAY, HOUR, Time, Times
from formats.errors import InputError, counted, option, shown, warn
from formats.files import File
from formats.modern.bulletins import UndatedError
from formats.modern.hints import Hints
from formats.modern.records import Reports
from formats.modern.soundings.reports import Soundings
from formats.paths import Data, Paths, expand
from formats.period import besk_tape
from formats.period.besk_tape import Tape, read_tapes
from formats.period.besk_words import COLUMNS, DROP_CAUSES, ROWS
from formats.period.rows import whole_record
from formats.period.tape_reader import start_of
from formats.writing import OutputKind

EMBEDDED_REPORTS = REAL_SOUNDINGS
GRID_POINT = Wholes(-360, 360, "I,J")  # wide, so that `grid_point` can explain a place in degrees
DEFAULT_AREA = "atlantic"


def _is_data_tape(path: Path) -> bool:
    try:
        return besk_tape.parse(whole_record(File(path)), str(path)).label.kind == "data"
    except InputError:
        return False


TAPE_FILE = OutputKind("a data tape", _is_data_tape)


@frozen(eq=False)
class ReportFiles:
    """Soundings or data tapes, from which the tape of any time can be taken."""

    name: str
    area: str
    times: Times
    tape_at: Callable[[Time], DataTape]
    simulated: bool

    def tape(self, when: When | None) -> DataTape:
        tape = self.tape_at(choose_time(when, USUAL_HOUR, self.times, "time"))
        self.require_a_report([tape])
        return tape

    def require_a_report(self, tapes: Sequence[DataTape]) -> None:
        if any(tape.label.count for tape in tapes):
            return
        time, dropped = iso(tapes[0].time), zip(tapes[0].label.dropped, DROP_CAUSES, strict=True)
        if causes := ", ".join(f"{count} {cause}" for count, cause in dropped if count):
            advice = f"try another {option('area')}"
            if tapes[0].label.dropped[0]:
                advice = f"give the stations' positions with {option('stations')}"
            raise InputError(
                f"no report of {time} can be used on the {self.area} grid ({causes})",
                file=self.name,
                advice=advice,
            )
        raise InputError(f"has no reports for {time}; {self._held()}", file=self.name)

    def _held(self) -> str:
        if len(self.times) == 1:
            return f"its only time is {iso(self.times[0])}"
        return f"it runs from {span(self.times)}"

    def cycle_times(self, first: When | None, last: When | None, hours: int) -> Times:
        """Return every so many hours of a period, from its first reports on."""
        start, end = parse_period(first, last, self.times)
        within = self.times[(self.times >= start) & (self.times <= end)]
        if not within.size:
            raise InputError(f"has no reports in that period; {self._held()}", file=self.name)
        times = np.arange(within[0], within[-1] + HOUR, hours * HOUR)
        if unused := np.count_nonzero((within - within[0]) % (CYCLE_HOURS * HOUR)):
            warn(
                f"{self.name}: {unused} of its times lie between the 12-hourly ones from "
                f"{iso(times[0])}, and are left out"
            )
        return times

    def cycle_tapes(self, first: When | None, last: When | None, hours: int) -> list[DataTape]:
        tapes = [self.tape_at(time) for time in self.cycle_times(first, last, hours)]
        self.require_a_report(tapes)
        return tapes


def grid_point(typed: Any) -> tuple[int, int]:
    point = GRID_POINT.checked(typed, "trace")
    if len(point) != 2 or not (0 <= point[0] < COLUMNS and 0 <= point[1] < ROWS):
        raise InputError(
            f"{option('trace')} takes a grid column and row, I,J, from 0,0 to "
            f"{COLUMNS - 1},{ROWS - 1}, not {shown(','.join(map(str, point)))}"
        )
    return point[0], point[1]


def _read_period(files: StationFiles, first: When | None, last: When | None) -> Soundings:
    """Read the soundings. The period dates what nothing else dates, if it has no day twice."""
    try:
        return files.read(Soundings)
    except UndatedError as error:
        days = _days_of(first, last)
        if not days.size or np.unique(days - days.astype("M8[M]")).size < days.size:
            advice = (
                f"give {option('first')} and {option('last')}, less than a month apart, or put "
                "the date in each file's name"
            )
            raise InputError(error.cause, file=error.file, advice=advice) from None
    # A message takes the nearest date with its day of the month, so aim at the period's middle.
    return files.read(Soundings, Hints(days[days.size // 2].astype("M8[m]")))


def _days_of(first: When | None, last: When | None) -> Times:
    """Return the days of a period, or none if it lacks an end."""
    if first is None or last is None:
        return np.array([], "M8[D]")
    return np.arange(parse_time(first).astype("M8[D]"), parse_time(last).astype("M8[D]") + DAY)


def open_reports(
    paths: Paths | None,
    area: str | None,
    stations: Data | None,
    constants: Constants,
    when: When | None = None,
    period: tuple[When | None, When | None] | None = None,
) -> ReportFiles:
    """Open the reports for one time, `when`, or for a `period`. Either can date TEMP messages."""
    given = EMBEDDED_REPORTS if paths is None else paths
    files = expand(given)
    name = "the embedded reports" if paths is None else describe(files)
    if all(besk_tape.is_tape(start_of(file)) for file in files):
        return _punched_reports(files, name, area)
    opened = open_station_files(given, stations, Soundings)
    if period and when is None:
        soundings = _read_period(opened, *period)
    else:
        near = None if when is None else parse_time(when, USUAL_HOUR)
        soundings = opened.read(Soundings, Hints(near, beats_name=True))
    chosen = area or DEFAULT_AREA
    times = np.unique(soundings.time)
    is_one_whole_hour = len(times) == 1 and times[0] == times[0].astype("M8[h]")
    if not is_one_whole_hour:
        times = np.unique(soundings.synoptic_time)

    def tape_at(time: Time) -> DataTape:
        apart = np.abs(soundings.time - time)
        belong = apart / HOUR <= constants.report_window_hours
        if stray := int((~belong & (apart < CYCLE_HOURS // 2 * HOUR)).sum()):
            warn(
                f"{name}: {counted(stray, 'report')} too far from {iso(time)} to belong to it; an "
                f"analysis uses those within {constants.report_window_hours:g} hours"
            )
        for doubt in doubts(soundings[belong], GRIDS[chosen]):
            warn(f"{name}: {doubt}")
        rows = data_tape.punch(soundings[belong], time, chosen)
        return evolve(DataTape.of(rows, name), other_times=int((~belong).sum()))

    return ReportFiles(name, chosen, times, tape_at, soundings.simulated)


def with_late_reports(
    tape: DataTape, paths: Paths | None, stations: Data | None, constants: Constants
) -> DataTape:
    """Return the tape with those late reports spliced on that are of its time and new to it."""
    if paths is None:
        return tape
    files = open_reports(paths, tape.label.area, stations, constants, iso(tape.time))
    files.require_a_report([late := files.tape_at(tape.time)])
    on_time = {report.station for report in tape.as_punched()}
    new = [report for report in late.as_punched() if report.station not in on_time]
    if not new:
        raise InputError(
            "has no station that is not on the data tape already",
            file=files.name,
            advice=f"to change a station's report, use {option('correct')}",
        )
    if repeats := late.label.count - len(new):
        warn(f"{files.name}: {counted(repeats, 'report')} passed over, from stations on the tape")
    no_position, off_grid, repeated, no_height = late.label.dropped
    dropped = no_position, off_grid, repeated + repeats, no_height
    return evolve(
        tape,
        label=evolve(tape.label, simulated=tape.label.simulated or late.label.simulated),
        other_times=tape.other_times + late.other_times,
        late=Tape(evolve(late.label, count=len(new), dropped=dropped), items=new),
    )


def _punched_reports(files: Sequence[File], name: str, area: str | None) -> ReportFiles:
    tapes = []
    for file in files:
        for read, rows in read_tapes(file.read(), str(file), "data"):
            tapes.append(DataTape.of(rows, str(file)))
            note_weather(file.location, read.label.simulated)
    by_time: dict[Time, DataTape] = {tape.time: tape for tape in tapes}
    if len(by_time) < len(tapes):
        raise InputError("two data tapes are for the same time", file=name)
    area, times = area or tapes[0].label.area, np.array(sorted(by_time))
    for tape in tapes:
        require_area(tape.name, tape.label.area, area)

    def tape_at(time: Time) -> DataTape:
        if time not in by_time:
            held = span(times) if len(times) > 1 else iso(times[0])
            raise InputError(f"no tape is for {iso(time)}, only for {held}", file=name)
        return by_time[time]

    simulated = any(tape.label.simulated for tape in tapes)
    return ReportFiles(name, area, times, tape_at, simulated)


def require_area(name: str, punched: str, wanted: str) -> None:
    if punched != wanted:
        cause = f"was punched for the {punched} area, not for {wanted}"
        raise InputError(cause, file=name, advice=f"{option('area')} chooses the area")


class Mounted(NamedTuple):
    """The tapes of one file, which may be joined end to end."""

    name: str
    tapes: list[Tape]


def mount(paths: Paths | None, *kinds: str) -> Mounted | None:
    """Return the tapes of a file, or None unless the paths are just one file of tape."""
    files = [] if paths is None else expand(paths)
    if len(files) != 1 or not besk_tape.is_tape(start_of(files[0])):
        return None
    rows, name = files[0].read(limits.PERIOD_RECORD_BYTES), str(files[0])
    tapes = [tape for tape, _ in read_tapes(rows, name, *kinds)]
    for label in (tape.label for tape in tapes if tape.label.kind != "corrections"):
        simulated = label.stand_in if label.kind == "normals" else label.simulated
        note_weather(files[0].location, simulated)
    return Mounted(name, tapes)


def uses_of_reports(reports: Reports) -> list[Use]:
    if not isinstance(reports, Soundings):
        return []
    if not reports.has_positions:
        return [Use(f"besk --area {area}, with --stations") for area in GRIDS]
    return [
        Use(f"besk --area {area}")
        for area, grid in GRIDS.items()
        if grid.holds(*grid.to_xy(reports.lat, reports.lon)).any()
    ]
