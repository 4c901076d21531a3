"""One forecast from an archive: the steps of `method.operational`, with reading in between."""

import numpy as np

from emulator.core.calendar import window
from emulator.core.levels import pressure_from_height
from emulator.core.ties import warn_of_ties
from emulator.core.workers import Workers
from emulator.fnwc.constants import FORECAST_DAYS
from emulator.fnwc.method.choices import Choices
from emulator.fnwc.method.composite import accepted, composite
from emulator.fnwc.method.history import Survivors, history_means
from emulator.fnwc.method.regression import regression_weights
from emulator.fnwc.method.screens import screened
from emulator.fnwc.method.sectors import by_area, by_parameter
from emulator.fnwc.method.selection import PLACES, average_n, best_dates, spread
from emulator.fnwc.method.separation import LARGE_SCALE, SEARCH_PARAMETERS
from emulator.fnwc.output.result import Analog, Forecast
from emulator.fnwc.running.inputs import Analyses, read_base, read_candidates
from formats.arrays import Floats, Time, Times


def analog_forecast(
    analyses: Analyses, date: Time, days: int, choices: Choices, pool: Workers
) -> Forecast:
    constants = choices.constants
    base = read_base(analyses, date, constants)
    candidates = read_candidates(analyses, base, max(days, FORECAST_DAYS), choices, pool)

    n = average_n(candidates.r, spread(candidates.r)).round(PLACES)
    best = best_dates(n[0], constants.best_dates)
    survivors = screened(n[:, best], choices.history, constants)
    members = accepted(survivors, choices.members)

    dates, separator = candidates.dates[best], base.separator
    warn_of_ties(dates, n[0, best])
    charts = analyses.heights(np.append(date, dates))  # the base, then the best 40
    weights = np.full(len(dates), np.nan)
    if choices.regression:
        fitted = separator.parameters(charts[:, 1 + members])
        weights[members] = regression_weights(fitted, base.anomalies[:, 0])
    else:
        weights[members] = 1 / len(members)
    sequels = np.array([analyses.heights(window(member, 0, days)) for member in dates[members]])
    heights = np.where(separator.covered, composite(sequels, weights[members]), np.nan)

    large = separator.parameters(charts, LARGE_SCALE)
    areas = by_area(large[:, 1:], large[:, 0], separator.points, constants.sector_points)
    match = separator.parameters(heights[:, :1])
    initial = by_parameter(match[:, 0], base.anomalies[:, 0], separator.points, constants)
    whole = by_area(match[2:], base.anomalies[2:, 0], separator.points, constants.sector_points)
    verifying = np.where(separator.covered, analyses.heights(window(date, 0, days)), np.nan)
    return Forecast(
        constants=constants,
        simulated=analyses.archive.simulated,
        date=date,
        choices=choices,
        covered=separator.covered,
        candidates=candidates,
        n=n,
        limits=survivors.limits,
        analogs=_analogs(dates, n[:, best], survivors, weights, areas),
        composite_areas=tuple(whole[0].tolist()),
        initial_match=dict(zip(SEARCH_PARAMETERS, initial.tolist(), strict=True)),
        verifying_m=verifying,
        z500_m=heights[0],
        slp_hpa=pressure_from_height(heights[1]),
    )


def _analogs(
    dates: Times, n: Floats, survivors: Survivors, weights: Floats, areas: Floats
) -> tuple[Analog, ...]:
    recent, earlier = history_means(n)
    return tuple(
        Analog(
            date=date,
            n=float(n[0, place]),
            history=(float(recent[place]), float(earlier[place])),
            passed=bool(survivors.passed[place]),
            accepted=bool(np.isfinite(weights[place])),
            weight=float(np.nan_to_num(weights[place])),
            areas=tuple(areas[place].tolist()),
        )
        for place, date in enumerate(dates)
    )
