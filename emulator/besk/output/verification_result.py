"""A cycle of analyses, and their scores at the stations (§4)."""

from collections.abc import Iterable, Mapping
from typing import Any, ClassVar

import numpy as np
from attrs import asdict, frozen

from emulator.besk.output import verification_printout
from emulator.besk.output.comparison_printout import comparison_lines
from emulator.besk.output.result import Analysis, analyses_dataset
from emulator.besk.output.tapes import analysis_tapes
from emulator.besk.verification.comparison import Comparison
from emulator.besk.verification.experiments import PlantedError
from emulator.charts.scene import Chart
from emulator.core import scores
from emulator.core.fields import Dataset
from emulator.kit.result import Result
from formats.arrays import Floats, Time


@frozen
class Turn:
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


def _turn(analysis: Analysis, before: Analysis | None) -> Turn:
    def error_of(field: Floats | None) -> float:
        return np.nan if field is None else analysis.rms_at_stations(field)

    return Turn(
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


@frozen(eq=False, kw_only=True, repr=False)
class Cycle(Result):
    stored_type: ClassVar[str] = Analysis.stored_type

    analyses: list[Analysis]

    @property
    def turns(self) -> list[Turn]:
        return list(map(_turn, self.analyses, [None, *self.analyses[:-1]]))

    @property
    def comparisons(self) -> list[Comparison]:
        return [analysis.comparison for analysis in self.analyses if analysis.comparison]

    def gain(self) -> scores.Gain:
        """Metres by which the forecast beats the last analysis as a first guess."""
        gains = np.array([turn.persistence_rms_m - turn.forecast_rms_m for turn in self.turns])
        gains = gains[np.isfinite(gains)]
        return scores.bootstrap_gain(lambda cases: scores.mean(gains[cases]), len(gains), block=2)

    def departures(self) -> list[str]:
        return self.analyses[0].departures()

    def lines(self) -> list[str]:
        return [*verification_printout.cycle_lines(self), *comparison_lines(self.comparisons)]

    def records(self) -> Mapping[str, bytes]:
        return analysis_tapes(self.analyses[-1], self.handed_on())

    def contents(self) -> Mapping[str, Any]:
        contents = {
            "cycles": self.turns,
            "gain_over_persistence": self.gain(),
            "stand_in_normal": self.analyses[0].stand_in,
        }
        if self.comparisons:
            contents["against"] = self.comparisons
        return contents

    def rows(self) -> list[dict[str, Any]]:
        return [asdict(turn) for turn in self.turns]

    def fields(self) -> Dataset:
        return analyses_dataset(self.analyses)

    def charts(self) -> Iterable[Chart]:
        from emulator.besk.output.charts import analysis_charts

        return analysis_charts(self.analyses)


@frozen(eq=False, kw_only=True, repr=False)
class Verification(Cycle):
    second_pass_rms_m: list[float]
    planted: PlantedError

    def lines(self) -> list[str]:
        return [*verification_printout.lines(self), *comparison_lines(self.comparisons)]

    def contents(self) -> Mapping[str, Any]:
        return {
            **super().contents(),
            "second_pass_rms_m": self.second_pass_rms_m,
            "helsingfors": self.planted,
        }
