"""What every program's `operate` takes, and the loop that does its turns."""

import shutil
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import ClassVar

from attrs import evolve, frozen

from emulator import __version__
from emulator.charts.scene import USUAL_DPI
from emulator.core import provenance
from emulator.core.calendar import iso
from emulator.core.progress import track
from emulator.kit import options, registry
from emulator.kit.delivery import NoDelivery, TeletypeDelivery
from emulator.kit.job import Recorded
from emulator.kit.kinds import Location, Number, Text
from emulator.kit.operating import inputs
from emulator.kit.operating.ledger import NAME, Ledger, Logged, is_operation, read_ledger
from emulator.kit.operating.result import Operation
from emulator.kit.operating.routine import Routine
from emulator.kit.parameters import named
from emulator.runs import manifest
from emulator.runs.folder import write_folder
from emulator.runs.manifest import Manifest, inputs_in_place
from emulator.runs.target import DPI_RANGE, LITTER, Saving
from formats.arrays import Time
from formats.errors import InputError, option
from formats.writing import real_path

MOST_TURNS_WITH_CHARTS = 20
_MOST_TURNS = 50_000
_LOCK = ".lock"
_MAY_CHANGE = ("to", "correct")  # on resuming; a correction is checked as a turn's input is


@frozen(kw_only=True)
class Operating(Recorded[Operation]):
    """A subclass called OperateRequest adds its program's own parameters, and gives `routine`."""

    delivery: ClassVar[type[NoDelivery]] = TeletypeDelivery

    first: str | None = options.first()
    last: str | None = options.last()
    out: Path | None = named(
        Location("DIR"), "The folder for the turns. One that was begun is resumed.", recorded=False
    )
    charts: str | None = named(
        Text("png,svg,pdf"),
        f"The kinds of chart, or none. By default png, or none beyond {MOST_TURNS_WITH_CHARTS} "
        "turns.",
    )
    dpi: float = named(Number(*DPI_RANGE), "The dots to an inch of a PNG chart.", USUAL_DPI)

    def routine(self) -> Routine:
        raise NotImplementedError

    def compute(self) -> Operation:
        if self.out is None:
            with tempfile.TemporaryDirectory() as scratch:
                return evolve(self, out=Path(scratch), charts="none").compute()
        Saving.checked(False, self.charts or "png", self.dpi)
        with _locked(self.out):
            return self._operate(self.out)

    def _manifest(self, folder: Path, copies: inputs.Copies) -> Manifest:
        constants = registry.programs()[self.program()].constants()
        constants = constants.with_settings(self.settings, self.stand_ins)
        given = {key: inputs.by_path(argument, copies) for key, argument in self.given.items()}
        return Manifest(
            release=__version__,
            command=[self.program(), self.command()],
            options=self.recorded_options(),
            changed_constants=constants.changed_values(),
            stand_ins=constants.stand_ins.release,
            simulated=False,
            inputs=inputs_in_place(given, folder.resolve()),
            records=[],
            files=[],
        )

    def _operate(self, folder: Path) -> Operation:
        copies = inputs.places_for_memory(self.given, folder)
        request, logged = self._manifest(folder, copies), {}
        if is_operation(folder):
            ledger = read_ledger(folder)
            _check_same_request(folder, ledger.request, request)
            logged = {turn.time: turn for turn in ledger.turns}
        with provenance.recording() as opening:
            routine = self.routine()
        times = sorted({*routine.times, *logged})
        if not 0 < len(times) <= _MOST_TURNS:
            raise InputError(f"that period has {len(times)} turns; see {option('first')}")
        for change in changed_input(routine, logged, times):
            raise InputError(f"{folder}: {change}; name a new folder")
        usual = "png" if len(times) <= MOST_TURNS_WITH_CHARTS else "none"
        saving = Saving.checked(False, self.charts or usual, self.dpi)

        def write_ledger() -> Ledger:
            ledger = Ledger(request, tuple(logged[time] for time in sorted(logged)))
            ledger.write(folder)
            return ledger

        made: dict[Time, Path] = {}
        if is_operation(folder):
            inputs.copy_memory(self.given, copies)
        for time in track(times, "turns"):
            entry = logged.get(time)
            if (
                entry is None
                or entry.reason
                or not (folder / entry.folder / manifest.NAME).exists()
            ):
                entry = Logged(time=time, read=data_read(routine, time))
                try:
                    result, events = routine.turn(time, made)
                except InputError as error:
                    logged[time] = evolve(entry, reason=str(error))
                    continue
                if not is_operation(folder):  # first, so that the folder is known after a kill
                    write_ledger()
                    inputs.copy_memory(self.given, copies)
                contents = result.folder_contents(with_charts=bool(saving.kinds))
                asked = inputs.as_recorded(contents.asked, opening, copies)
                write_folder(folder / entry.folder, evolve(contents, asked=asked), saving)
                logged[time] = entry = evolve(
                    entry, events=tuple(events), cautions=tuple(result.cautions)
                )
                write_ledger()
            made[time] = folder / entry.folder
            logged[time] = evolve(entry, score=routine.score(time, made[time]))
        if not made:
            raise InputError(f"no turn can be made; at {iso(times[0])}, {logged[times[0]].reason}")
        card = registry.programs()[self.program()]
        operation = Operation(card, routine.timetable, routine.measure, write_ledger().turns)
        operation.write(folder)
        return operation


def data_read(routine: Routine, time: Time) -> dict[str, str]:
    try:
        return dict(routine.reads(time))
    except InputError:  # and so will the turn itself
        return {}


def changed_input(
    routine: Routine, logged: Mapping[Time, Logged], times: list[Time]
) -> Iterator[str]:
    """Yield each change in the data on which a turn that is already made rests."""
    last_made = max((time for time in logged if not logged[time].reason), default=None)
    settled = [time for time in times if last_made is not None and time <= last_made]
    for time in track(settled, "checking"):
        entry = logged.get(time)
        if (entry is None or entry.reason) and not routine.hands_on:
            continue
        then, now = entry.read if entry else {}, data_read(routine, time)
        if names := [name for name in then | now if then.get(name) != now.get(name)]:
            yield f"the input for the turn of {iso(time)} has changed, in {' and '.join(names)}"


def _check_same_request(folder: Path, begun: Manifest, asked: Manifest) -> None:
    def chosen(request: Manifest) -> dict[str, object]:
        flags = {option(key): request.options[key] for key in request.options.keys() - _MAY_CHANGE}
        rules = {option("stand_ins"): request.stand_ins}
        return {"the program": request.command[0], **flags, **request.changed_constants, **rules}

    then, now = chosen(begun), chosen(asked)
    for name in sorted(then | now, key=lambda name: (name != "the program", name)):
        if then.get(name) != now.get(name):
            was, is_now = (
                "unset" if side.get(name) is None else side[name] for side in (then, now)
            )
            raise InputError(
                f"{folder}: was begun with {name} {was}, not {is_now}; name a new folder"
            )


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """Hold the folder for this operation alone. If no turn is made, a new one is not left."""
    from filelock import FileLock, Timeout

    is_new = not real_path(folder).exists()
    if not (is_new or is_operation(folder) or _is_empty(folder)):
        raise InputError(f"{folder}: exists and is not an operation's, so it is left alone")
    folder.mkdir(parents=True, exist_ok=True)
    try:
        lock = FileLock(folder / _LOCK).acquire(timeout=0)
    except Timeout:
        raise InputError(f"{folder}: another operation is at work in it") from None
    try:
        with lock:
            yield
    finally:
        if is_new and not is_operation(folder):
            shutil.rmtree(folder, ignore_errors=True)


def _is_empty(folder: Path) -> bool:
    """Return whether a folder holds no more than what a kill before the first turn might leave."""
    leavings = (*LITTER, _LOCK, f".{NAME}.")
    return folder.is_dir() and all(entry.name.startswith(leavings) for entry in folder.iterdir())
