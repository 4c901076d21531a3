"""What can be seen of the machine's work: its part, its line of source, its tape and its chart.

All is read from the machine as it stands. A user's program that lacks a label just shows less.
"""

import itertools
from typing import Any, Literal, NamedTuple

from attrs import asdict

from emulator.besk.constants import GRIDS
from emulator.besk.machine.controller import Controller, Place
from emulator.besk.machine.forecast_program import FORECAST_PARTS, drum_field_m
from emulator.besk.machine.program import HEIGHT_STATION, PARTS, WIND_STATION
from emulator.besk.running.attending import AnalysisSession
from emulator.besk.running.data_tape import DataTape
from emulator.besk.running.forecast_session import ForecastSession
from emulator.besk.running.given_charts import impossible_heights
from emulator.core.polar import PolarGrid
from formats.arrays import Floats

Session = AnalysisSession | ForecastSession

_SENTENCES = {
    "I": "The program has been read from paper tape, and stored on the drum.",
    "II": "BESK counts the neighbours of each station, so that a cluster gets no extra weight.",
    "III": "BESK reads the last forecast, which is its first idea of today's chart.",
    "IV": "BESK blends that forecast with the normal for the season, to make a first guess.",
    "V": "BESK reads the next few reports from the tape, since it has no room for them all.",
    "VI": "BESK tests a report against the first guess, and corrects the chart near its station.",
    "VII": "BESK tests each report again, more strictly, against the finished chart.",
    "VIII": "BESK types the chart as numbers, for someone to draw by hand.",
    "code": "The forecast's program has been read from paper tape.",
    "start": "BESK finds the analysis on the drum, and starts the forecast from it.",
    "vorticity": "BESK works out how fast the air spins at each point of the grid.",
    "jacobian": "BESK works out how the wind carries that spin along.",
    "relaxation": "BESK sweeps the grid again and again, to find how the heights must change.",
    "step": "BESK moves the chart one step on in time.",
    "output": "BESK punches the forecast on tape, to be the next analysis's first guess.",
}
_TAPE_NAMES = {"corrections": "correction", "on_time": "data"}
_ROWS_IN_VIEW, _LINES_IN_VIEW = 60, 40
_NUMBER_SHIFT = 23  # a station's place on the tape is stored divided by 2^16


class Station(NamedTuple):
    x: float
    y: float
    name: str
    status: Literal["waiting", "done", "in hand", "flagged", "kept", "corrected", "removed"] = (
        "waiting"
    )


class ChartState(NamedTuple):
    grid: PolarGrid
    height_m: Floats | None  # None while the drum holds no whole chart
    stations: tuple[Station, ...]
    title: str
    before: tuple[float, float, Floats] | None = None  # the last answer's place, and the chart then


def stations_on(tape: DataTape) -> tuple[Station, ...]:
    grid = GRIDS[tape.label.area]
    places = {report.station: grid.to_xy(report.lat, report.lon) for report in tape.as_punched()}
    return tuple(Station(float(x), float(y), name) for name, (x, y) in places.items())


def part(session: Session) -> dict[str, str]:
    """Return the part that last announced itself by a check print."""
    names = FORECAST_PARTS if isinstance(session, ForecastSession) else PARTS
    marks = (mark.ar for mark in reversed(session.machine.check_prints))
    name = names[next((mark for mark in marks if mark in names), 1)]
    return {"name": name, "sentence": _SENTENCES[name]}


def source(session: Session) -> dict[str, Any] | None:
    if (line := session.controller.source_line(session.machine.kr)) is None:
        return None
    code = " ".join(line.text.partition(";")[0].split())
    comment = last_comment(session.program.sources.get(line.file, "").split("\n")[: line.number])
    return {"file": line.file, "number": line.number, "code": code, "comment": comment}


def last_comment(lines: list[str]) -> str:
    """Return the last line's comment, or else the nearest above that bears on it.

    A comment beside an order holds until a blank line. Of a longer one on lines of its own, the
    first paragraph is taken.
    """
    upwards = [line.strip() for line in reversed(lines)]
    for line in itertools.takewhile(lambda line: line[:1] not in ("", ";"), upwards):
        if beside := line.partition(";")[2].strip():
            return beside
    from_block = itertools.dropwhile(lambda line: line[:1] != ";", upwards)
    block = [line[1:].strip() for line in itertools.takewhile(lambda x: x[:1] == ";", from_block)]
    return " ".join(itertools.takewhile(bool, reversed(block)))


def typed(session: Session) -> str:
    lines = session.machine.paper[-250 * _LINES_IN_VIEW :].decode().split("\n")
    return "\n".join(lines[-_LINES_IN_VIEW:])


def tape(session: Session, stations: tuple[Station, ...]) -> dict[str, Any]:
    """Return that one of the spliced tapes which is under the reader's head."""
    spliced, head = session.machine.tape, session.machine.rows_read
    name, rows, start = "the program tape" if spliced else "no tape", spliced[:head], 0
    batch = []
    if isinstance(session, AnalysisSession):
        batch = [stations[number].name for number in _batch(session) if number < len(stations)]
        at = min(head, len(spliced) - 1)
        for kind, own in asdict(session.tapes).items():
            if (found := spliced.find(own, max(0, at + 1 - len(own)), at + len(own))) >= 0:
                name, rows, start = f"the {_TAPE_NAMES.get(kind, kind)} tape", own, found
                break
    first = max(0, head - start - _ROWS_IN_VIEW // 2)
    return {
        "name": name,
        "read": head - start,
        "length": len(rows),
        "first": first,
        "rows": list(rows[first : first + _ROWS_IN_VIEW]),
        "batch": batch,
    }


def drum_chart_m(session: Session) -> Floats | None:
    controller = session.controller
    if isinstance(session, ForecastSession):
        channel = _index(controller, "now")
    elif "heights" in controller.names:
        channel = int(controller.names["heights"])
    else:
        return None
    height_m = drum_field_m(session.machine, channel)
    is_whole = height_m.shape == GRIDS["atlantic"].xy[0].shape
    return height_m if is_whole and not impossible_heights(height_m).any() else None


def progress(session: AnalysisSession, stations: tuple[Station, ...]) -> tuple[Station, ...]:
    """Return the stations, each with how far the analysis has come with it."""
    removed, asked = session.data.removed, session.asked
    corrected = {correction.station for correction in session.data.corrections}
    # A corrected report comes off the correction tape, after all the others.
    standing = [station.name for station in stations if station.name not in removed]
    in_order = sorted(standing, key=lambda name: name in corrected)
    done = set(in_order if session.run else in_order[: _stations_used(session)])
    in_hand = None
    if session.run is None and _is_testing(session) and part(session)["name"] != "V":
        in_hand = _word(session.controller, "number") >> _NUMBER_SHIFT

    def with_status(number: int, station: Station) -> Station:
        if session.flag and session.flag.station == station.name:
            return station._replace(status="flagged")
        if station.name in removed:
            return station._replace(status="removed")
        if number == in_hand:
            return station._replace(status="in hand")
        if station.name in corrected:
            return station._replace(status="corrected")
        if station.name in asked:
            return station._replace(status="kept")
        return station._replace(status="done") if station.name in done else station

    return tuple(itertools.starmap(with_status, enumerate(stations)))


def _stations_used(session: AnalysisSession) -> int:
    """Count the stations that have changed the chart since it was begun, in part III or IV."""
    marks = (mark.ar for mark in reversed(session.machine.check_prints))
    since = itertools.takewhile(lambda mark: mark not in (3, 4), marks)
    return sum(mark in (WIND_STATION, HEIGHT_STATION) for mark in since)


def _is_testing(session: AnalysisSession) -> bool:
    labels = session.controller.labels
    has_labels = {"number", "filled"} <= labels.keys()
    return has_labels and session.controller.is_in_store(labels.get("next_station", Place()))


def _batch(session: AnalysisSession) -> list[int]:
    """Return the place on the tape of each station that is in the store."""
    controller, names = session.controller, session.controller.names
    if not _is_testing(session) or not {"batch", "station_size"} <= names.keys():
        return []
    first, size = int(names["batch"]) // 2, int(names["station_size"]) // 2
    words = session.machine.store[first : _index(controller, "filled") // 2 : max(size, 1)]
    return [word >> _NUMBER_SHIFT for word in words]


def _word(controller: Controller, label: str) -> int:
    return controller.read(controller.labels[label])


def _index(controller: Controller, label: str) -> int:
    """Return the address or the channel that a labelled word holds in its right half."""
    return _word(controller, label) >> 8 & 0xFFF
