"""The 25 charts of normal deviates (Figures 4 to 28), and the map that rule (j) proposes."""

import functools
from collections.abc import Iterator, Sequence

import numpy as np
from attrs import evolve

from emulator.charts.contours import Contouring, Surface, add_contours, add_shading, with_sign
from emulator.charts.maps import map_sketch
from emulator.charts.scene import Chart, Dots, Fill, Frame, Panel
from emulator.charts.sketch import places_of
from emulator.core.calendar import long_date, period_date
from emulator.core.polar import NAVY_GRID
from emulator.ho.constants import CLASSES, MISSING, SIGNS
from emulator.ho.method.weeks import WEEK
from emulator.ho.output.printout import name_of
from emulator.ho.running import network
from emulator.ho.running.counting import MatchingTables
from emulator.ho.running.forecasting import WeeklyForecast
from formats.arrays import Floats, Ints
from formats.errors import warn

_FIRST_FIGURE = 4
_MARGIN = 1.3  # meshes round the stations
_REACH = 2.1  # from a station, beyond which nothing is drawn
_FILLS: dict[int, Fill] = {0: "close-dots", 1: "dots", 3: "lines", 4: "close-lines"}


class _StationMap:
    """A map of the stations with their names and labels, and a mesh on which to contour."""

    def __init__(self, tables: MatchingTables, labels: Sequence[str], title: str = "") -> None:
        lat, lon = network.places_of(tables.stations).T
        grid = evolve(NAVY_GRID, down_lon=float(lon.mean()))
        self.places = places_of(*grid.to_xy(lat, lon))
        frame = Frame.around(self.places[:, 0], self.places[:, 1], 520, _MARGIN)
        self.sketch = map_sketch(grid, frame, title, states=True)
        names = [name_of(station) for station in tables.stations]
        self.sketch.mark(Dots(self.places, size=4, names=names))
        self.sketch.label_beside(self.places, labels, size=8.5, gap=5.5)
        self.sketch.label_beside(self.places, names, size=5.5, gap=5.5)
        self.x, self.y = np.meshgrid(np.linspace(*frame.x, 110), np.linspace(*frame.y, 80))
        self.mesh = places_of(self.x, self.y)
        self.distances = np.linalg.norm(self.mesh[:, None] - self.places, axis=-1)

    def surface(self, on_mesh: Floats) -> Surface:
        near = self.distances.min(axis=-1) < _REACH
        return Surface(self.x, self.y, np.where(near, on_mesh, np.nan).reshape(self.x.shape))


def _deviate_panels(tables: MatchingTables, values: Floats) -> list[Panel]:
    from scipy.interpolate import RBFInterpolator

    drawn = _StationMap(tables, [with_sign(f"{round(value, 1) + 0.0:+.1f}") for value in values])
    drawn.sketch.dots.append(Dots(drawn.places[[tables.principal]], "ring", 9))
    smooth = RBFInterpolator(
        drawn.places, values, kernel="multiquadric", epsilon=0.7, smoothing=0.01
    )
    add_contours(drawn.sketch, drawn.surface(smooth(drawn.mesh)), Contouring(0.5, signed=True))
    return [drawn.sketch.panel()]


def deviate_charts(tables: MatchingTables) -> Iterator[Chart]:
    if not all(np.isfinite(station.lat) for station in tables.stations):
        warn("some stations have no position, so no charts are drawn; give a list of stations")
        return
    principal = name_of(tables.principal_station)
    for number, (after, before) in enumerate(np.ndindex(len(CLASSES), len(CLASSES))):
        title = f"{principal} {CLASSES[after]}, AFTER A WEEK {CLASSES[before]} ELSEWHERE"
        yield Chart(
            name=f"deviates-{after + 1}-{before + 1}",
            captions=[
                title,
                "NORMAL DEVIATES, EVERY 0.5 AND DASHED BELOW ZERO. RINGED: THE PRINCIPAL STATION. "
                f"AS FIGURE {_FIRST_FIGURE + number}.",
            ],
            draw=functools.partial(_deviate_panels, tables, tables.deviates[:, after, before]),
            about="Where the figure is well above zero, such a week there was followed by such a "
            "week at the ringed station more often than chance would have it.",
            series="Normal deviates",
            step=f"{CLASSES[after].capitalize()}, after a week {CLASSES[before].lower()}",
            is_main=after == before == len(CLASSES) - 1,
        )


def _anomaly_panel(tables: MatchingTables, classes: Ints, title: str) -> Panel:
    labels = ["" if class_ == MISSING else with_sign(" ".join(SIGNS[class_])) for class_ in classes]
    drawn, known = _StationMap(tables, labels, title), classes != MISSING
    pull = 1 / (drawn.distances[:, known] ** 4 + 1e-6)
    surface = drawn.surface(pull @ classes[known] / pull.sum(axis=-1))
    for class_, fill in _FILLS.items():
        add_shading(drawn.sketch, surface, (class_ - 0.5, class_ + 0.5), fill)
    return drawn.sketch.panel()


def forecast_charts(forecast: WeeklyForecast) -> Iterator[Chart]:
    def panels(maps: dict[str, Ints]) -> list[Panel]:
        return [
            _anomaly_panel(forecast.tables, classes, title)
            for title, classes in maps.items()
            if (classes != MISSING).any()
        ]

    next_week = {"FORECAST": forecast.next_week, "OBSERVED": forecast.observed_next}
    weeks = {
        "observed": (forecast.week, {"OBSERVED": forecast.classes}),
        "forecast": (forecast.week + WEEK, next_week),
    }
    for order, (kind, (monday, maps)) in enumerate(weeks.items(), 1):
        yield Chart(
            name=f"week-{order}-{kind}",
            captions=[
                f"{kind.upper()} TEMPERATURE ANOMALY, WEEK ENDING {period_date(monday)}",
                "DOTTED: ABOVE NORMAL (+) AND WELL ABOVE (++). HATCHED: BELOW (-) AND FAR BELOW "
                "(--).",
            ],
            draw=functools.partial(panels, maps),
            about="Ho forecast for one station. Here each takes its turn, which gives a whole map.",
            series="This week and next",
            step=f"The week to {long_date(monday)}, {kind}",
            is_main=kind == "forecast",
        )
