"""A cycle of analyses, and their scores at the stations (§4)."""

from collections.abc import Iterable, Mapping
from typing import Any, ClassVar

from attrs import asdict, frozen

from emulator.besk.output import verification_printout
from emulator.besk.output.result import Analysis, analyses_dataset, corrections_of
from emulator.besk.output.tapes import analysis_tapes
from emulator.besk.verification.scored import CycleRecord, VerificationRecord
from emulator.charts.scene import Chart
from emulator.core.fields import Dataset
from emulator.runs.marks import Observed
from emulator.runs.result import Result
from formats.lineage import NO_LINEAGE, STAND_IN_NORMAL


@frozen(eq=False, kw_only=True, repr=False)
class Cycle(CycleRecord, Result):
    stored_type: ClassVar[str] = Analysis.stored_type

    def departures(self) -> list[str]:
        return [STAND_IN_NORMAL] if self.analyses[0].stand_in else []

    def rests_on(self) -> list[Observed]:
        return [observed for analysis in self.analyses for observed in analysis.rests_on()]

    def lines(self) -> list[str]:
        return verification_printout.cycle_lines(self, self.caution_lines())

    def records(self) -> Mapping[str, bytes]:
        return analysis_tapes(self.analyses[-1], self.handed_on(), NO_LINEAGE)

    def contents(self) -> Mapping[str, Any]:
        cycles = [
            asdict(turn) | {"flagged": analysis.flagged, "corrections": corrections_of(analysis)}
            for turn, analysis in zip(self.turns, self.analyses, strict=True)
        ]
        contents = {
            "cycles": cycles,
            "gain_over_persistence": self.gain_m,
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
class Verification(VerificationRecord, Cycle):
    def lines(self) -> list[str]:
        return verification_printout.verification_lines(self, self.caution_lines())

    def contents(self) -> Mapping[str, Any]:
        return {
            **super().contents(),
            "second_pass_rms_m": self.second_pass_rms_m,
            "helsingfors": self.planted,
        }
