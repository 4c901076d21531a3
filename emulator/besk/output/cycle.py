"""A cycle of analyses and its verification, with the paper's figures beside ours (§4)."""

import itertools
from collections.abc import Iterable, Mapping
from operator import attrgetter
from typing import Any, ClassVar

import numpy as np
from attrs import asdict, frozen

from emulator.besk.output.comparison_printout import comparison_lines
from emulator.besk.output.printout import correction_line, flag_table, normal_lines, station_name
from emulator.besk.output.result import Analysis, analyses_dataset
from emulator.besk.output.station_list import stations_of_cycle
from emulator.besk.output.tapes import analysis_tapes
from emulator.besk.running.analysing import MapAnalysis
from emulator.besk.verification.comparison import AnalysisComparison
from emulator.besk.verification.experiments import PlantedError
from emulator.besk.verification.scored import TurnErrors, gain_over_persistence
from emulator.charts.scene import Chart
from emulator.core import scores
from emulator.core.calendar import period_time
from emulator.core.embedded import paper
from emulator.core.fields import Dataset
from emulator.pages.printing import columns, gain_lines, number, numbers, paragraph
from emulator.pages.printout import Block
from emulator.runs.marks import Observed
from emulator.runs.result import Result
from formats.lineage import NO_LINEAGE, STAND_IN_NORMAL


@frozen(eq=False, kw_only=True, repr=False)
class Cycle(Result):
    """Analyses in turn, with the errors of each in `turns`."""

    stored_type: ClassVar[str] = Analysis.stored_type

    analyses: list[MapAnalysis]
    turns: list[TurnErrors]
    comparisons: list[AnalysisComparison]

    def normal_sources(self) -> list[str]:
        return list(dict.fromkeys(analysis.normals.source for analysis in self.analyses))

    def departures(self) -> list[str]:
        return [STAND_IN_NORMAL] if self.analyses[0].stand_in else []

    def rests_on(self) -> list[Observed]:
        return [observed for analysis in self.analyses for observed in analysis.rests_on()]

    def lines(self) -> list[Block]:
        flags = [line for analysis in self.analyses for line in _flag_lines(analysis)]
        return [*_turn_lines(self), *flags, *comparison_lines(self.comparisons)]

    def records(self) -> Mapping[str, bytes]:
        return analysis_tapes(self.analyses[-1], self.handed_on(), NO_LINEAGE)

    def contents(self) -> Mapping[str, Any]:
        cycles = [
            asdict(turn)
            | {"flagged": analysis.flagged, "corrections": analysis.tape.dated_corrections}
            for turn, analysis in zip(self.turns, self.analyses, strict=True)
        ]
        contents = {
            "cycles": cycles,
            "gain_over_persistence": gain_over_persistence(self.turns),
            "normal": "; ".join(self.normal_sources()),
            "stand_in_normal": self.analyses[0].stand_in,
        }
        if self.comparisons:
            contents["against"] = self.comparisons
        return contents

    def rows(self) -> list[dict[str, Any]]:
        return [asdict(turn) for turn in self.turns]

    def fields(self) -> Dataset:
        return analyses_dataset(self.analyses)

    def exhibit(self) -> Any:
        return {"stations": stations_of_cycle(self.analyses)}

    def charts(self) -> Iterable[Chart]:
        from emulator.besk.output.charts import analysis_charts

        return analysis_charts(self.analyses)


@frozen(eq=False, kw_only=True, repr=False)
class Verification(Cycle):
    """A cycle with Table II's figures, and the Helsingfors experiment in `planted`."""

    second_pass_rms_m: list[float]
    planted: PlantedError

    def lines(self) -> list[Block]:
        return [*_turn_lines(self), *_table_2_lines(self), *comparison_lines(self.comparisons)]

    def contents(self) -> Mapping[str, Any]:
        own = {"second_pass_rms_m": self.second_pass_rms_m, "helsingfors": self.planted}
        return {**super().contents(), **own}


def _flag_lines(analysis: MapAnalysis) -> list[Block]:
    lines: list[Block] = []
    for (in_pass, part), flags in itertools.groupby(
        analysis.flagged, attrgetter("in_pass", "part")
    ):
        heading = f"{period_time(analysis.time)}  FLAGGED IN PART {part}"
        if analysis.code.passes > 1:
            heading += f" OF PASS {in_pass}"
        lines += ["", heading, flag_table(flags, analysis.grid)]
    return lines or ["", f"{period_time(analysis.time)}  NOTHING FLAGGED"]


def _turn_lines(cycle: Cycle) -> list[str]:
    first, turns = cycle.analyses[0], cycle.turns
    names = ["normal", "persistence", "forecast", "guess", "fit"]
    if turns[0].withheld_rms_m is not None:
        names.append("withheld")
    table = [[getattr(turn, f"{name}_rms_m") for name in names] for turn in turns]
    corrections = [
        correction_line(correction, f"CORRECTED {period_time(analysis.time)}")
        for analysis in cycle.analyses
        for correction in analysis.tape.corrections
    ]
    lines = [
        f"BESK CYCLE OF ANALYSIS AND FORECAST  {first.label.area.upper()}",
        *cycle.caution_lines(),
        *(line for source in cycle.normal_sources() for line in normal_lines(source)),
        *dict.fromkeys(corrections),
        "",
        "RMS DIFFERENCE FROM THE OBSERVED HEIGHTS, IN METRES",
        "TIME            STNS"
        + columns(["NORMAL", "PERSIST", "FCST", "GUESS", "FIT", "WITHHLD"][: len(names)], 8),
        *(
            f"{period_time(turn.time)}{turn.stations:5}{numbers(row, 8, 1)}"
            for turn, row in zip(turns, table, strict=True)
        ),
    ]
    if len(turns) > 1:
        means = [scores.mean(column) for column in np.array(table[1:]).T]
        lines.append("MEAN OF LATER TIMES " + numbers(means, 8, 1))
        lines += gain_lines("IN METRES", gain_over_persistence(turns), 1)
    if weighted := [turn.time for turn in turns if turn.weights_from_statistics]:
        lines += paragraph(
            f"FROM {period_time(weighted[0])} ON, THE WEIGHTS OF FORECAST AND NORMAL COME FROM THE "
            "CYCLE'S OWN EARLIER ERRORS, BY EQUATIONS 2 AND 3."
        )
    return lines


def _row(name: str, ours: float, printed: float, places: int = 0) -> str:
    return name.ljust(45) + number(ours, 8, places) + number(printed, 8)


def _table_2_lines(result: Verification) -> list[str]:
    printed, planted, turns = paper("besk"), result.planted, result.turns
    once = scores.mean([turn.fit_rms_m for turn in turns])
    twice = scores.mean(result.second_pass_rms_m)
    stations = scores.mean([turn.stations for turn in turns])
    table, text, change_m = printed["table_2"], printed["text"], planted.largest_change_m
    parts = " AND ".join(planted.flagged_in) or "NEITHER PART"
    return [
        "",
        "TABLE II - ANALYSED LESS OBSERVED HEIGHTS".ljust(45) + columns(("OURS", "PAPER"), 8),
        _row("MEAN NUMBER OF STATIONS", stations, scores.mean(table["stations"])),
        _row("MEAN RMS, METRES", once, table["mean"], places=1),
        _row("ANALYSED AGAIN (PAPER: ONE CASE, FROM 24)", twice, table["second_pass"], places=1),
        "",
        f"THE HELSINGFORS EXPERIMENT, AT {station_name(planted.station)}",
        _row("ERROR ADDED, METRES", planted.added_m, text["planted_error_m"]),
        _row("LARGEST CHANGE IN THE ANALYSIS", change_m, text["largest_change_m"], places=1),
        f"FLAGGED IN {parts}",
    ]
