"""The Analog Dates Message of a forecast (§5.2.1), and the working for one candidate."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from emulator.core.calendar import as_datetime, iso_date, period_date
from emulator.core.embedded import paper
from emulator.fnwc.method.choices import Choices
from emulator.fnwc.method.grid import GRID
from emulator.fnwc.method.history import history_means
from emulator.fnwc.method.selection import best_dates, normalized, spread
from emulator.fnwc.method.separation import SEARCH_PARAMETERS
from emulator.kit.printing import columns, number, numbers, paragraph
from formats.arrays import Time
from formats.period.dates_message import AREAS, DateRow, DatesMessage

if TYPE_CHECKING:
    from emulator.fnwc.output.result import Forecast


def message(forecast: Forecast) -> DatesMessage:
    def figure_2_order(date: Time) -> tuple[int, Time]:
        return as_datetime(date).month, date

    rows = (
        DateRow(_group(analog.date), _present(analog.areas), analog.accepted)
        for analog in sorted(forecast.analogs, key=lambda analog: figure_2_order(analog.date))
    )
    notes = setting_notes(forecast.choices, forecast.date, forecast.is_zonal)
    working = " ".join([_working(forecast), *notes])
    remarks = ("", *paragraph(working, "   "), *forecast.caution_lines())
    return DatesMessage(
        _group(forecast.date), tuple(rows), _present(forecast.composite_areas), remarks
    )


def setting_notes(choices: Choices, base: Time, is_zonal: bool) -> list[str]:
    notes = []
    if choices.to_bank(base):
        notes.append(f"THE HISTORICAL CHARTS ARE THOSE OF {choices.bank_hour:02}Z.")
    if choices.constants.stand_ins.zonal_vortex and not is_zonal:
        notes.append("A REGION HAS NO ZONAL MEAN, SO SL HOLDS PART OF THE VORTEX.")
    return notes


def table_1(initial_match: Mapping[str, Sequence[float]], date: Time | None) -> list[str]:
    """With the report's own rows, on either of its two dates."""
    printed = {} if date is None else paper("fnwc")["table_1"].get(iso_date(date), {})
    lines = ["", "TABLE 1 - INITIAL MATCH BY PARAMETER", " " * 19 + columns(AREAS, 10)]
    for name, row in initial_match.items():
        lines.append(name.ljust(19) + numbers(row, 10, 4, bare=True))
        if theirs := printed.get(name.lower().replace(" ", "_")):
            lines.append("    PAPER".ljust(19) + numbers(theirs, 10, 4, bare=True))
    return lines


def _group(time: Time) -> str:
    return as_datetime(time).strftime("%y%m%d%H")


def _present(values: Iterable[float]) -> tuple[float | None, ...]:
    return tuple(round(value, 4) if math.isfinite(value) else None for value in values)


def _working(forecast: Forecast) -> str:
    south = forecast.constants.south_lat
    passed = sum(analog.passed for analog in forecast.analogs)
    limits = " AT {:.3f}/{:.3f}".format(*forecast.limits) if forecast.limits else ""
    return (
        f"3: MATCHED ON {forecast.points} OF THE {(GRID.lat_lon[0] > south).sum()} GRID POINTS "
        f"NORTH OF {south:g}N. {len(forecast.candidates.dates)} CANDIDATES, "
        f"{len(forecast.candidates.skipped)} MORE SKIPPED FOR HOLES. "
        f"{passed} PASSED THE HISTORY CHECK{limits}."
    )


def trace(forecast: Forecast, date: Time) -> list[str]:
    candidates, constants = forecast.candidates, forecast.constants
    heading = ["", f"TRACE OF {period_date(date)}"]
    if date in candidates.skipped:
        return [*heading, "SKIPPED: ITS HISTORY OR ITS SEQUEL HAS A HOLE."]
    if date not in candidates.dates:
        years = "ANOTHER" if forecast.choices.research else "AN EARLIER"
        return heading + paragraph(
            f"NOT A CANDIDATE: THOSE ARE THE ARCHIVE'S CHARTS OF THE BANK'S HOUR WITHIN "
            f"{constants.window_days} DAYS OF THE DATE IN {years} YEAR."
        )
    index = candidates.dates.tolist().index(date.item())
    place = best_dates(forecast.n[0], len(candidates.dates)).tolist().index(index)
    r, n = candidates.r[:, 0, index], forecast.n[:, index]
    of_all = spread(candidates.r)[:, 0, 0]
    history = history_means(n)
    return [
        *heading,
        " " * 16 + columns(SEARCH_PARAMETERS, 10),
        "R (EQUATION 1)".ljust(16) + numbers(r, 10, 4, bare=True),
        "MEAN OF ALL R".ljust(16) + numbers(of_all.mean, 10, 4, bare=True),
        "SIGMA".ljust(16) + numbers(of_all.sigma, 10, 4, bare=True),
        "N (EQUATION 2)".ljust(16) + numbers(normalized(r, of_all), 10, 4),
        f"AVERAGE N {number(n[0], 0, 4)}, RANK {place + 1} OF {len(candidates.dates)}",
        f"HISTORY, DAYS -1 TO -5  {numbers(n[1:6], 6, 2)}  MEAN{number(float(history[0]), 7, 3)}",
        f"HISTORY, DAYS -6 TO -10 {numbers(n[6:], 6, 2)}  MEAN{number(float(history[1]), 7, 3)}",
        *paragraph(_verdict(forecast, place)),
    ]


def _verdict(forecast: Forecast, place: int) -> str:
    if place >= len(forecast.analogs):
        last = forecast.analogs[-1]
        return (
            f"DROPPED: NOT AMONG THE BEST {len(forecast.analogs)}, WHICH END AT N = {last.n:.4f}."
        )
    analog, needed = forecast.analogs[place], ""
    if forecast.limits:
        recent, earlier = (number(analog.n - limit, 0, 3) for limit in forecast.limits)
        needed = f", WHICH ASKED FOR MEANS OF AT LEAST {recent} AND {earlier}"
    if not analog.passed:
        return f"DROPPED: FAILED THE HISTORY CHECK{needed}."
    standing = sum(better.passed for better in forecast.analogs[: place + 1])
    fate = "KEPT" if analog.accepted else "DROPPED"
    weight = f" ITS WEIGHT IS {analog.weight:.3f}." if analog.accepted else ""
    return (
        f"{fate}: PASSED THE HISTORY CHECK{needed}, AND STANDS NUMBER {standing} AMONG THE "
        f"SURVIVORS. THE COMPOSITE TAKES THE BEST {forecast.choices.members}.{weight}"
    )
