"""The errors of a cycle's analyses at their stations, as in Table II."""

from collections.abc import Sequence

import numpy as np
from attrs import frozen

from emulator.besk.running.analysing import MapAnalysis
from emulator.besk.verification.experiments import withheld_rms_m
from emulator.core import scores
from formats.arrays import Time


@frozen
class TurnErrors:
    """One analysis, with the errors at its stations of each thing it might have started from."""

    time: Time
    stations: int
    guess_rms_m: float
    fit_rms_m: float
    forecast_rms_m: float
    persistence_rms_m: float
    normal_rms_m: float
    withheld_rms_m: float | None
    weights_from_statistics: bool


def turn_errors(analyses: Sequence[MapAnalysis], withhold: bool) -> list[TurnErrors]:
    turns = []
    no_chart_m = before_m = np.full_like(analyses[0].z500_m, np.nan)
    for analysis in analyses:
        forecast_m = no_chart_m if analysis.forecast is None else analysis.forecast.height_m
        errors = analysis.stations.forecast_errors(forecast_m, before_m)
        turns.append(
            TurnErrors(
                time=analysis.time,
                stations=len(analysis.stations),
                guess_rms_m=analysis.guess_rms_m,
                fit_rms_m=analysis.fit_rms_m,
                forecast_rms_m=errors.forecast,
                persistence_rms_m=errors.persistence,
                normal_rms_m=analysis.rms_at_stations(analysis.normals.height_m),
                withheld_rms_m=withheld_rms_m(analysis) if withhold else None,
                weights_from_statistics=analysis.normals.from_statistics,
            )
        )
        before_m = analysis.z500_m
    return turns


def gain_over_persistence(turns: Sequence[TurnErrors]) -> scores.Gain:
    """Return by how many metres the forecast is a better first guess than the last analysis."""
    gains = np.array([turn.persistence_rms_m - turn.forecast_rms_m for turn in turns])
    gains = gains[np.isfinite(gains)]
    return scores.bootstrap_gain(lambda cases: scores.mean(gains[cases]), len(gains), block=2)
