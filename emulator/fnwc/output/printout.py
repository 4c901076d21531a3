"""The Analog Dates Message of a forecast (§5.2.1)."""

import math
from collections.abc import Iterable, Mapping, Sequence

from emulator.core.calendar import as_datetime, iso_date, long_date, long_time
from emulator.core.embedded import paper
from emulator.fnwc.method.choices import Choices
from emulator.fnwc.method.grid import GRID
from emulator.fnwc.running.forecasting import Analog, AnalogForecast
from emulator.pages.printing import columns, numbers, paragraph
from emulator.pages.printout import Block, Table, explained
from formats.arrays import Time
from formats.period.dates_message import AREAS, DateRow, DatesMessage, build

_AREA_NAMES = (
    "the hemisphere",
    "North America",
    "the Pacific",
    "the western Pacific and Asia",
    "the Atlantic and the Mediterranean",
)
_TODAYS_LINE, _HEADING_LINE, _FIRST_ROW = 2, 9, 11  # in the message's layout


def message(forecast: AnalogForecast, cautions: list[str]) -> DatesMessage:
    rows = (
        DateRow(_date_time_group(analog.date), _rounded_or_none(analog.areas), analog.accepted)
        for analog in _in_printed_order(forecast.analogs)
    )
    notes = setting_notes(forecast.choices, forecast.date, forecast.is_zonal)
    note = " ".join([_search_note(forecast), *notes])
    remarks = ("", *paragraph(note, "   "), *_pass_lines(forecast), *cautions)
    return DatesMessage(
        _date_time_group(forecast.date),
        tuple(rows),
        _rounded_or_none(forecast.composite_areas),
        remarks,
    )


def message_lines(forecast: AnalogForecast, cautions: list[str]) -> list[Block]:
    """Return the message as its layout types it, with the meaning of each group."""
    record = message(forecast, cautions)
    typed = build(record).decode().splitlines()
    rows = []
    for line, analog in zip(typed[_FIRST_ROW:], _in_printed_order(forecast.analogs), strict=False):
        date = long_date(analog.date)
        verdict = "one of the dates in" if analog.accepted else "not in"
        meanings = [long_time(analog.date), *_correlation_words(date, analog.areas)]
        rows.append(explained(line, [*meanings, f"{date} is {verdict} the forecast"]))
    blank, formula, composite, *remarks = typed[_FIRST_ROW + len(rows) :]
    mean = "The mean of the accepted dates"
    return [
        *typed[:_TODAYS_LINE],
        explained(typed[_TODAYS_LINE], ["", f"Today: {long_time(forecast.date)}"]),
        *typed[_TODAYS_LINE + 1 : _HEADING_LINE],
        Table(typed[_HEADING_LINE:_FIRST_ROW], rows),
        blank,
        formula,
        explained(composite, [mean, *_correlation_words(mean, forecast.composite_areas)]),
        *remarks,
    ]


def _in_printed_order(analogs: Iterable[Analog]) -> list[Analog]:
    """Return the dates by month and then by year, as Figure 2 has them."""
    return sorted(analogs, key=lambda analog: (as_datetime(analog.date).month, analog.date))


def _correlation_words(subject: str, areas: Iterable[float]) -> list[str]:
    def words(r: float | None) -> str:
        if r is None:
            return "too few points to match"
        return f"a correlation of {r:.2f} with today, where 1 is perfect"

    pairs = zip(_AREA_NAMES, _rounded_or_none(areas), strict=True)
    return [f"{subject}, over {area}: {words(r)}" for area, r in pairs]


def setting_notes(choices: Choices, base: Time, is_zonal: bool) -> list[str]:
    notes = []
    if choices.to_bank(base):
        notes.append(f"THE HISTORICAL CHARTS ARE THOSE OF {choices.bank_hour:02}Z.")
    if not is_zonal:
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


def _search_note(forecast: AnalogForecast) -> str:
    south = forecast.constants.south_lat
    note = (
        f"3: MATCHED ON {forecast.points} OF THE {(GRID.lat_lon[0] > south).sum()} GRID POINTS "
        f"NORTH OF {south:g}N. {len(forecast.candidates.dates)} CANDIDATES, "
        f"{len(forecast.candidates.skipped)} MORE SKIPPED FOR HOLES."
    )
    return note if forecast.passes else f"{note} {_history_note(forecast)}"


def _history_note(forecast: AnalogForecast) -> str:
    passed = sum(analog.passed for analog in forecast.analogs)
    limits = " AT {:.3f}/{:.3f}".format(*forecast.limits) if forecast.limits else ""
    return f"{passed} PASSED THE HISTORY CHECK{limits}."


def _pass_lines(forecast: AnalogForecast) -> list[str]:
    if not forecast.passes:
        return []
    lines = ["4: SELECTED BY THE SUCCESSIVE SCREENS OF MARCH 1969 TO JULY 1970."]
    for count, screen in enumerate(forecast.passes, 1):
        lines.append(f"   PASS {count}, ON {screen.name}, LEFT {screen.kept}.")
    if forecast.choices.history_screen == "none":
        return [*lines, "   THE BEST OF THE LAST PASS IS TAKEN, WITH NO HISTORY CHECK (OURS)."]
    return [*lines, f"   {_history_note(forecast)}"]
