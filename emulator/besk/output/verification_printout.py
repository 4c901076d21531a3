"""A cycle and its verification, with the paper's figures beside them."""

import itertools
from operator import attrgetter

import numpy as np

from emulator.besk.output.comparison_printout import comparison_lines
from emulator.besk.output.printout import FLAG_HEADING, correction_line, flag_line, station_name
from emulator.besk.running.analysing import MapAnalysis
from emulator.besk.verification.scored import CycleRecord, VerificationRecord
from emulator.core import scores
from emulator.core.calendar import period_time
from emulator.core.embedded import paper
from emulator.pages.printing import columns, gain_lines, number, numbers, paragraph


def cycle_lines(cycle: CycleRecord, cautions: list[str]) -> list[str]:
    lines = _turn_lines(cycle, cautions)
    if cycle.constants.stand_ins.dated_corrections:
        lines += [line for analysis in cycle.analyses for line in _flag_lines(analysis)]
    return [*lines, *comparison_lines(cycle.comparisons)]


def _flag_lines(analysis: MapAnalysis) -> list[str]:
    lines = []
    for (in_pass, part), flags in itertools.groupby(
        analysis.flagged, attrgetter("in_pass", "part")
    ):
        heading = f"{period_time(analysis.time)}  FLAGGED IN PART {part}"
        if analysis.code.passes > 1:
            heading += f" OF PASS {in_pass}"
        lines += ["", heading, FLAG_HEADING, *map(flag_line, flags)]
    return lines or ["", f"{period_time(analysis.time)}  NOTHING FLAGGED"]


def _correction_lines(cycle: CycleRecord) -> list[str]:
    lines = []
    for analysis in cycle.analyses:
        own = list(map(correction_line, analysis.tape.corrections))
        if cycle.constants.stand_ins.dated_corrections:
            time = period_time(analysis.time)
            own = [line.replace("CORRECTION TAPE", f"CORRECTED {time}", 1) for line in own]
        lines += own
    return list(dict.fromkeys(lines))


def _turn_lines(cycle: CycleRecord, cautions: list[str]) -> list[str]:
    first, turns = cycle.analyses[0], cycle.turns
    names = ["normal", "persistence", "forecast", "guess", "fit"]
    if first.withheld_rms_m is not None:
        names.append("withheld")
    table = [[getattr(turn, f"{name}_rms_m") for name in names] for turn in turns]
    lines = [
        f"BESK CYCLE OF ANALYSIS AND FORECAST  {first.label.area.upper()}",
        *cautions,
        *_correction_lines(cycle),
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
        lines += gain_lines("IN METRES", cycle.gain_m, 1)
    if weighted := [turn.time for turn in turns if turn.weights_from_statistics]:
        lines += paragraph(
            f"FROM {period_time(weighted[0])} ON, THE WEIGHTS OF FORECAST AND NORMAL COME FROM THE "
            "CYCLE'S OWN EARLIER ERRORS, BY EQUATIONS 2 AND 3."
        )
    return lines


def _row(name: str, ours: float, printed: float, places: int = 0) -> str:
    return name.ljust(45) + number(ours, 8, places) + number(printed, 8)


def verification_lines(result: VerificationRecord, cautions: list[str]) -> list[str]:
    printed, planted, turns = paper("besk"), result.planted, result.turns
    once = scores.mean([turn.fit_rms_m for turn in turns])
    twice = scores.mean(result.second_pass_rms_m)
    stations = scores.mean([turn.stations for turn in turns])
    table, text, change_m = printed["table_2"], printed["text"], planted.largest_change_m
    parts = " AND ".join(planted.flagged_in) or "NEITHER PART"
    return [
        *_turn_lines(result, cautions),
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
        *comparison_lines(result.comparisons),
    ]
