"""What the typewriter typed. The paper shows none of it, so the layout is ours."""

import functools
from collections.abc import Iterable

import numpy as np

from emulator.besk.constants import GRIDS
from emulator.besk.method.tolerances import Flag
from emulator.besk.output.comparison_printout import score_figures
from emulator.besk.output.machine_result import clock_lines, forecast_clock_lines, whose_code
from emulator.besk.running.analysing import MapAnalysis
from emulator.besk.running.data_tape import DataTape
from emulator.besk.running.forecasting import BarotropicForecast
from emulator.core.calendar import long_time, period_time
from emulator.core.embedded import paper
from emulator.core.places import place_text
from emulator.core.polar import PolarGrid
from emulator.pages.printing import columns, number, numbers, paragraph, typeable
from emulator.pages.printout import Block, Group, Line, Table, line_text
from formats.arrays import Floats, Time
from formats.period.besk_tape import Correction, Label
from formats.period.besk_words import DROP_CAUSES

_WIND_NOTE = "     A WIND IS TYPED AS ITS GRADIENT ALONG I AND J, IN M PER MESH"
_STRIP_WIDTH = 66


def station_name(station: str) -> str:
    return typeable(station)[:11].ljust(11)


def tape_lines(label: Label, place: str = "ON THE DATA TAPE") -> list[str]:
    dropped = ", ".join(
        f"{count} {cause}" for count, cause in zip(label.dropped, DROP_CAUSES, strict=True)
    )
    return paragraph(f"{label.count} REPORTS {place}. LEFT OFF: {dropped}.")


def _late_lines(tape: DataTape) -> list[str]:
    if tape.late is None:
        return []
    names = ", ".join(map(typeable, tape.late_stations))
    return [*tape_lines(tape.late.label, "SPLICED ON AFTER PART II"), *paragraph(f"LATE: {names}")]


def flag_heading(decimals: int = 0) -> str:
    side = 13 + decimals
    sides = f"{'OBSERVED':>{side}} {'INTERPOLATED':>{side}}"
    return f"STATION         I     J ELEMENT{sides}{'DIFF':>{9 + decimals}}"


def normal_lines(source: str) -> list[str]:
    return paragraph(f"NORMAL: {typeable(source)}".upper())


def _flag_row(flag: Flag, decimals: int, place: str = "") -> Line:
    station = f"Station {flag.station}"
    field = "the first guess" if flag.part == "VI" else "the finished analysis"
    parts, unit, unit_name = ["500 mb height, in metres"], " M", "metres"
    if flag.element == "wind":
        parts = [f"wind, as the chart's slope along {axis}, in metres a mesh" for axis in "IJ"]
        unit, unit_name = " KT", "knots"

    def side(values: Iterable[float], whose: str) -> list[Group | str]:
        width, spare = divmod(13 + decimals, len(parts))
        padding = " " * spare
        texts = [number(value, width, decimals) for value in values]
        return [padding, *map(Group, texts, [f"{station}: {whose} {part}" for part in parts])]

    return [
        Group(station_name(flag.station), f"{station}, at {place}"),
        Group(number(flag.x, 6, 1), f"{station}: its place across the grid"),
        Group(number(flag.y, 6, 1), f"{station}: its place up the grid"),
        Group(f" {flag.element.upper():7}", f"{station}: its {flag.element} is far from {field}"),
        *side(flag.observed, "the observed"),
        " ",
        *side(flag.interpolated, f"from {field}, the"),
        Group(
            number(flag.difference, 6 + decimals, decimals) + unit,
            f"{station}: the difference, in {unit_name}",
        ),
    ]


def flag_line(flag: Flag, decimals: int = 0) -> str:
    return line_text(_flag_row(flag, decimals))


def flag_table(flags: Iterable[Flag], grid: PolarGrid, decimals: int = 0) -> Table:
    rows = [
        _flag_row(flag, decimals, place_text(*map(float, grid.to_lat_lon(flag.x, flag.y))))
        for flag in flags
    ]
    return Table([flag_heading(decimals)], rows)


def correction_line(correction: Correction, opening: str = "CORRECTION TAPE") -> str:
    height = f" HEIGHT {correction.height_m:g} M" if correction.height_m else ""
    wind = " WIND {:03.0f}/{:.0f} KT".format(*correction.wind) if correction.wind else ""
    if correction.drops_wind:
        wind = " WIND DROPPED"
    return f"{opening}: {station_name(correction.station)}{height + wind or ' REMOVED'}"


def _chart_lines(height_m: Floats, grid: PolarGrid, time: Time, decimals: int = 0) -> list[Block]:
    """Return the chart in strips, to be pasted side by side. North is toward the top."""
    (lat, lon), when = grid.lat_lon, long_time(time)
    width = 6 + decimals
    to_a_strip = _STRIP_WIDTH // width

    def meaning(i: int, j: int) -> str:
        return f"{place_text(round(lat[j, i]), round(lon[j, i]))}, {when}: 500 mb height in metres"

    def row(j: int, strip: range) -> Line:
        heights = [
            Group(number(height_m[j, i], width, decimals), functools.partial(meaning, i, j))
            for i in strip
        ]
        return [Group(f"{j:3}", f"Row J = {j} of the grid"), *heights]

    lines: list[Block] = []
    for start in range(0, grid.columns, to_a_strip):
        strip = range(start, min(start + to_a_strip, grid.columns))
        rows = [row(j, strip) for j in reversed(range(grid.rows))]
        lines += ["", Table(["J/I" + numbers(strip, width)], rows)]
    return lines


def analysis_lines(
    analysis: MapAnalysis, cautions: list[str], withheld_rms_m: float | None
) -> list[Block]:
    code, constants, grid = analysis.code, analysis.constants, analysis.grid
    arithmetic = ["I    CODE STORED. FLOATING POINT"]
    if analysis.machine:
        arithmetic = [
            f"I    CODE STORED. {whose_code(analysis.machine.program)}",
            "     ITS FLAGS AND ITS CHART ARE SET OUT HERE FROM WHAT IT TYPED",
        ]
    elif code.arithmetic == "besk":
        scales = f"(Z - 5500)/{constants.height_scale_m} AND MU/{constants.weight_scale}"
        arithmetic = [
            f"I    CODE STORED. 40-BIT FRACTIONS OF {scales}",
            "     IN EQUATION 15 ONLY. THE REST IS IN FLOATING POINT",
        ]
    decimals = 1 if analysis.machine else 0  # it types tenths, which must not be rounded again
    is_late = np.isin(analysis.stations.station, analysis.tape.late_stations)
    densest = number(analysis.stations.density[~is_late].max(initial=0), 0)
    lines: list[Block] = [
        f"BESK 500 MB ANALYSIS  {period_time(analysis.time)}  {analysis.label.area.upper()}",
        *cautions,
        *normal_lines(analysis.normals.source),
        *tape_lines(analysis.label),
        *_late_lines(analysis.tape),
        *map(correction_line, analysis.tape.corrections),
        "",
        *arithmetic,
        f"II   DENSITIES OF {analysis.label.count} STATIONS COUNTED. THE GREATEST IS {densest}",
        f"III  {'NO FORECAST TAPE' if analysis.forecast_m is None else 'FORECAST TAPE READ'}",
        "IV   NORMALS AND WEIGHTS READ. PRELIMINARY FIELD STORED",
    ]
    for in_pass in range(1, code.passes + 1):
        if in_pass > 1:
            lines += ["", f"PASS {in_pass}, ON THE RESULT OF PASS {in_pass - 1}"]
        lines.append(
            f"V    DATA TAPE READ IN {analysis.batches} BATCHES OF UP TO {constants.batch}"
        )
        for part, field in (("VI", "PRELIMINARY FIELD"), ("VII", "ANALYSIS")):
            height, wind = constants.tolerances(part)
            flagged = [
                flag for flag in analysis.flagged if (flag.part, flag.in_pass) == (part, in_pass)
            ]
            lines += ["", f"{part:5}AGAINST THE {field}, TOLERANCES {height:g} M AND {wind:g} KT"]
            table = flag_table(flagged, grid, decimals)
            lines += [_WIND_NOTE, table] if flagged else ["     NONE EXCEEDED"]

    chart = _chart_lines(analysis.z500_m, grid, analysis.time, decimals)
    lines += ["", "VIII RESULT, IN METRES", *chart, ""]
    lines.append(
        f"RMS AT THE STATIONS: PRELIMINARY {number(analysis.guess_rms_m, 0, 1)} M, "
        f"ANALYSIS {number(analysis.fit_rms_m, 0, 1)} M"
    )
    if withheld_rms_m is not None:
        lines.append(f"RMS AT STATIONS WITHHELD IN TURN: {number(withheld_rms_m, 0, 1)} M")
    if analysis.machine:
        lines += clock_lines(analysis.machine, constants)
    else:
        minutes, seconds = divmod(round(analysis.machine_seconds), 60)
        lines.append(f"MACHINE TIME FOR THE STATIONS: {minutes} MIN {seconds} SEC")
    return lines


def forecast_lines(forecast: BarotropicForecast, cautions: list[str]) -> list[Block]:
    start, machine, valid = forecast.start, forecast.machine, forecast.times[-1]
    heading = [
        f"BESK BAROTROPIC FORECAST FROM {period_time(start.time)}  {start.area.upper()}",
        *cautions,
    ]
    if machine:
        heading += [
            f"{whose_code(machine.program)}. THE ORIGINAL IS LOST",
            "THE CHART IS SET OUT HERE FROM THE TAPE THAT IT PUNCHED",
        ]
    decimals = 1 if machine else 0  # it punches tenths, which must not be rounded again
    return [
        *heading,
        "",
        f"{forecast.hours[-1]} HOURS, VALID {period_time(valid)}, IN METRES",
        *_chart_lines(forecast.z500_m[-1], GRIDS[start.area], valid, decimals),
        "",
        *_score_lines(forecast),
        *(forecast_clock_lines(machine) if machine else []),
    ]


def _score_lines(forecast: BarotropicForecast) -> list[str]:
    if not forecast.scores:
        return ["NO VERIFYING CHART IS AT HAND"]
    printed = dict(zip((24, 48, 72), paper("besk")["table_3"]["mean"][::2], strict=True))
    lines = ["TABLE III - FORECAST AGAINST OBSERVED CHANGES"]
    lines.append(columns(("HOURS", "R", "ERROR M", "RATIO"), 8) + "   PAPER: R ERROR M   RATIO")
    for score in forecast.scores:
        line = f"{score.hours:8}{score_figures(score)}"
        if score.hours in printed:
            line += "{:11.2f}{:8}{:8.2f}".format(*printed[score.hours])
        lines.append(line)
    return lines
