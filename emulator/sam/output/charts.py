"""The facsimile chart's two upper panels (Figure 4), the hourly fields, and what was observed."""

import functools
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from emulator.charts.contours import Contouring, Surface, add_centres, add_contours, add_shading
from emulator.charts.graphs import curves, named_ticks
from emulator.charts.maps import map_sketch
from emulator.charts.scene import Axis, Chart, Dots, Frame, Panel, Shape
from emulator.charts.sketch import Sketch, places_of
from emulator.charts.tape import ROWS_SHOWN, tape_panel
from emulator.core.calendar import iso_date, long_time, period_time
from emulator.core.polar import at_points
from emulator.sam.constants import (
    CHARTED_HOURS,
    FIRST_PERIOD_STARTS,
    FORECAST_HOURS,
    HIGHEST_PRINTED_POP_PCT,
)
from emulator.sam.method.coding import PERIOD_ENDS
from emulator.sam.method.grid import GRID
from emulator.sam.method.scoring import outcome
from emulator.sam.running.bulletin import pop_fields_pct
from emulator.sam.running.forecasting import HourlyForecast
from emulator.sam.running.network import bulletin_stations, station_xy
from emulator.sam.verification.cases import Rivals, ScoredCase
from emulator.sam.verification.cities import City, scored_period
from emulator.sam.verification.pooling import Pool
from formats.arrays import DAY, Floats
from formats.period import baudot, sam_bulletin

_PRESSURE = Contouring(4, dash="dashed")
_THICKNESS = Contouring(30, width=1.3)
_POP = Contouring(10, width=1.3)
_SHADING_STEPS = 5  # to a mesh
_MARKS: dict[str, tuple[Shape, float]] = {
    "hit": ("dot", 4.5),
    "miss": ("square", 4.5),
    "false alarm": ("cross", 4),
    "dry": ("ring", 3),
}
_UNSCORED: dict[str, tuple[Shape, float]] = {"not known": ("dot", 1.5)}
_OTHER_STATIONS_GREY = 0.5
_SIGNS = {"\r": "<", "\n": "≡", " ": "·"}
_map = functools.partial(map_sketch, GRID, Frame.around(*GRID.xy, 400), states=True)
_NO_DATA = "HATCHED: FAR FROM EVERY REPORT."


def _sketch(title: str, forecast: HourlyForecast) -> Sketch:
    sketch = _map(title)
    reach = Surface.rounded(forecast.initial.reach)
    add_shading(sketch, reach, (forecast.constants.data_reach, np.inf), "lines")
    return sketch


def _shade_rain(sketch: Sketch, deficits_m: Floats) -> None:
    """Shade wherever any of the hours has a negative deficit."""
    if len(deficits_m):
        # As at a station, each hour is interpolated first, and the wettest is taken after.
        rows, columns = (np.linspace(0, n - 1, (n - 1) * _SHADING_STEPS + 1) for n in GRID.shape)
        x, y = np.meshgrid(columns, rows)
        wettest = Surface(x, y, at_points(deficits_m, x, y).min(axis=0))
        add_shading(sketch, wettest, (-np.inf, -1e-6), "grey")
        sketch.areas.reverse()  # the hatching lies on top


def _add_pressure(sketch: Sketch, slp_hpa: Floats, with_stations: bool = False) -> None:
    add_centres(sketch, slp_hpa, _PRESSURE, 7)
    if with_stations:
        places, stations = places_of(*station_xy()), bulletin_stations()
        sketch.mark(Dots(places, names=[f"{station.call}: {station.name}" for station in stations]))
        sketch.label_beside(places, [station.call for station in stations], size=5.5, gap=2)
    add_contours(sketch, Surface.rounded(slp_hpa), _PRESSURE)


def _facsimile(forecast: HourlyForecast) -> list[Panel]:
    early, late = (min(hour, forecast.hours) for hour in CHARTED_HOURS)
    left = _sketch(f"{early} HR PRESSURE, VALID {period_time(forecast.times[early])}", forecast)
    _shade_rain(left, forecast.deficit_m[FIRST_PERIOD_STARTS + 1 :])
    _add_pressure(left, forecast.slp_hpa[early], with_stations=True)
    if forecast.hours == FORECAST_HOURS:
        pop = Surface.rounded(pop_fields_pct(forecast)[0])
        # The rounding overshoots beside a steep edge, which would draw lines of 0 and 100.
        add_contours(left, Surface(pop.x, pop.y, pop.values.clip(1, 99)), _POP)
    valid = period_time(forecast.times[late])
    right = _sketch(f"{late} HR PRESSURE AND THICKNESS, VALID {valid}", forecast)
    _add_pressure(right, forecast.slp_hpa[late])
    add_contours(right, Surface.rounded(forecast.thickness_m[late]), _THICKNESS)
    return [left.panel(), right.panel()]


def _at_hour(forecast: HourlyForecast, hour: int) -> list[Panel]:
    sketch = _sketch("", forecast)
    _shade_rain(sketch, forecast.deficit_m[hour : hour + 1])
    _add_pressure(sketch, forecast.slp_hpa[hour], with_stations=True)
    return [sketch.panel()]


def _tape(bulletin: sam_bulletin.Bulletin) -> list[Panel]:
    rows = baudot.build(sam_bulletin.build(bulletin).decode())[:ROWS_SHOWN]
    shifts = {baudot.FIGS: "↑", baudot.LTRS: "↓"}
    meanings = [
        shifts.get(row) or _SIGNS.get(typed, typed)
        for row, typed in zip(rows, baudot.printed(rows), strict=True)
    ]
    return [tape_panel(rows, meanings)]


def forecast_charts(forecast: HourlyForecast) -> Iterator[Chart]:
    rain = f"IN HOURS {FIRST_PERIOD_STARTS + 1} TO {forecast.hours}"
    if forecast.hours <= FIRST_PERIOD_STARTS:
        rain = "(NONE: THE RUN IS TOO SHORT)"
    pop = "NONE, FOR WANT OF A 12-HOUR POP"
    if forecast.hours == FORECAST_HOURS:
        pop = (
            f"12-HOUR POP, EVERY {_POP.interval} PER CENT (INFERRED, AND EXTRAPOLATED ABOVE "
            f"{HIGHEST_PRINTED_POP_PCT})"
        )
    yield Chart(
        name="facsimile",
        captions=[
            f"SAM FACSIMILE CHART, FROM THE REPORTS OF {period_time(forecast.time)}",
            f"SOLID, FIRST MAP: {pop}.",
            f"SOLID, SECOND: 1000-500 MB THICKNESS, EVERY {_THICKNESS.interval} M. DASHED: "
            f"SEA-LEVEL PRESSURE, EVERY {_PRESSURE.interval} MB.",
            f"SHADED: PRECIPITATION FORECAST {rain}. {_NO_DATA}",
        ],
        draw=lambda: _facsimile(forecast),
        about="Forecast offices received this chart by wire. The named dots are the bulletin's "
        "stations, and POP is the probability of precipitation. Thickness measures how warm the "
        "lower half of the atmosphere is.",
    )
    for hour in (0, FIRST_PERIOD_STARTS, *PERIOD_ENDS):
        if hour <= forecast.hours:
            yield Chart(
                name=f"hour-{hour:02}",
                captions=[
                    f"SAM AT {hour} HOURS, VALID {period_time(forecast.times[hour])}",
                    f"SEA-LEVEL PRESSURE. SHADED: PRECIPITATION IN THAT HOUR. {_NO_DATA}",
                ],
                draw=functools.partial(_at_hour, forecast, hour),
                about="Hour 0 is the analysis of the reports. SAM then carries pressure and "
                "moisture downwind, an hour at a time.",
                series="Hour by hour",
                step=f"{hour} hours, valid {long_time(forecast.times[hour])}",
            )


def tape_chart(bulletin: sam_bulletin.Bulletin) -> Chart:
    return Chart(
        name="tape",
        captions=[
            "THE START OF THE BULLETIN'S TAPE",
            "↑ FIGURES, ↓ LETTERS, < CARRIAGE RETURN, ≡ LINE FEED, · SPACE",
        ],
        draw=lambda: _tape(bulletin),
        about="Five holes give only 32 signs, so two of them shift between letters and figures.",
    )


def _city_dots(cities: Sequence[City]) -> Iterator[Dots]:
    places = places_of(*station_xy())
    for name, (shape, size) in (_MARKS | _UNSCORED).items():
        if rows := [row for row, city in enumerate(cities) if city.outcome == name]:
            names = [f"{cities[row].id}: {cities[row].name}" for row in rows]
            yield Dots(places[rows], shape, size, names=names)


def _rain_against_reports(
    forecast: HourlyForecast, case: ScoredCase, cities: Sequence[City]
) -> list[Panel]:
    period, last_hour = scored_period(forecast.hours)
    sketch = _sketch("", forecast)
    _shade_rain(sketch, forecast.deficit_m[FIRST_PERIOD_STARTS + 1 : last_hour + 1])
    outcomes = np.array(list(map(outcome, case.rain.observed[period], case.rain.sam[period])))
    places = places_of(*case.places)
    is_city = np.isin(case.stations, [city.report for city in cities if city.report])
    for name, (shape, size) in _MARKS.items():
        chosen = (outcomes == name) & ~is_city
        names = case.stations[chosen].tolist()
        sketch.dots.append(Dots(places[chosen], shape, size, _OTHER_STATIONS_GREY, names))
    sketch.dots += _city_dots(cities)
    return [sketch.panel()]


def _pressure_against_reports(forecast: HourlyForecast, rivals: Rivals) -> list[Panel]:
    fields = {"SAM": rivals.sam, "OBSERVED": rivals.observed, "DRIVING MODEL": rivals.driver}
    panels = []
    for title, slp_hpa in fields.items():
        if np.isfinite(slp_hpa).any():
            sketch = _sketch(title, forecast) if title == "SAM" else _map(title)
            _add_pressure(sketch, slp_hpa)
            panels.append(sketch.panel())
    return panels


def observed_charts(
    forecast: HourlyForecast, case: ScoredCase, cities: Sequence[City]
) -> Iterator[Chart]:
    if forecast.hours >= PERIOD_ENDS[1]:
        yield Chart(
            name="rain-observed",
            captions=[
                "RAIN, FORECAST AND OBSERVED, FROM "
                f"{period_time(forecast.times[FIRST_PERIOD_STARTS])}",
                f"SHADED: RAIN FORECAST. {_NO_DATA}",
                "RAIN FELL AT DOTS (HITS) AND SQUARES (MISSES).",
                "NONE FELL AT CROSSES (FALSE ALARMS) AND RINGS.",
                "BLACK: THE BULLETIN'S CITIES, TINY IF NOT SCORED. GREY: OTHER STATIONS.",
            ],
            draw=lambda: _rain_against_reports(forecast, case, cities),
            about="A perfect forecast would have only dots and rings.",
        )
    for lead, rivals in case.pressure_hpa.items():
        yield Chart(
            name=f"pressure-observed-{lead:02}",
            captions=[
                f"SEA-LEVEL PRESSURE AT {lead} HOURS, VALID {period_time(forecast.times[lead])}",
                f"EVERY {_PRESSURE.interval} MB. {_NO_DATA}",
            ],
            draw=functools.partial(_pressure_against_reports, forecast, rivals),
            about="The observed chart is drawn from the later reports, and only near them.",
            series="Pressure, forecast and observed",
            step=f"{lead} hours, valid {long_time(forecast.times[lead])}",
        )


def many_days_charts(scores: Pool, rows: list[dict[str, Any]]) -> Iterator[Chart]:
    def by_day() -> list[Panel]:
        days = ((scores.starts - scores.starts[0]) / DAY).tolist()
        across = Axis("START", named_ticks(days, [iso_date(start) for start in scores.starts], 4))
        labels = {"threat": "THREAT SCORE"}
        if lead := max(scores.pressure, default=0):
            labels[f"rmse_{lead}"] = f"RMS ERROR AT {lead} HOURS, MB"
        rivals = {"SAM": "", "PERSISTENCE": "persistence_", "DRIVING MODEL": "driver_"}
        panels = []
        for score, label in labels.items():
            lines = {name: [row[prefix + score] for row in rows] for name, prefix in rivals.items()}
            panels.append(curves(days, lines, across, label).panel())
        return panels

    yield Chart(
        name="scores",
        captions=["SAM'S SCORES, DAY BY DAY, AT ALL STATIONS"],
        draw=by_day,
        about="A high threat score is good, and so is a low error.",
    )
