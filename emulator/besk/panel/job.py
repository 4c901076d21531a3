"""What the panel's machine is given to do."""

from collections.abc import Callable
from concurrent.futures import Future
from pathlib import Path

from attrs import frozen

from emulator.besk.machine.machine_program import MachineProgram
from emulator.besk.method.parts import Code
from emulator.besk.method.preliminary import Normals
from emulator.besk.running.analysing import MapAnalysis
from emulator.besk.running.data_tape import DataTape
from emulator.besk.running.given_charts import HeightChart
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
