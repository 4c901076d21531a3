"""Contours in metres with the stations' heights in decameters, as the paper's Figure 6."""

import functools
from collections.abc import Iterator, Sequence

import numpy as np

from emulator.besk.constants import GRIDS
from emulator.besk.method.stations import Stations
from emulator.besk.running.analysing import MapAnalysis
from emulator.besk.running.forecasting import BarotropicForecast
from emulator.charts.contours import Contouring, Surface, add_centres, add_contours
from emulator.charts.maps import map_sketch
from emulator.charts.scene import Axis, Chart, Dots, Frame, Lines, Panel, Pen
from emulator.charts.sketch import Sketch, places_of
from emulator.charts.tape import ROWS_SHOWN, tape_panel
from emulator.core.calendar import long_time, period_time
from emulator.core.polar import PolarGrid
from formats.arrays import Floats
from formats.period.tape_reader import FIFTH_HOLE

CONTOURING = Contouring(80, width=1.0)
_SHAFT, _FEATHER, _FEATHER_PITCH = 0.8, 0.3, 0.11  # in meshes
_CONTOURS_LEGEND = f"CONTOURS IN METRES, EVERY {CONTOURING.interval}."
_ABOUT = (
    "The contours give the height at which the pressure is 500 mb. The wind blows along them, "
    "with low heights on its left, and is strong where they are close."
)


def grid_sketch(grid: PolarGrid, title: str, width: float) -> Sketch:
    """Return a map with the I and J of the printout along its edges."""
    sketch = map_sketch(grid, Frame.around(*grid.xy, width), title)
    sketch.axes = (
        Axis("I", [(line, str(line)) for line in range(0, grid.columns, 5)]),
        Axis("J", [(line, str(line)) for line in range(0, grid.rows, 5)]),
    )
    return sketch


def barb(place: Floats, wind_kt: Floats) -> list[Floats]:
    """Return a shaft that points upwind, with 50 knots a pennant, 10 a feather, and 5 half one."""
    if not (fives := round(float(np.hypot(*wind_kt)) / 5)):
        return []
    upwind = -wind_kt / np.hypot(*wind_kt)
    outward = _FEATHER * np.array([upwind[1], -upwind[0]]) + 0.1 * upwind
    step, root = _FEATHER_PITCH * upwind, place + _SHAFT * upwind
    paths = [np.array([place, root])]
    for _ in range(fives // 10):
        paths.append(np.array([root, root + outward, root - 1.5 * step]))
        root = root - 2 * step
    if fives == 1:  # a lone half feather is set in from the end
        root = root - step
    for length in [1.0] * (fives % 10 // 2) + [0.5] * (fives % 2):
        paths.append(np.array([root, root + length * outward]))
        root = root - step
    return paths


def barbs(stations: Stations) -> Lines:
    places = places_of(stations.x, stations.y)
    winds_kt = places_of(-stations.slope_y, stations.slope_x) * stations.knots_per_slope[:, None]
    has_wind = np.isfinite(stations.slope_x)
    pairs = zip(places[has_wind], winds_kt[has_wind], strict=True)
    return Lines([path for place, wind_kt in pairs for path in barb(place, wind_kt)], Pen(0.5))


def _analysis_panels(analysis: MapAnalysis) -> list[Panel]:
    sketch, stations = grid_sketch(analysis.grid, "", 720), analysis.stations
    add_centres(sketch, analysis.z500_m, CONTOURING, 4, lambda _: "")
    places = places_of(stations.x, stations.y)
    sketch.mark(Dots(places, size=3, names=stations.station.tolist()))
    suspect = [flag.station for flag in analysis.flagged if flag.part == "VII"]
    sketch.dots.append(Dots(places[np.isin(stations.station, suspect)], "ring", 8))
    sketch.lines.append(barbs(stations))
    sketch.label_beside(places, [f"{height / 10:.0f}" for height in stations.height_m], size=6)
    add_contours(sketch, Surface.rounded(analysis.z500_m), CONTOURING)
    return [sketch.panel()]


def analysis_charts(analyses: Sequence[MapAnalysis]) -> Iterator[Chart]:
    for number, analysis in enumerate(analyses):
        yield Chart(
            name="analysis" if len(analyses) == 1 else f"analysis-{number:03}",
            captions=[
                f"NUMERICAL ANALYSIS OF THE 500 MB CONTOURS, {period_time(analysis.time)}",
                f"{_CONTOURS_LEGEND} STATIONS: HEIGHT IN DECAMETERS, AND WIND AT 10 KNOTS A "
                "FEATHER. RINGED: TYPED IN PART VII.",
            ],
            draw=functools.partial(_analysis_panels, analysis),
            about=_ABOUT,
            series="Analyses",
            step=long_time(analysis.time),
            is_main=analysis is analyses[-1],
        )
    if machine := analyses[0].machine:
        yield _tape_chart(
            machine.tapes.data,
            "THE DATA TAPE THAT THE MACHINE READ",
            "This is machine/machine-data.tape. After its label and its count, it has a line for "
            "each station: its place on the tape, I, J, height and wind, and a sum to check them.",
        )
    else:
        yield _tape_chart(
            analyses[0].tape.rows,
            "THE DATA TAPE",
            "After its label, the tape has a line for each station: its number, latitude, "
            "longitude, height and wind.",
        )


def _tape_chart(tape: bytes, title: str, about: str) -> Chart:
    rows = tape[:ROWS_SHOWN]
    digits = [f"{row ^ FIFTH_HOLE:X}" if row & FIFTH_HOLE else "" for row in rows]
    return Chart(
        name="tape",
        captions=[
            f"THE START OF {title}",
            "A DIGIT IS HOLES 1, 2, 4 AND 8 FROM THE TOP, WITH THE FIFTH PUNCHED.",
        ],
        draw=lambda: [tape_panel(rows, digits)],
        about=about,
    )


def _forecast_panels(forecast: BarotropicForecast, step: int) -> list[Panel]:
    fields = {"FORECAST": forecast.z500_m[step]}
    if step and np.isfinite(forecast.verifying_m[step]).any():
        fields["VERIFYING ANALYSIS"] = forecast.verifying_m[step]
    panels = []
    for title, height_m in fields.items():
        sketch = grid_sketch(GRIDS[forecast.start.area], title if step else "THE START", 440)
        add_centres(sketch, height_m, CONTOURING, 4)
        add_contours(sketch, Surface.rounded(height_m), CONTOURING)
        panels.append(sketch.panel())
    return panels


def forecast_charts(forecast: BarotropicForecast) -> Iterator[Chart]:
    for step, (hours, time) in enumerate(zip(forecast.hours, forecast.times, strict=True)):
        yield Chart(
            name=f"forecast-{hours:02}",
            captions=[
                f"{hours} HOUR BAROTROPIC FORECAST OF THE 500 MB CONTOURS, "
                f"VALID {period_time(time)}",
                _CONTOURS_LEGEND,
            ],
            draw=functools.partial(_forecast_panels, forecast, step),
            about=_ABOUT,
            series="Forecast",
            step=f"{hours} hours, valid {long_time(time)}",
            is_main=hours == min(24, forecast.hours[-1]),
        )
    if forecast.machine and forecast.machine.start_tape:  # a start on the drum has none
        yield _tape_chart(
            forecast.machine.start_tape,
            "THE TAPE THAT THE MACHINE READ",
            "This is machine/start.tape. After its label and its count, it has a line for each I: "
            "32 heights in tenths of a metre, and a sum to check them.",
        )
