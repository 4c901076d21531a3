"""The groups of a forecast's printout, in plain words."""

import itertools
import re

from emulator.core.calendar import long_time
from emulator.core.places import place_text
from emulator.dool.running.forecasting import ForecastRecord
from emulator.pages.annotations import Annotations


def annotate_forecast(forecast: ForecastRecord, annotations: Annotations) -> None:
    place, found = place_text(*forecast.place), forecast.steps[0]
    base, weighted = long_time(forecast.date), forecast.choices.constants.weighted
    rows = [[base, f"{base} differs from itself by nothing", "The chart to be matched"]]
    for time, q_m in zip(map(long_time, found.dates), found.q_m, strict=True):
        meaning = f"its 500 mb heights round {place} differ from the base's by {q_m:.1f} m rms"
        rows.append([time, f"{time}: {meaning}"])
    annotations.table(annotations.find("  YEAR"), 1, rows)
    rows = [
        [
            f"Valid at {time}",
            f"{place}, {time}: the 500 mb height after the best analogue, in metres",
            f"{place}, {time}: the weighted mean after the best {weighted}, in metres. "
            "This is the forecast",
            f"{place}, {time}: how much the analogues disagree, in metres. The less, the surer",
        ]
        for time in map(long_time, forecast.times[1:])
    ]
    annotations.table(annotations.find("VALID  "), 1, rows)
    _annotate_maps(annotations)


def _annotate_maps(annotations: Annotations) -> None:
    # A map has a line of longitudes, and then a line for each latitude.
    lines = annotations.lines
    for line in range(annotations.find("FORECAST MAP") or len(lines), len(lines)):
        if lines[line].startswith("FORECAST MAP"):
            valid = lines[line].partition(", ")[2].lower()
        elif re.fullmatch(r"(?: +\d+[EW])+", lines[line]):
            lons, rows = lines[line].split(), []
            for text in itertools.takewhile(re.compile(r" ?\d+N ").match, lines[line + 1 :]):
                lat = text.split()[0]
                heights = [f"{lat} {lon}, {valid}: 500 mb height in metres" for lon in lons]
                rows.append([f"Latitude {lat}", *heights])
            annotations.table(line, 1, rows)
