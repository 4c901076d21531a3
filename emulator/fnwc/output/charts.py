"""SL 5 AL and PS AL (§5.1.1) as the report's Figures 6 to 25, the funnel, and Figure 5."""

import functools
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from attrs import evolve

from emulator.charts.contours import Contouring, Surface, add_centres, add_contours
from emulator.charts.graphs import curves, graph_sketch, named_ticks
from emulator.charts.maps import map_sketch
from emulator.charts.scene import Axis, Chart, Dots, Frame, Panel
from emulator.charts.sketch import places_of
from emulator.core.calendar import long_time, period_time, years_of
from emulator.core.scores import RmsErrors
from emulator.fnwc.constants import CHARTED_DAYS
from emulator.fnwc.method.grid import GRID
from emulator.fnwc.running.forecasting import AnalogForecast
from emulator.fnwc.verification.daily_errors import PICTURED_DAY, daily_errors
from emulator.fnwc.verification.tables import Scores
from emulator.pages.printing import number
from formats.arrays import Bools, Floats, Time

_SOUTHERNMOST_LAT = 15
_SIDE = 380


class _Product(NamedTuple):
    name: str
    heading: str
    title: str
    field: str
    unit: str
    places: int  # of decimals in an error
    contouring: Contouring
    legend: str
    about: str


_SL_500 = _Product(
    "sl5al",
    "SL 5 AL",
    "The long waves at 500 mb",
    "sl500",
    "M",
    0,
    Contouring(20, signed=True),
    "20 M, DASHED BELOW ZERO",
    "The height of the 500 mb surface, in metres, once the polar vortex and the small storms are "
    "taken away. An L is a trough, with cold air, and an H is a ridge. The verifying analysis is "
    "what happened.",
)
_PRESSURE = _Product(
    "psal",
    "PS AL",
    "The pressure at sea level",
    "slp",
    "MB",
    1,
    Contouring(3, origin=1002),
    "3 MB",
    "Sea-level pressure in millibars. Where the forecast is the mean of several past dates, its "
    "storms are weaker than real ones, and fade as the dates part company.",
)


def _dated(time: Time) -> str:
    """Return the time with a two-figure year, as in the original captions."""
    text = period_time(time)
    return text[:-4] + text[-2:]


def _quarter_turns(drawn: Bools) -> int:
    """Return the turns that put a region's north nearly up. The hemisphere keeps 80W down."""
    middle = np.exp(1j * np.radians(GRID.lat_lon[1][drawn] - GRID.down_lon)).mean()
    return round(float(np.angle(middle, deg=True)) / 90) if abs(middle) > 0.5 else 0


def _map_panel(title: str, field: Floats, drawn: Bools, contouring: Contouring) -> Panel:
    turns = _quarter_turns(drawn)
    grid = evolve(GRID, down_lon=GRID.down_lon + 90 * turns)
    field, drawn = np.rot90(np.where(drawn, field, np.nan), turns), np.rot90(drawn, turns)
    sketch = map_sketch(grid, Frame.around(grid.xy[0][drawn], grid.xy[1][drawn], _SIDE), title)
    add_centres(
        sketch, field, contouring, 3, "{:+.0f}".format if contouring.signed else "{:.0f}".format
    )
    add_contours(sketch, Surface.rounded(field), contouring)
    return sketch.panel()


def _outcome(product: _Product, day: int, error: RmsErrors | None) -> str:
    if day == 0:
        return "THE START: THE MEAN OF THE ANALOGS, BESIDE THE CHART THAT THEY MATCH."
    if error is None:
        return "NO OUTCOME IS KNOWN FOR THIS DAY."
    forecast = number(error.forecast, 0, product.places)
    persistence = number(error.persistence, 0, product.places)
    unit = product.unit
    return f"RMS ERROR: FORECAST {forecast} {unit}, PERSISTENCE {persistence} {unit}."


def forecast_charts(forecast: AnalogForecast) -> Iterator[Chart]:
    constants = forecast.constants
    drawn = forecast.covered & (GRID.lat_lon[0] > min(_SOUTHERNMOST_LAT, constants.south_lat))

    def panels(product: _Product, day: int) -> list[Panel]:
        titles = ("FORECAST", "VERIFYING ANALYSIS") if day else ("INITIAL MATCH", "ANALYSIS")
        return [
            _map_panel(title, charts[day], drawn, product.contouring)
            for title, charts in zip(titles, forecast.beside_outcome[product.field], strict=True)
            if np.isfinite(charts[day][drawn]).any()
        ]

    times, errors = forecast.times[: CHARTED_DAYS + 1], daily_errors(forecast)
    for product in (_SL_500, _PRESSURE):
        for day, time in enumerate(times):
            captions = [
                f"{day} {_dated(forecast.date)} {product.heading}   "
                f"{day} DAY FCST VERIFYING AT {_dated(time)[:-3]}",
                f"{product.title.upper()}, DAY {day}.",
                _outcome(product, day, errors[product.field].by_day.get(day)),
                f"POLAR STEREOGRAPHIC, TRUE AT 60N. INTERVAL {product.legend}.",
            ]
            yield Chart(
                name=f"{product.name}-{day:02}",
                captions=captions,
                draw=functools.partial(panels, product, day),
                about=product.about,
                series=f"{product.title} ({product.heading})",
                step=f"Day {day}, valid {long_time(time)}",
                is_main=product is _SL_500 and day == min(PICTURED_DAY, len(times) - 1),
            )
    yield Chart(
        name="funnel",
        captions=[f"THE SEARCH FOR ANALOGS OF {period_time(forecast.date)}"],
        draw=lambda: [_funnel(forecast)],
        about="Each mark is a past date. The higher it lies, the more its charts are like today's.",
    )


def _funnel(forecast: AnalogForecast) -> Panel:
    cuts, dates = forecast.funnel, forecast.candidates.dates
    # Each year's window is spread across its column, so that the dates do not hide each other.
    days = (dates - forecast.date) / np.timedelta64(1, "D")
    years_away = np.round(days / 365.2425)
    offsets = 0.4 * (days - 365.2425 * years_away) / max(forecast.constants.window_days, 1)
    likeness = forecast.candidates.r[0, 0] if forecast.passes else forecast.n[0]
    places = places_of(years_of(np.array([forecast.date])) + years_away + offsets, likeness)
    dot, cross = Dots(places, "dot", 1.6, 0.55), Dots(places, "cross", 3.5)
    ring, square = Dots(places, "ring", 6), Dots(places, "square", 4.5)
    marks = [(cuts.all, "ALL {} CANDIDATES", dot)]
    if forecast.passes:
        styles = Dots(places, "dot", 2.6), cross, ring
        for screen, dots in zip(forecast.passes, styles, strict=True):
            marks.append((dates[screen.left], f"{{}} LEFT BY {screen.name}", dots))
        marks.append((cuts.members, "{} IN THE FORECAST", square))
    else:
        marks += [
            (cuts.best, "THE BEST {}", cross),
            (cuts.survivors, "{} PASSED THE HISTORY CHECK", ring),
            (cuts.members, "{} IN THE COMPOSITE", square),
        ]
    upward = "R OF SL 500" if forecast.passes else "AVERAGE N"
    sketch = graph_sketch(places[:, 0], places[:, 1], "YEAR", upward, key_rows=len(marks))
    key = []
    for chosen, words, dots in marks:
        sketch.dots.append(evolve(dots, places=places[np.isin(dates, chosen)]))
        key.append((words.format(len(chosen)), None, dots))
    sketch.key(key)
    return sketch.panel()


def verification_charts(scores: Scores) -> Iterator[Chart]:
    def by_month() -> list[Panel]:
        months = scores.months()
        names = [month.month for month in months]
        x = np.unique(scores.dates.astype("M8[M]")).astype(np.int64).tolist()
        series = {
            "INITIAL MATCH": [month.initial_match for month in months],
            "ANALOG, DAYS 1-5": [month.composite for month in months],
            "CLIMATOLOGY": [month.climatology for month in months],
            "PERSISTENCE": [month.persistence for month in months],
        }
        across = Axis("MONTH", named_ticks(x, names))
        return [curves(x, series, across, "PER CENT OF PERFECT").panel()]

    yield Chart(
        name="figure-5",
        captions=["AS FIGURE 5: THE INITIAL MATCH AND THE 1-5 DAY FORECASTS, BY MONTH"],
        draw=by_month,
        about="A perfect forecast scores 100, and one of a date picked at random scores 0.",
    )
