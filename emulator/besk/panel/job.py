"""What the panel's machine is given to do, and the saving of what it has done."""

from collections.abc import Callable, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import Any, cast

from attrs import frozen

from emulator.besk.constants import Constants
from emulator.besk.machine.machine_program import MachineProgram
from emulator.besk.machine.program import given_names, given_settings
from emulator.besk.method.parts import Code
from emulator.besk.method.preliminary import Normals
from emulator.besk.output.result import Analysis
from emulator.besk.running.analysing import MapAnalysis
from emulator.besk.running.attending import needed_answers
from emulator.besk.running.data_tape import DataTape
from emulator.besk.running.given_charts import HeightChart, read_forecast
from emulator.besk.running.inputs import DEFAULT_AREA, open_reports
from emulator.besk.running.normals import open_normals
from emulator.commands.command import command_of
from emulator.commands.delivery import RunDelivery
from emulator.commands.recording import RunCommand, record_instead
from emulator.core import provenance
from emulator.core.archive import Archive


@frozen(eq=False, kw_only=True)
class Job:
    """An analysis, and a forecast from it."""

    code: Code
    tape: DataTape
    guess: HeightChart | None
    normals: Normals
    hours: int
    program: MachineProgram | None = None  # the user's own, for the analysis
    truth: Archive | None = None  # the simulated weather behind the exhibit's reports
    save: Callable[[MapAnalysis], Future[Path]] | None = None  # begins to write a run folder


def open_job(
    run: Callable[..., Analysis],
    given: Mapping[str, Any],
    hours: int,
    truth: Archive | None,
    out: Path | None,
) -> Job:
    """Read the input of `run(**given, machine=True)`, as which a finished analysis is saved."""
    command = cast("RunCommand", command_of(run))
    arguments = command.checked({**given, "machine": True})
    _ = arguments.inputs  # stamped before anything is read
    RunDelivery(out=out).check(arguments)
    values, program, settings = arguments.values, None, {}
    if values["program"] is not None:
        program = MachineProgram.read(values["program"])
        settings = given_settings(program, given_names(DEFAULT_AREA, Constants(), passes=1))
        arguments = arguments.with_changes({"program": program.held_files()})
    constants, when = Constants.with_settings(settings), values["time"]
    with provenance.recording() as journal:
        tape = open_reports(values["reports"], values["area"], None, constants, when).tape(when)
        area, simulated = tape.label.area, tape.label.simulated
        normals = open_normals(values["normal"], area, constants, simulated=simulated)(tape.time)
        guess = read_forecast(values["forecast"], area, tape.time)

    def save(folder: Path, analysis: MapAnalysis) -> Path:
        def result() -> Analysis:
            assert analysis.machine
            provenance.note_journal(journal)
            record_instead(answers=needed_answers(analysis.machine.answers))
            return Analysis.of(analysis, withhold=False, against=None)

        return command.recorded(arguments, result).save(folder)

    writer = ThreadPoolExecutor(1)  # drawing the charts takes seconds, and the keys must answer
    return Job(
        code=Code(constants, on_machine=True),
        tape=tape,
        guess=guess,
        normals=normals,
        hours=hours,
        program=program,
        truth=truth,
        save=(lambda analysis: writer.submit(save, out, analysis)) if out else None,
    )
