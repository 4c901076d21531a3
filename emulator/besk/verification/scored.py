"""Analyses with their scores: one alone, a cycle of them, and the verification of §4."""

from collections.abc import Sequence

import numpy as np
from attrs import asdict, frozen

from emulator.besk.constants import Constants
from emulator.besk.running.analysing import MapAnalysis
from emulator.besk.verification import experiments
from emulator.besk.verification.comparison import AnalysisComparison, comparisons
from emulator.core import scores
from formats.arrays import Floats, Time
from formats.errors import InputError, option
from formats.modern.stations import station_id
from formats.paths import Paths


@frozen(eq=False, kw_only=True, repr=False)
class ScoredAnalysis(MapAnalysis):
    withheld_rms_m: float | None
    comparison: AnalysisComparison | None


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


@frozen(eq=False, kw_only=True, repr=False)
class CycleRecord:
    constants: Constants
    simulated: bool
    analyses: list[ScoredAnalysis]
    turns: list[TurnErrors]
    gain_m: scores.Gain  # of the forecast over the last analysis, as a first guess

    @property
    def comparisons(self) -> list[AnalysisComparison]:
        return [analysis.comparison for analysis in self.analyses if analysis.comparison]


@frozen(eq=False, kw_only=True, repr=False)
class VerificationRecord(CycleRecord):
    second_pass_rms_m: list[float]
    planted: experiments.PlantedError


def score_analyses(
    analyses: Sequence[MapAnalysis], against: Paths | None, withhold: bool
) -> list[ScoredAnalysis]:
    return [
        ScoredAnalysis(
            **asdict(analysis, recurse=False),
            withheld_rms_m=experiments.withheld_rms_m(analysis) if withhold else None,
            comparison=comparison,
        )
        for analysis, comparison in zip(analyses, comparisons(analyses, against), strict=True)
    ]


def score_cycle(
    analyses: Sequence[MapAnalysis], against: Paths | None, withhold: bool
) -> CycleRecord:
    scored = score_analyses(analyses, against, withhold)
    turns = list(map(_turn, scored, [None, *scored[:-1]]))
    gains = np.array([turn.persistence_rms_m - turn.forecast_rms_m for turn in turns])
    gains = gains[np.isfinite(gains)]
    return CycleRecord(
        constants=scored[0].constants,
        simulated=scored[0].simulated,
        analyses=scored,
        turns=turns,
        gain_m=scores.bootstrap_gain(lambda cases: scores.mean(gains[cases]), len(gains), block=2),
    )


def verify_cycle(
    analyses: Sequence[MapAnalysis], against: Paths | None, station: str | None
) -> VerificationRecord:
    """Return Table II's figures for each analysis, and the Helsingfors experiment on the last."""
    if not (usable := [analysis for analysis in analyses if len(analysis.stations)]):
        raise InputError(
            f"{analyses[0].tape.name}: no report lies on the grid; try another {option('area')}"
        )
    return VerificationRecord(
        **asdict(score_cycle(analyses, against, withhold=True), recurse=False),
        second_pass_rms_m=[experiments.second_pass_rms_m(analysis) for analysis in analyses],
        planted=experiments.plant_error(usable[-1], station and station_id(station)),
    )


def _turn(analysis: ScoredAnalysis, before: ScoredAnalysis | None) -> TurnErrors:
    def error_of(field: Floats | None) -> float:
        return np.nan if field is None else analysis.rms_at_stations(field)

    return TurnErrors(
        time=analysis.time,
        stations=len(analysis.stations),
        guess_rms_m=analysis.guess_rms_m,
        fit_rms_m=analysis.fit_rms_m,
        forecast_rms_m=error_of(analysis.forecast_m),
        persistence_rms_m=error_of(before.z500_m if before else None),
        normal_rms_m=error_of(analysis.normals.height_m),
        withheld_rms_m=analysis.withheld_rms_m,
        weights_from_statistics=analysis.normals.from_statistics,
    )
