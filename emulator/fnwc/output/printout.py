"""The Analog Dates Message of a forecast (§5.2.1), and the working for one candidate."""

import math
from collections.abc import Iterable, Mapping, Sequence

from emulator.core.calendar import as_datetime, iso_date, period_date
from emulator.core.embedded import paper
from emulator.fnwc.method.choices import Choices
from emulator.fnwc.method.grid import GRID
from emulator.fnwc.method.separation import SEARCH_PARAMETERS
from emulator.fnwc.running.forecasting import ForecastRecord
from emulator.kit.printing import columns, number, numbers, paragraph
from formats.arrays import Time
from formats.period.dates_message import AREAS, DateRow, DatesMessage


def message(forecast: ForecastRecord, cautions: list[str]) -> DatesMessage:
    def figure_2_order(date: Time) -> tuple[int, Time]:
        return as_datetime(date).month, date

    rows = (
        DateRow(_date_time_group(analog.date), _rounded_or_none(analog.areas), analog.accepted)
        for analog in sorted(forecast.analogs, key=lambda analog: figure_2_order(analog.date))
    )
    notes = setting_notes(forecast.choices, forecast.date, forecast.is_zonal)
    note = " ".join([_search_note(forecast), *notes])
    remarks = ("", *paragraph(note, "   "), *cautions)
    return DatesMessage(
        _date_time_group(forecast.date),
        tuple(rows),
        _rounded_or_none(forecast.composite_areas),
        remarks,
    )


def setting_notes(choices: Choices, base: Time, is_zonal: bool) -> list[str]:
    notes = []
    if choices.to_bank(base):
        notes.append(f"THE HISTORICAL CHARTS ARE THOSE OF {choices.bank_hour:02}Z.")
    if choices.constants.stand_ins.zonal_vortex and not is_zonal:
        notes.append("A REGION HAS NO ZONAL MEAN, SO SL HOLDS PART OF THE VORTEX.")
    return notes


def table_1(initial_match: Mapping[str, Sequence[float]], date: Time | None) -> list[str]:
    """Return the lines of Table 1, with the report's own rows on either of its two dates."""
    printed = {} if date is None else paper("fnwc")["table_1"].get(iso_date(date), {})
    lines = ["", "TABLE 1 - INITIAL MATCH BY PARAMETER", " " * 19 + columns(AREAS, 10)]
    for name, row in initial_match.items():
        lines.append(name.ljust(19) + numbers(row, 10, 4, bare=True))
        if printed_row := printed.get(name.lower().replace(" ", "_")):
            lines.append("    PAPER".ljust(19) + numbers(printed_row, 10, 4, bare=True))
    return lines


def _date_time_group(time: Time) -> str:
    return as_datetime(time).strftime("%y%m%d%H")


def _rounded_or_none(values: Iterable[float]) -> tuple[float | None, ...]:
    return tuple(round(value, 4) if math.isfinite(value) else None for value in values)


def _search_note(forecast: ForecastRecord) -> str:
    south = forecast.constants.south_lat
    passed = sum(analog.passed for analog in forecast.analogs)
    limits = " AT {:.3f}/{:.3f}".format(*forecast.limits) if forecast.limits else ""
    return (
        f"3: MATCHED ON {forecast.points} OF THE {(GRID.lat_lon[0] > south).sum()} GRID POINTS "
        f"NORTH OF {south:g}N. {len(forecast.candidates.dates)} CANDIDATES, "
        f"{len(forecast.candidates.skipped)} MORE SKIPPED FOR HOLES. "
        f"{passed} PASSED THE HISTORY CHECK{limits}."
    )


def trace(forecast: ForecastRecord, date: Time) -> list[str]:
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
    place, r, of_all, normalized, n, history = forecast.working_of(date)
    return [
        *heading,
        " " * 16 + columns(SEARCH_PARAMETERS, 10),
        "R (EQUATION 1)".ljust(16) + numbers(r, 10, 4, bare=True),
        "MEAN OF ALL R".ljust(16) + numbers(of_all.mean, 10, 4, bare=True),
        "SIGMA".ljust(16) + numbers(of_all.sigma, 10, 4, bare=True),
        "N (EQUATION 2)".ljust(16) + numbers(normalized, 10, 4),
        f"AVERAGE N {number(n[0], 0, 4)}, RANK {place + 1} OF {len(candidates.dates)}",
        f"HISTORY, DAYS -1 TO -5  {numbers(n[1:6], 6, 2)}  MEAN{number(float(history[0]), 7, 3)}",
        f"HISTORY, DAYS -6 TO -10 {numbers(n[6:], 6, 2)}  MEAN{number(float(history[1]), 7, 3)}",
        *paragraph(_verdict(forecast, place)),
    ]


def _verdict(forecast: ForecastRecord, place: int) -> str:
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
