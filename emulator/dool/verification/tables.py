"""Many forecasts' scores, summed up as the paper's tables and figures are."""

from collections.abc import Sequence

import numpy as np
from attrs import frozen

from emulator.core import scores
from emulator.dool.method.choices import Choices
from emulator.dool.method.scoring import Heights, Statistics, centred_differences, statistics
from emulator.dool.verification.cases import Cases
from emulator.dool.verification.experiments import MEANS, RADII, SEARCHES, MapCase
from formats.arrays import Floats

THRESHOLDS_M = (20, 15)  # of Table 6
_BIN_M = 10
_BLOCK_HOURS = 240


@frozen
class Bin:
    """The rms values of the analogues in one bin: a point of Figure 5, 8 or 9."""

    cases: int
    spread_m: float
    initial_m: float
    forecast_m: float
    persistence_m: float


@frozen(eq=False)
class PaperTables:
    by_case_m: dict[str, Floats]
    gain: scores.Gain  # the metres of rms error by which ana5 beats persistence
    table_2: dict[str, Statistics]
    table_4: dict[str, dict[str, Statistics]]
    table_5: dict[str, Statistics]
    table_6: dict[int, Statistics]
    s1: dict[str, float]  # as a fraction, as Appendix B gives it
    by_radius: dict[str, list[float]]  # Figure 3
    by_lead: dict[str, list[float]]  # Figure 7
    by_quality: list[Bin]  # Figures 5 and 8
    by_spread: list[Bin]  # Figure 9


def tabulate(cases: Cases, map_cases: Sequence[MapCase], choices: Choices) -> PaperTables:
    weighted, found = choices.constants.weighted, cases.analogues
    controls = cases.base_m[:, None], cases.verifying_m[:, None], cases.climate_m[:, None]
    singles = Heights(found.initial_m, found.forecast_m, *controls)
    spread_m = found.spread_m(choices.constants.analogues)
    ana5, maps = cases.heights(weighted), _maps(map_cases, "moving", "ana5")
    radii = [case.errors_by_radius_m for case in map_cases]
    return PaperTables(
        by_case_m={
            "base": cases.base_m,
            "verifying": cases.verifying_m,
            "climatology": cases.climate_m,
            "ana1": found.weighted(1).forecast_m,
            "ana5": ana5.forecast,
            "spread": spread_m,
            "best_q": found.q_m[:, 0],
        },
        gain=_gain(ana5, choices.step_hours),
        table_2={
            "all": statistics(singles),
            "ana1": statistics(cases.heights(1)),
            "ana5": statistics(ana5),
        },
        table_4={
            search: {mean: statistics(_maps(map_cases, search, mean)) for mean in MEANS}
            for search in SEARCHES
        },
        table_5={
            "height": statistics(maps),
            "difference": statistics(Heights(*map(centred_differences, maps))),
        },
        table_6={
            limit: statistics(Heights(*np.array(ana5)[:, found.q_m[:, 0] < limit]))
            for limit in THRESHOLDS_M
        },
        s1={
            "ana5": scores.s1(maps.forecast, maps.verifying) / 100,
            "persistence": scores.s1(maps.base, maps.verifying) / 100,
        },
        by_radius={
            "radius": list(RADII),
            "initial_m": _rms_over_cases([errors.initial_m for errors in radii]),
            "forecast_m": _rms_over_cases([errors.forecast_m for errors in radii]),
        },
        by_lead={
            name: _rms_over_cases([case.errors_by_lead_m[name] for case in map_cases])
            for name in map_cases[0].errors_by_lead_m
        },
        by_quality=_bins(singles, spread_m[:, None], binned_by_m=found.q_m),
        by_spread=_bins(singles, spread_m[:, None], binned_by_m=spread_m[:, None]),
    )


def _maps(map_cases: Sequence[MapCase], search: str, mean: str) -> Heights:
    """Return each of the five heights as (case, row, column)."""
    return Heights(*np.stack([case.maps[search, mean] for case in map_cases], axis=1))


def _rms_over_cases(errors: Sequence[Floats]) -> list[float]:
    return [scores.rms(column) for column in np.transpose(errors)]


def _gain(ana5: Heights, step_hours: int) -> scores.Gain:
    """Return the gain in rms error. The errors are squared once, for all the resamples."""
    squares = np.square([ana5.base - ana5.verifying, ana5.forecast - ana5.verifying])
    return scores.bootstrap_gain(
        lambda rows: float(np.subtract(*np.sqrt(squares.take(rows, axis=1).mean(axis=1)))),
        len(ana5.base),
        _BLOCK_HOURS // step_hours,
    )


def _bins(heights: Heights, spread_m: Floats, binned_by_m: Floats) -> list[Bin]:
    """Return the errors of single analogues, binned by their Q or by the spread of the ten."""
    columns = np.array(np.broadcast_arrays(*heights, spread_m))
    bin_of = np.broadcast_to(binned_by_m // _BIN_M, columns.shape[1:])
    bins = []
    for number in np.unique(bin_of):
        a, f, b, v, _, spread = columns[:, bin_of == number]
        errors = scores.rms_errors(forecast=f, initial=b, observed=v)
        bins.append(Bin(len(a), scores.rms(spread), scores.rms(b - a), *errors))
    return bins
