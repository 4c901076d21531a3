"""The working for one candidate's Q, and from the analogues' outcomes to the point forecasts."""

import numpy as np

from emulator.core.calendar import period_time
from emulator.core.places import place_text
from emulator.dool.method.extensions import adjacent_pairs, mirrored
from emulator.dool.method.forecast import weights
from emulator.dool.method.grid import place_of
from emulator.dool.method.search import lowest, rank_of
from emulator.dool.running.forecasting import AnalogueForecast, FirstSearch
from emulator.pages.printing import columns, number, numbers, paragraph
from formats.arrays import Floats, Time


def trace(forecast: AnalogueForecast, date: Time) -> list[str]:
    search, choices = forecast.search, forecast.choices
    lines = ["", f"TRACE OF {period_time(date)}"]
    if date not in search.dates:
        return lines + paragraph(
            "NOT A CANDIDATE: THOSE ARE THE ARCHIVE'S CHARTS WITHIN "
            f"{choices.constants.window_days} DAYS OF THE DATE IN "
            f"ANY YEAR, AND MORE THAN {choices.constants.neighbour_days} DAYS "
            f"{'FROM' if choices.research else 'BEFORE'} THE BASE."
        )
    row = int(np.searchsorted(search.dates, date))
    lines += _circle_lines(forecast, row)
    if np.isnan(search.q_m[row]):
        return [*lines, "SKIPPED: ITS CIRCLE OR ITS SEQUEL HAS A HOLE."]
    terms_m = search.pattern_m - search.circles_m[row]
    if choices.gradients:
        pair_lines, terms_m = _gradients(search, terms_m)
        lines += pair_lines
    lines += [
        f"SUM OF SQUARES {number(np.sum(terms_m**2), 0, 2)}, N = {len(terms_m)}, "
        "AND Q = SQRT(SUM/N)",
        *_rank_lines(forecast, row),
        "",
        *paragraph(_rules(forecast)),
    ]
    for step in range(len(forecast.steps)):
        lines += ["", *_outcome_lines(forecast, step), *_estimate_lines(forecast, step)]
    return lines


def _name(point: int) -> str:
    return place_text(*place_of(point)).ljust(10)


def _circle_lines(forecast: AnalogueForecast, row: int) -> list[str]:
    search, choices = forecast.search, forecast.choices
    difference_m = search.pattern_m - search.circles_m[row]
    table, note = {"ZB": search.pattern_m}, "D = ZB - ZCA"
    if choices.antilogues:
        base_m = mirrored(search.pattern_m, search.climate_m)
        table = {"ZB": base_m, "C": search.climate_m, "2C - ZB": search.pattern_m}
        note = "C IS THE MEAN OF ALL THE CANDIDATES, AND D = 2C - ZB - ZCA"
    table |= {"ZCA": search.circles_m[row], "D": difference_m}
    lines = ["ZB IS THE BASE'S HEIGHT AND ZCA THE CANDIDATE'S, IN GPM", note]
    lines.append(
        "POINT".ljust(10) + columns(table, 9) + ("" if choices.gradients else "     SQUARE")
    )
    for index, point in enumerate(search.circle):
        square = "" if choices.gradients else number(difference_m[index] ** 2, 11, 2)
        lines.append(_name(point) + numbers((z[index] for z in table.values()), 9, 3) + square)
    return lines


def _gradients(search: FirstSearch, difference_m: Floats) -> tuple[list[str], Floats]:
    """Return the table of the pairs within the circle, and their terms of equation 1."""
    at = dict(zip(search.circle.tolist(), difference_m.tolist(), strict=True))
    lines, terms_m = ["FROM      TO         CHANGE IN D     SQUARE"], []
    for ahead, behind in zip(*adjacent_pairs(search.circle), strict=True):
        if ahead in at:
            terms_m.append(change := at[ahead] - at[behind])
            figures = number(change, 12, 3) + number(change**2, 11, 2)
            lines.append(_name(behind) + _name(ahead) + figures)
    return lines, np.array(terms_m)


def _rank_lines(forecast: AnalogueForecast, row: int) -> list[str]:
    q_m, sequel_m = forecast.search.q_m, forecast.search.sequels_m[row]
    equation = "EQUATION 1, ON GRADIENTS" if forecast.choices.gradients else "EQUATION 1"
    measure = forecast.search.measure
    best = lowest(measure, forecast.choices.constants.weighted)
    weight = weights(q_m[best])[best == row].sum()  # 0 unless it is one of them
    rank = rank_of(measure, row)
    own = f"THE RANK IS BY THE REPLACED STAGE, WHICH GAVE {measure[row]:.6G}"
    return [
        f"Q ({equation}) {number(q_m[row], 0, 4)}, RANK {rank} OF {forecast.candidates}",
        *([own] if forecast.choices.own_quality else []),
        f"A STEP LATER IT HAD {number(sequel_m, 0, 1)} AT THE TARGET. ITS WEIGHT IS {weight:.3f}",
    ]


def _rules(forecast: AnalogueForecast) -> str:
    choices, count = forecast.choices, forecast.choices.constants.analogues
    outcome = "SEQUEL"
    if choices.gradients:
        change = "A - SEQUEL" if choices.antilogues else "SEQUEL - A"
        outcome = f"B + {change}, WHERE B IS THE HEIGHT AT THE STEP'S START"
    elif choices.antilogues:
        outcome = "2C - SEQUEL, WITH THE TARGET'S C"
    return (
        "AT THE TARGET EACH ANALOGUE HAD THE HEIGHT A, AND A STEP LATER ITS SEQUEL. ITS "
        f"FORECAST IS F = {outcome}. THE BEST {choices.constants.weighted} HAVE THE WEIGHT "
        "(1/Q)/W, WHERE W IS THE SUM OF THEIR 1/Q; BUT ANY WITH A Q OF ZERO SHARE IT ALL. THE "
        f"SPREAD IS THE RMS DIFFERENCE OF ALL PAIRS OF THE {count} F, WHICH IS QUICKEST FOUND FROM "
        "THEIR MEAN."
    )


def _outcome_lines(forecast: AnalogueForecast, step: int) -> list[str]:
    search, constants = forecast.search, forecast.choices.constants
    found = forecast.steps[step][: constants.analogues]
    shares = weights(found.q_m[: constants.weighted])
    start_m = forecast.estimates[step - 1]["ana5_m"] if step else forecast.base_m
    start = f"THE MAP OF STEP {step}" if step else "THE BASE"
    lines = [
        f"STEP {step + 1}, MATCHED WITH {start}. B = {number(start_m, 0, 3)}",
        "ANALOGUE".ljust(15) + columns(("Q", "A", "SEQUEL", "F", "F-MEAN", "WEIGHT"), 9),
    ]
    for rank, row in enumerate(np.searchsorted(search.dates, found.dates)):
        f_m = found.forecast_m[rank]
        heights_m = search.initial_m[row], search.sequels_m[row], f_m, f_m - found.forecast_m.mean()
        lines.append(
            period_time(found.dates[rank])
            + number(found.q_m[rank], 9, 4)
            + numbers(heights_m, 9, 3)
            + (number(shares[rank], 9, 6) if rank < len(shares) else "")
        )
    return lines


def _estimate_lines(forecast: AnalogueForecast, step: int) -> list[str]:
    constants, estimates = forecast.choices.constants, forecast.estimates[step]
    f_m = forecast.steps[step].forecast_m[: constants.analogues]
    squares = number(np.sum((f_m - f_m.mean()) ** 2), 0, 2)
    return [
        f"MEAN OF F {number(f_m.mean(), 0, 3)}, SUM OF THE SQUARES OF F-MEAN {squares}",
        f"ANA1 = THE FIRST F = {number(estimates['ana1_m'], 0, 3)}",
        f"ANA{constants.weighted} = SUM OF WEIGHT X F = {number(estimates['ana5_m'], 0, 3)}",
        f"SPREAD = SQRT(2 X {squares}/{len(f_m) - 1}) = {number(estimates['spread_m'], 0, 3)}",
    ]
