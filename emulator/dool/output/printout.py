"""A forecast as the paper's Table 1 and its maps."""

import numpy as np

from emulator.core.calendar import as_datetime, period_time
from emulator.core.places import place_text
from emulator.dool.constants import LISTED
from emulator.dool.method.choices import Choices
from emulator.dool.method.grid import circles
from emulator.dool.running.forecasting import ForecastRecord
from emulator.pages.printing import columns, number, numbers, paragraph

_COLUMNS_TO_A_STRIP = 10


def setting(place: tuple[float, float], choices: Choices) -> str:
    points = circles(np.zeros(1, np.int64), choices.radius).size
    daily = " (THE ARCHIVE IS DAILY)" if choices.step_hours == 24 else ""
    return (
        f"TARGET {place_text(*place)}, R = {choices.radius:.3g} ({points} POINTS), STEP "
        f"{choices.step_hours} HOURS{daily}."
    )


def departures(choices: Choices) -> list[str]:
    experiments = {
        "RESEARCH MODE, LATER YEARS SEARCHED": choices.research,
        "EXPERIMENT: ANTILOGUES": choices.antilogues,
        "EXPERIMENT: MATCHED ON GRADIENTS": choices.gradients,
    }
    return [words for words, chosen in experiments.items() if chosen]


def lines(forecast: ForecastRecord, cautions: list[str]) -> list[str]:
    choices = forecast.choices
    lines = [
        f"LIMITED-AREA ANALOGUE FORECAST FROM {period_time(forecast.date)}",
        *cautions,
        *paragraph(
            f"{setting(forecast.place, choices)} {forecast.candidates} CANDIDATES, "
            f"{forecast.skipped} MORE SKIPPED FOR HOLES."
        ),
        "",
        *_table_1(forecast),
        "",
        f"500 MB HEIGHT AT THE TARGET, IN GPM. THE BASE IS {number(forecast.base_m, 0, 1)}",
        "VALID".ljust(15) + columns(("ANA1", f"ANA{choices.constants.weighted}", "SPREAD"), 9),
    ]
    for step, time in enumerate(forecast.times[1:]):
        lines.append(period_time(time) + numbers(forecast.estimates[step].values(), 9, 1))
    lines += ["", f"FORECAST MAP, VALID {period_time(forecast.times[-1])}", *_map(forecast)]
    if forecast.cut_circles:
        lines.append(
            f"AT {forecast.cut_circles} POINTS THE CIRCLE WAS CUT SHORT BY THE EDGE OF THE DATA."
        )
    return lines


def _table_1(forecast: ForecastRecord) -> list[str]:
    """Return the list, with the base and its neighbours in time where they would rank."""
    found, choices = forecast.steps[0], forecast.choices
    rows = [
        (q, time, "BASE" if time == forecast.date else "NEIGHBOUR IN TIME")
        for q, time in forecast.neighbours
    ]
    rows += [(q, time, "") for q, time in zip(found.q_m, found.dates, strict=True)]
    rows.sort(key=lambda row: (round(row[0], 6), row[2] != "BASE", row[1]))
    lines = [
        f"THE {LISTED} BEST {'ANTILOGUES' if choices.antilogues else 'ANALOGUES'}",
        columns(("YEAR", "MONTH", "DAY", "HOUR"), 6) + "     RMS",
    ]
    for q, time, mark in rows[: LISTED + 1]:
        lines.append(f"{numbers(as_datetime(time).timetuple()[:4], 6)}{number(q, 8, 1)}  {mark}")
    return lines


def _map(forecast: ForecastRecord) -> list[str]:
    lats, lons = forecast.area.lat_lon
    lines = []
    for start in range(0, len(lons), _COLUMNS_TO_A_STRIP):
        strip = slice(start, start + _COLUMNS_TO_A_STRIP)
        if np.isfinite(chart := forecast.z500_m[-1][:, strip]).any():
            lines.append("   " + columns((place_text(0, lon).split()[1] for lon in lons[strip]), 6))
            lines += [
                f"{lat:.0f}N{numbers(row, 6)}"
                for lat, row in zip(lats[::-1], chart[::-1], strict=True)
                if np.isfinite(row).any()
            ]
    return lines
