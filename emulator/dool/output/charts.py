"""Figure 6's six maps, and the graphs of Figures 3, 5, 7, 8 and 9."""

import functools
from collections.abc import Callable, Iterator

import numpy as np
from attrs import evolve

from emulator.charts.contours import Contouring, Surface, add_contours, add_shading
from emulator.charts.graphs import curves
from emulator.charts.maps import map_sketch
from emulator.charts.scene import Chart, Dots, Frame, Panel
from emulator.charts.sketch import Sketch, places_of
from emulator.core import scores
from emulator.core.calendar import long_time, period_time
from emulator.core.polar import NAVY_GRID
from emulator.dool.method.grid import LONS
from emulator.dool.output.printout import setting
from emulator.dool.running.forecasting import AnalogueForecast
from emulator.dool.verification.tables import Bin
from emulator.dool.verification.verifying import ScoredPeriod
from formats.arrays import Floats

_HEIGHTS, _DIFFERENCES = Contouring(60), Contouring(30, signed=True)
_ERROR, _INITIAL_ERROR = "RMS ERROR (GPM)", "INITIAL ERROR (GPM)"


def _map_panel(
    forecast: AnalogueForecast, title: str, field: Floats, contouring: Contouring
) -> Panel:
    lats, lons = forecast.area.lat_lon
    grid = evolve(NAVY_GRID, down_lon=forecast.place[1])
    has_height = np.isfinite(forecast.z500_m[0])
    lon, lat = np.meshgrid(lons, lats)
    frame = Frame.around(*grid.to_xy(lat[has_height], lon[has_height]), 270, margin=0.2)
    sketch = map_sketch(grid, frame, title, states=len(lons) < 20)
    sketch.mark(Dots(places_of(*grid.to_xy(*forecast.place)), "cross", 6))
    if len(lons) == len(LONS):  # close the seam
        field = np.column_stack([field, field[:, 0]])
    fine = Surface.rounded(field)
    surface = Surface(*grid.to_xy(lats[0] + 4 * fine.y, lons[0] + 5 * fine.x), fine.values)
    if contouring.signed:
        add_shading(sketch, surface, (0, np.inf), "grey")
    add_contours(sketch, surface, contouring)
    return sketch.panel()


def _maps(forecast: AnalogueForecast, step: int) -> list[Panel]:
    """Return the six maps, less those that need a verifying chart that the archive lacks."""
    base, ours, truth = forecast.z500_m[0], forecast.z500_m[step], forecast.verifying_m[step]
    maps = [
        ("(A) BASE B", base, _HEIGHTS),
        ("(B) VERIFICATION V", truth, _HEIGHTS),
        ("(C) FORECAST F", ours, _HEIGHTS),
        ("(D) OBSERVED TENDENCY V-B", truth - base, _DIFFERENCES),
        ("(E) FORECAST TENDENCY F-B", ours - base, _DIFFERENCES),
        ("(F) FORECAST ERROR F-V", ours - truth, _DIFFERENCES),
    ]
    return [_map_panel(forecast, *drawn) for drawn in maps if np.isfinite(drawn[1]).any()]


def forecast_charts(forecast: AnalogueForecast) -> Iterator[Chart]:
    base = forecast.z500_m[0]
    if not np.isfinite(base).any():
        return
    for step, valid in list(enumerate(forecast.times))[1:]:
        hours, truth = step * forecast.choices.step_hours, forecast.verifying_m[step]
        verdict = "NO VERIFYING CHART IS AT HAND."
        if np.isfinite(truth).any():
            errors = scores.rms_errors(forecast=forecast.z500_m[step], initial=base, observed=truth)
            verdict = f"RMS ERROR {errors.forecast:.1f}, PERSISTENCE {errors.persistence:.1f}."
        yield Chart(
            name=f"maps-{hours:03}",
            captions=[
                f"{hours} HOUR ANALOGUE FORECAST OF 500 MB HEIGHT, VALID {period_time(valid)}",
                f"HEIGHTS EVERY {_HEIGHTS.interval} GPM. DIFFERENCES EVERY "
                f"{_DIFFERENCES.interval}, SHADED WHERE POSITIVE AND DASHED WHERE NEGATIVE. "
                f"X: THE TARGET. {verdict}",
            ],
            draw=functools.partial(_maps, forecast, step),
            about="Each point of the forecast comes from its own five analogues. The forecast is "
            "good where its tendency, the change from the base, looks like the observed one.",
            series="Forecast maps",
            step=f"{hours} hours, valid {long_time(valid)}",
        )


def _by_radius(result: ScoredPeriod) -> Sketch:
    radii = result.tables.by_radius
    errors = {
        "FORECAST": radii["forecast_m"],
        "INITIAL": radii["initial_m"],
        "PERSISTENCE": [result.tables.by_lead["persistence"][1]] * len(radii["radius"]),
    }
    return curves(radii["radius"], errors, "RADIUS (GRID UNITS)", _ERROR)


def _by_lead(result: ScoredPeriod) -> Sketch:
    hours = [step * result.choices.step_hours for step in range(3)]
    by_lead = result.tables.by_lead
    errors = {name.replace("_", " ").upper(): values for name, values in by_lead.items()}
    return curves(hours, errors, "HOURS", _ERROR)


def _with_counts(sketch: Sketch, bins: list[Bin]) -> Sketch:
    sketch.label_beside(sketch.lines[0].paths[0], [str(group.cases) for group in bins], size=6)
    return sketch


def _bins_by_quality(result: ScoredPeriod) -> list[Bin]:
    return sorted(result.tables.by_quality, key=lambda group: group.initial_m)


def _by_initial_error(result: ScoredPeriod) -> Sketch:
    bins = _bins_by_quality(result)
    errors = {
        "FORECAST": [group.forecast_m for group in bins],
        "PERSISTENCE": [group.persistence_m for group in bins],
    }
    x = [group.initial_m for group in bins]
    return _with_counts(curves(x, errors, _INITIAL_ERROR, _ERROR), bins)


def _growth(result: ScoredPeriod) -> Sketch:
    bins = [group for group in _bins_by_quality(result) if group.initial_m > 0]
    growth = {
        "FORECAST ERROR / INITIAL ERROR": [group.forecast_m / group.initial_m for group in bins],
        "DOUBLING IN ONE STEP": [2.0] * len(bins),
    }
    return curves([group.initial_m for group in bins], growth, _INITIAL_ERROR, "RATIO")


def _by_spread(result: ScoredPeriod) -> Sketch:
    bins = result.tables.by_spread
    errors = {"FORECAST": [group.forecast_m for group in bins]}
    x = [group.spread_m for group in bins]
    return _with_counts(curves(x, errors, "SPREAD (GPM)", _ERROR), bins)


_GRAPHS: dict[int, tuple[str, Callable[[ScoredPeriod], Sketch], str]] = {
    3: (
        "ERROR AGAINST RADIUS",
        _by_radius,
        "A small circle is easy to match, but misses the weather that is on its way.",
    ),
    5: (
        "FORECAST ERROR AGAINST INITIAL ERROR, WITH EACH BIN'S CASES",
        _by_initial_error,
        "An analogue beats persistence only if it starts close enough to the base.",
    ),
    7: ("ERROR AGAINST LEAD TIME", _by_lead, "The second step searches again from the first."),
    8: ("ERROR GROWTH", _growth, "Small errors grow fastest."),
    9: (
        "FORECAST ERROR AGAINST THE SPREAD OF TEN, WITH EACH BIN'S CASES",
        _by_spread,
        "Where the analogues disagree with each other, the forecast is likelier to be wrong.",
    ),
}


def verification_charts(result: ScoredPeriod) -> Iterator[Chart]:
    def panels(sketched: Callable[[ScoredPeriod], Sketch]) -> list[Panel]:
        return [sketched(result).panel()]

    for number, (title, sketched, about) in _GRAPHS.items():
        captions = [f"AS FIGURE {number}: {title}", setting(result.place, result.choices)]
        yield Chart(f"figure-{number}", captions, functools.partial(panels, sketched), about)
