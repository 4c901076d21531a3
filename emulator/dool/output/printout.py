"""A forecast as the paper's Table 1 and its maps, with the meaning of each group."""

from collections.abc import Iterator

import numpy as np

from emulator.core.calendar import as_datetime, long_time, period_time
from emulator.core.places import longitude_text, place_text
from emulator.dool.constants import LISTED
from emulator.dool.method.choices import Choices
from emulator.dool.method.grid import circles
from emulator.dool.running.forecasting import AnalogueForecast, Match
from emulator.pages.printing import columns, number, numbers, paragraph
from emulator.pages.printout import Block, Group, Line, Table
from formats.arrays import Time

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


def lines(forecast: AnalogueForecast, cautions: list[str]) -> list[Block]:
    choices, cut = forecast.choices, forecast.cut_circles
    return [
        f"LIMITED-AREA ANALOGUE FORECAST FROM {period_time(forecast.date)}",
        *cautions,
        *paragraph(
            f"{setting(forecast.place, choices)} {forecast.candidates} CANDIDATES, "
            f"{forecast.skipped} MORE SKIPPED FOR HOLES."
        ),
        "",
        f"THE {LISTED} BEST {'ANTILOGUES' if choices.antilogues else 'ANALOGUES'}",
        table_1(forecast),
        "",
        f"500 MB HEIGHT AT THE TARGET, IN GPM. THE BASE IS {number(forecast.base_m, 0, 1)}",
        _point_forecasts(forecast),
        "",
        f"FORECAST MAP, VALID {period_time(forecast.times[-1])}",
        *_map(forecast),
        *([f"AT {cut} POINTS THE CIRCLE WAS CUT SHORT BY THE EDGE OF THE DATA."] if cut else []),
    ]


def table_1(forecast: AnalogueForecast) -> Table:
    """Return the list, with the base and its neighbours in time where they would rank."""
    found = forecast.steps[0]
    listed = map(Match, found.dates, found.q_m, np.sort(forecast.search.measure))
    charts = [*forecast.neighbours, *listed]
    charts.sort(key=lambda chart: (chart.measure, chart.date != forecast.date, chart.date))
    return Table(
        [columns(("YEAR", "MONTH", "DAY", "HOUR"), 6) + "     RMS"],
        [_table_1_row(forecast, chart.q_m, chart.date) for chart in charts[: LISTED + 1]],
    )


def _table_1_row(forecast: AnalogueForecast, q_m: float, time: Time) -> Line:
    when, place = long_time(time), place_text(*forecast.place)
    match = f"{when}: its 500 mb heights round {place} differ from the base's by {q_m:.1f} m rms"
    if time == forecast.date:
        mark = Group("  BASE", "The chart to be matched")
        if not forecast.choices.antilogues:
            match = f"{when} differs from itself by nothing"
    elif time in forecast.steps[0].dates:
        mark = Group("")
    else:
        mark = Group("  NEIGHBOUR IN TIME", "Too near the base in time to serve as an analogue")
    date = Group(numbers(as_datetime(time).timetuple()[:4], 6), when)
    return [date, Group(number(q_m, 8, 1), match), mark]


def _point_forecasts(forecast: AnalogueForecast) -> Table:
    place, count = place_text(*forecast.place), forecast.choices.constants.weighted
    meanings = {
        "ana1_m": "the 500 mb height after the best analogue, in metres",
        "ana5_m": f"the weighted mean after the best {count}, in metres. This is the forecast",
        "spread_m": "how much the analogues disagree, in metres. The less, the surer",
    }
    rows = []
    for time, estimates in zip(forecast.times[1:], forecast.estimates, strict=True):
        when = long_time(time)
        figures = [
            Group(number(estimates[name], 9, 1), f"{place}, {when}: {meaning}")
            for name, meaning in meanings.items()
        ]
        rows.append([Group(period_time(time), f"Valid at {when}"), *figures])
    return Table(["VALID".ljust(15) + columns(("ANA1", f"ANA{count}", "SPREAD"), 9)], rows)


def _map(forecast: AnalogueForecast) -> Iterator[Table]:
    """Yield the last map in strips that fit the page, less the rows that have no height."""
    lats, lons = forecast.area.lat_lon
    meaning = f"valid {period_time(forecast.times[-1]).lower()}: 500 mb height in metres"
    for start in range(0, len(lons), _COLUMNS_TO_A_STRIP):
        strip = slice(start, start + _COLUMNS_TO_A_STRIP)
        headings, rows = [longitude_text(lon) for lon in lons[strip]], []
        for lat, heights_m in zip(lats[::-1], forecast.z500_m[-1, ::-1, strip], strict=True):
            if np.isfinite(heights_m).any():
                figures = [
                    Group(number(height_m, 6), f"{lat:.0f}N {lon}, {meaning}")
                    for lon, height_m in zip(headings, heights_m, strict=True)
                ]
                rows.append([Group(f"{lat:.0f}N", f"Latitude {lat:.0f}N"), *figures])
        if rows:
            yield Table(["   " + columns(headings, 6)], rows)
