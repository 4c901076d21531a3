"""The groups of the typewriter's printout, in plain words."""

import itertools

from emulator.besk.method.tolerances import Flag
from emulator.besk.output.printout import FLAG_HEADING, flag_line
from emulator.besk.running.analysing import MapAnalysis
from emulator.core.calendar import long_time
from emulator.core.places import place_text
from emulator.core.polar import PolarGrid
from emulator.pages.annotations import Annotations
from formats.arrays import Time


def _flag_words(flag: Flag, grid: PolarGrid) -> list[str]:
    station = f"Station {flag.station}"
    field = "the first guess" if flag.part == "VI" else "the finished analysis"
    parts, unit = ["500 mb height, in metres"], "metres"
    if flag.element == "wind":
        parts = [f"wind, as the chart's slope along {axis}, in metres a mesh" for axis in "IJ"]
        unit = "knots"
    difference = f"{station}: the difference, in {unit}"
    return [
        f"{station}, at {place_text(*map(float, grid.to_lat_lon(flag.x, flag.y)))}",
        f"{station}: its place across the grid",
        f"{station}: its place up the grid",
        f"{station}: its {flag.element} is far from {field}",
        *(f"{station}: the observed {part}" for part in parts),
        *(f"{station}: from {field}, the {part}" for part in parts),
        difference,
        difference,
    ]


def annotate_flags(analysis: MapAnalysis, annotations: Annotations) -> None:
    typed = {flag_line(flag): flag for flag in analysis.flagged}
    line = -1
    while (heading := annotations.find(FLAG_HEADING, line)) is not None:
        listed = itertools.takewhile(typed.__contains__, annotations.lines[heading + 1 :])
        rows = [_flag_words(typed[text], analysis.grid) for text in listed]
        annotations.table(line := heading, 1, rows)


def annotate_grid(grid: PolarGrid, time: Time, annotations: Annotations) -> None:
    (lat, lon), when, line = grid.lat_lon, long_time(time), -1
    while (heading := annotations.find("J/I", line)) is not None:
        columns = [int(column) for column in annotations.lines[heading].split()[1:]]
        rows = []
        for j in reversed(range(grid.rows)):
            places = [place_text(round(lat[j, i]), round(lon[j, i])) for i in columns]
            heights = [f"{place}, {when}: 500 mb height in metres" for place in places]
            rows.append([f"Row J = {j} of the grid", *heights])
        annotations.table(line := heading, 1, rows)
