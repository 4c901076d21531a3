"""The groups of a forecast's printout, in plain words."""

import itertools
import re

from emulator.core.calendar import long_time
from emulator.core.places import place_text
from emulator.dool.output.result import Forecast
from emulator.runs.annotations import Glosses


def gloss_forecast(forecast: Forecast, glosses: Glosses) -> None:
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
    glosses.table(glosses.find("  YEAR"), 1, rows)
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
    glosses.table(glosses.find("VALID  "), 1, rows)
    _gloss_maps(forecast, glosses)


def _gloss_maps(forecast: Forecast, glosses: Glosses) -> None:
    """Each has a line of longitudes, and then a line for each latitude."""
    start = glosses.find("FORECAST MAP")
    for line in range(start or len(glosses.lines), len(glosses.lines)):
        if glosses.lines[line].startswith("FORECAST MAP"):
            valid = glosses.lines[line].partition(", ")[2].lower()
        elif re.fullmatch(r"(?: +\d+[EW])+", glosses.lines[line]):
            lons, rows = glosses.lines[line].split(), []
            for text in itertools.takewhile(
                lambda text: re.match(r" ?\d+N ", text), glosses.lines[line + 1 :]
            ):
                lat = text.split()[0]
                rows.append(
                    [
                        f"Latitude {lat}",
                        *(f"{lat} {lon}, {valid}: 500 mb height in metres" for lon in lons),
                    ]
                )
            glosses.table(line, 1, rows)
