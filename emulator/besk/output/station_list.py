"""The stations as a page lists them, so that a reader can find one on a chart."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from emulator.besk.method.tolerances import Flag
from emulator.besk.running.analysing import MapAnalysis
from emulator.core.calendar import long_time
from emulator.core.places import place_text
from formats.errors import counted
from formats.period.besk_tape import Report
from formats.period.wind import wind_words


class Listed(NamedTuple):
    station: str
    name: str  # in the list
    words: str
    is_ringed: bool


def report_words(report: Report) -> str:
    return (
        f"{report.station}, {place_text(report.lat, report.lon)}: {report.height_m:g} m, wind "
        f"{wind_words(report.wind)}"
    )


def _miss(flag: Flag) -> str:
    unit = "m" if flag.element == "height" else "knots"
    return f"its {flag.element} is {abs(flag.difference):.0f} {unit} from the chart"


def stations_of_one(analysis: MapAnalysis) -> list[Listed]:
    misses: dict[str, dict[str, str]] = defaultdict(dict)
    for flag in analysis.flagged:
        if flag.part == "VII":
            misses[flag.station][flag.element] = _miss(flag)  # a later pass has the last word
    places = {report.station: place for place, report in enumerate(analysis.tape.as_punched())}
    listed = []
    for report in analysis.tape.reports():
        station, words = report.station, f"Station {report_words(report)}."
        if station in misses:
            words += f" Ringed: {', and '.join(misses[station].values())}."
        elif any(flag.station == station for flag in analysis.flagged):
            words += " It is far from the first guess, but close to the finished chart."
        name = f"{station}, place {places[station]:04}" if analysis.machine else station
        listed.append(Listed(station, name, words, station in misses))
    return listed


def stations_of_cycle(analyses: Sequence[MapAnalysis]) -> list[Listed]:
    reports = {report.station: report for each in analyses for report in each.tape.reports()}
    ringed = defaultdict(list)
    for analysis in analyses:
        for station in {flag.station for flag in analysis.flagged if flag.part == "VII"}:
            ringed[station].append(long_time(analysis.time))
    listed = []
    for station, report in sorted(reports.items()):
        words = f"Station {station}, {place_text(report.lat, report.lon)}."
        if times := ringed[station]:
            words += f" Ringed on {counted(len(times), 'chart')}, first on {times[0]}."
        listed.append(Listed(station, station, words, bool(times)))
    return listed
