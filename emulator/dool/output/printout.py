"""A forecast as the paper's Table 1 and its maps, and the working for one candidate."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from emulator.core.calendar import as_datetime, period_time
from emulator.core.places import place_text
from emulator.dool.constants import LISTED
from emulator.dool.method.forecast import weights
from emulator.dool.method.grid import LAT, LON, circles
from emulator.dool.running.choices import Choices
from emulator.kit.printing import columns, number, numbers, paragraph
from formats.arrays import DAY, Time

if TYPE_CHECKING:
    from emulator.dool.output.result import Forecast

_COLUMNS_TO_A_STRIP = 10


def setting(place: tuple[float, float], choices: Choices) -> str:
    points = circles(np.zeros(1, np.int64), choices.radius).size
    daily = " (THE ARCHIVE IS DAILY)" if choices.step_hours == 24 else ""
    return (
        f"TARGET {place_text(*place)}, R = {choices.radius:.3g} ({points} POINTS), STEP "
        f"{choices.step_hours} HOURS{daily}."
    )


def lines(forecast: Forecast) -> list[str]:
    choices = forecast.choices
    lines = [
        f"LIMITED-AREA ANALOGUE FORECAST FROM {period_time(forecast.date)}",
        *forecast.caution_lines(),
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
        lines.append(period_time(time) + numbers(forecast.point_forecasts(step).values(), 9, 1))
    lines += ["", f"FORECAST MAP, VALID {period_time(forecast.times[-1])}", *_map(forecast)]
    if forecast.cut_circles:
        lines.append(
            f"AT {forecast.cut_circles} POINTS THE CIRCLE WAS CUT SHORT BY THE EDGE OF THE DATA."
        )
    return lines


def _table_1(forecast: Forecast) -> list[str]:
    """The base and its neighbours in time are shown where they would rank, and never used."""
    found, choices, held = forecast.steps[0], forecast.choices, forecast.season.library.times
    near = held[
        (np.abs(held - forecast.date) <= choices.constants.neighbour_days * DAY)
        & (choices.research | (held <= forecast.date))
    ]
    rows = [
        (q, time, "BASE" if time == forecast.date else "NEIGHBOUR IN TIME")
        for q, time in zip(forecast.quality_m(near), near, strict=True)
        if np.isfinite(q)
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


def _map(forecast: Forecast) -> list[str]:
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


def trace(forecast: Forecast, date: Time) -> list[str]:
    season, choices = forecast.season, forecast.choices
    lines = ["", f"TRACE OF {period_time(date)}"]
    if date not in season.dates:
        return lines + paragraph(
            "NOT A CANDIDATE: THOSE ARE THE ARCHIVE'S CHARTS WITHIN "
            f"{choices.constants.window_days} DAYS OF THE DATE IN "
            f"ANY YEAR, AND MORE THAN {choices.constants.neighbour_days} DAYS "
            f"{'FROM' if choices.research else 'BEFORE'} THE BASE."
        )
    row = int(np.searchsorted(season.dates, date))
    circle = circles(np.array([forecast.target]), choices.radius)[0]
    wanted = season.library.at(choices.sought(forecast.base_chart_m, season.climate_m), circle)
    then = season.library.at(season.then_m[row], circle)
    lines.append(
        "POINT".ljust(10)
        + columns(("MIRRORED" if choices.antilogues else "BASE", "CANDIDATE", "DIFFERENCE"), 12)
    )
    lines += [
        place_text(LAT[point], LON[point]).ljust(10) + numbers((ours, theirs, ours - theirs), 12, 1)
        for point, ours, theirs in zip(circle, wanted, then, strict=True)
    ]
    sequels = season.library.at(season.next_m, np.array(forecast.target))
    quality = np.where(np.isnan(sequels), np.nan, forecast.quality_m(season.dates))
    if np.isnan(quality[row]):
        return [*lines, "SKIPPED: ITS CIRCLE OR ITS SEQUEL HAS A HOLE."]
    equation = "EQUATION 1, ON GRADIENTS" if choices.gradients else "EQUATION 1"
    lines.append(
        f"Q ({equation}) {number(quality[row], 0, 2)}, RANK "
        f"{(quality < quality[row]).sum() + 1} OF {forecast.candidates}"
    )
    used = forecast.steps[0][: choices.constants.weighted]
    weight = weights(used.q_m)[used.dates == date].sum()
    return [
        *lines,
        f"A STEP LATER IT HAD {number(sequels[row], 0, 1)} AT THE TARGET. ITS WEIGHT IS "
        f"{weight:.3f}",
    ]
