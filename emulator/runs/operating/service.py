"""The loop that does an operation's missing turns, and logs them all."""

from collections.abc import Sequence
from pathlib import Path

from attrs import define, evolve, field

from emulator.core.calendar import iso, long_time
from emulator.core.progress import track
from emulator.core.provenance import Journal
from emulator.pages.in_site import InSite, Link
from emulator.runs.folder import RunFolder
from emulator.runs.operating import inputs
from emulator.runs.operating.ledger import Ledger, Logged, is_operation
from emulator.runs.operating.result import index_title, sent_products
from emulator.runs.operating.routine import Routine, Score, Turn
from emulator.runs.operating.turn_files import file_hashes
from emulator.runs.record import RunRecord
from emulator.runs.target import TURN_FOLDER, Saving
from formats.arrays import Time
from formats.errors import InputError, warn

# Writing a long ledger after every turn would take longer than the turns. After a kill, this share
# of them may have to be made again.
_UNWRITTEN_SHARE = 0.01


@define(kw_only=True)
class TurnLoop:
    folder: Path
    request: RunRecord
    routine: Routine
    opening: Journal  # of what the routine read at its start
    copies: inputs.Copies
    saving: Saving
    logged: dict[Time, Logged]
    to_remake: set[Time]
    _made: dict[Time, Path] = field(factory=dict, init=False)  # the turns up to the one in hand
    _unwritten: int = field(default=0, init=False)  # turns made since the ledger was written
    _is_open: bool = field(default=False, init=False)

    def run(self, times: Sequence[Time]) -> Ledger:
        try:
            for time in track(times, "turns"):
                if self._is_due(time):
                    self._take_turn(time)
                self._settle(time)
        finally:
            if self._unwritten:  # so that Ctrl-C or an error loses no finished turn
                self._write_ledger()
        if not self._made:
            firsts = {self.logged[time].reason: time for time in reversed(times)}
            causes = sorted(f"at {iso(time)}, {reason}" for reason, time in firsts.items())
            raise InputError(f"no turn can be made; {'; '.join(causes[:2])}")
        self._open_folder()
        return self._write_ledger()

    def _is_due(self, time: Time) -> bool:
        entry = self.logged.get(time)
        return not entry or bool(entry.reason) or time in self.to_remake

    def _take_turn(self, time: Time) -> None:
        entry = Logged(time=time, read={})
        try:
            entry = evolve(entry, read=dict(self.routine.reads(time)))
            turn = self.routine.turn(time, self._made)
        except InputError as error:
            self.logged[time] = evolve(entry, reason=error.reason, cause=error.cause)
            return
        self._open_folder()
        self._write_turn(entry, turn)
        files = file_hashes(self.folder / entry.folder)
        self.logged[time] = evolve(
            entry, events=tuple(turn.events), cautions=tuple(turn.result.cautions), files=files
        )
        # The ledger comes last, so that a turn that a kill cut short is made again.
        self._unwritten += 1
        if time in self.to_remake or self._unwritten > len(self.logged) * _UNWRITTEN_SHARE:
            self._write_ledger()

    def _settle(self, time: Time) -> None:
        """Hand on a turn that is made, now or earlier, and score it on today's data."""
        if not (entry := self.logged[time]).reason:
            self._made[time] = self.folder / entry.folder
            files = entry.files or file_hashes(self._made[time])  # version 1 has none
            self.logged[time] = evolve(entry, score=self._score(time), files=files)

    def _score(self, time: Time) -> Score | None:
        try:
            return self.routine.score(time, self._made[time])
        except InputError as error:  # bad later data must not stop the service
            warn(f"{error}; so the turn of {iso(time)} has no score")
            return None

    def _open_folder(self) -> None:
        if not is_operation(self.folder):  # first, so that the folder is known after a kill
            self._write_ledger()
        if not self._is_open:
            inputs.copy_memory(self.copies)
            self._is_open = True

    def _write_turn(self, entry: Logged, turn: Turn) -> None:
        folder = self.folder / entry.folder
        record = inputs.record_of_turn(turn.result.record, self.opening, self.copies)
        assert record.description
        # The index finds the neighbours, so that the page is the same whichever turns are made.
        neighbours = [
            Link(f"../index.html#before-{folder.name}", "The turn before"),
            Link(f"../index.html#after-{folder.name}", "The turn after"),
        ]
        heading = f"The turn of {long_time(entry.time)}"
        said = (
            "This is a replay, and no record of what was issued at the time. The page was made "
            "before the outcome was read, so any score is on the index."
        )
        title, sent = index_title(record.description), sent_products(entry, turn)
        in_site = InSite(title, heading, neighbours, said=said, sent=sent)
        result = evolve(turn.result, run_record=record)
        has_charts = bool(self.saving.kinds)
        RunFolder(folder, result, self.saving, in_site, has_charts, TURN_FOLDER, turn.files).write()

    def _write_ledger(self) -> Ledger:
        ledger = Ledger(self.request, tuple(self.logged[time] for time in sorted(self.logged)))
        ledger.write(self.folder)
        self._unwritten = 0
        return ledger
