"""The reports of a long service, each time's punched only when its turn comes."""

import functools
from collections.abc import Sequence

import numpy as np

from emulator.besk.constants import GRIDS
from emulator.besk.method.stations import Stations
from emulator.besk.running.correcting import corrected
from emulator.besk.running.data_tape import DataTape, in_machine_terms
from emulator.besk.running.inputs import ReportFiles
from emulator.core.calendar import iso
from emulator.core.stand_ins import StandIns
from formats.arrays import Time, Times
from formats.errors import InputError, counted
from formats.modern.soundings.corrections import as_typed
from formats.paths import Data

FEWEST_REPORTS = 5


class ReportsInService:
    def __init__(self, files: ReportFiles, stand_ins: StandIns) -> None:
        self._files, self._stand_ins = files, stand_ins
        self._punched = functools.lru_cache(maxsize=2)(self._punch)  # this turn's and the next's
        self._corrections: dict[Time, tuple[str, ...]] = {}

    def _punch(self, time: Time) -> DataTape | None:
        return self._files.tape_at(time) if time in self._files.times else None

    def take_corrections(self, times: Times, path: Data | None, typed: Sequence[str]) -> None:
        """Check the corrections, and share them out among these times."""
        held = [tape for time in times if (tape := self._punched(time))]
        for tape in corrected(held, path, typed, self._stand_ins, in_service=True):
            changes = (as_typed(change, iso(tape.time)) for change in tape.corrections)
            self._corrections[tape.time] = tuple(changes)

    def corrections(self, time: Time) -> tuple[str, ...]:
        return self._corrections.get(time, ())

    def tape(self, time: Time) -> DataTape:
        """Return the data tape, if it has enough reports for a turn."""
        tape = self._punched(time)
        if tape is None or tape.label.count < FEWEST_REPORTS:
            count = counted(tape.label.count if tape else 0, "report")
            raise InputError(f"{count} on the {self._files.area} grid is too few")
        return tape

    def stations(self, time: Time) -> Stations:
        """Return the corrected reports, however few."""
        reports = []
        if tape := self._punched(time):
            (mended,) = corrected([tape], None, self.corrections(time), self._stand_ins)
            reports = list(mended.reports())
        return in_machine_terms(reports, GRIDS[self._files.area], np.ones(len(reports)))
