"""The groups of a forecast's printout, in plain words."""

import itertools
import re

from emulator.core.calendar import long_time
from emulator.core.places import place_text
from emulator.dool.output.result import Forecast
from emulator.runs.annotations import Annotations


def annotate_forecast(forecast: Forecast, annotations: Annotations) -> None:
    place, found = place_text(*forecast.place), forecast.steps[0]
    base = long_time(forecast.date)
    rows = [[base, f"{base} differs from itself by nothing", "The chart to be matched"]]
    for time, q_m in zip(map(long_time, found.dates), found.q_m, strict=True):
        rows.append(
            [
                time,
                f"{time}: its 500 mb heights round {place} differ from the base's by {q_m:.1f} m "
                f"rms",
            ]
        )
    annotations.table(annotations.find("  YEAR"), 1, rows)
    rows = [
        [
            f"Valid at {time}",
            f"{place}, {time}: the 500 mb height after the best analogue, in metres",
            f"{place}, {time}: the weighted mean after the best {forecast.constants.weighted}, "
            f"in metres. This is the forecast",
            f"{place}, {time}: how much the analogues disagree, in metres. The less, the surer",
        ]
        for time in map(long_time, forecast.times[1:])
    ]
    annotations.table(annotations.find("VALID  "), 1, rows)
    _gloss_maps(forecast, annotations)


def _gloss_maps(forecast: Forecast, annotations: Annotations) -> None:
    """Each has a line of longitudes, and then a line for each latitude."""
    start = annotations.find("FORECAST MAP")
    for line in range(start or len(annotations.lines), len(annotations.lines)):
        if annotations.lines[line].startswith("FORECAST MAP"):
            valid = annotations.lines[line].partition(", ")[2].lower()
        elif re.fullmatch(r"(?: +\d+[EW])+", annotations.lines[line]):
            lons, rows = annotations.lines[line].split(), []
            for text in itertools.takewhile(
                lambda text: re.match(r" ?\d+N ", text), annotations.lines[line + 1 :]
            ):
                lat = text.split()[0]
                rows.append(
                    [
                        f"Latitude {lat}",
                        *(f"{lat} {lon}, {valid}: 500 mb height in metres" for lon in lons),
                    ]
                )
            annotations.table(line, 1, rows)
