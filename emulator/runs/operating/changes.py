"""How an operation's request, input or turns now differ from those that are stored."""

from collections.abc import Iterator, Mapping
from pathlib import Path

from emulator import __version__
from emulator.core.calendar import iso
from emulator.core.progress import track
from emulator.runs.comparing.changes import Change
from emulator.runs.comparing.outcome import Repetition, repetition
from emulator.runs.operating.ledger import Ledger, Logged
from emulator.runs.operating.routine import SO_FAR, Routine
from emulator.runs.operating.turn_files import lost_file
from emulator.runs.record import RunRecord
from formats.arrays import Time
from formats.errors import InputError, option

_MAY_CHANGE = ("to", "correct")  # a correction is checked as a turn's input is


def changed_options(begun: RunRecord, asked: RunRecord) -> Iterator[str]:
    then, now = _chosen(begun), _chosen(asked)
    for name in then | now:
        if (was := then.get(name, "unset")) != (is_now := now.get(name, "unset")):
            yield f"was begun with {name} {was}, not {is_now}"


def _chosen(request: RunRecord) -> dict[str, object]:
    flags = {
        option(key): value
        for key, value in request.options.items()
        if key not in _MAY_CHANGE and value is not None
    }
    return {"the program": request.program, **flags, **request.changed_constants}


def changed_input(routine: Routine, ledger: Ledger, *, may_grow: bool) -> Iterator[str]:
    """Yield each change in the data on which a turn that is already made rests."""
    turns = ledger.made
    if routine.hands_on and turns:  # a turn then depends on the gaps before it, too
        unlogged = {time: Logged(time=time, read={}, reason="no data") for time in routine.times}
        every = unlogged | {turn.time: turn for turn in ledger.settled}
        turns = [every[time] for time in sorted(every) if time <= turns[-1].time]
    for turn in track(turns, "checking"):
        subject = f"the input for the turn of {iso(turn.time)} has changed"
        try:
            now = routine.reads(turn.time)
        except InputError as error:
            if not turn.reason:
                yield f"{subject}: {error}"
            continue
        then = turn.read
        names = [name for name in {**then, **now} if then.get(name) != now.get(name)]
        if may_grow:
            names = [name for name in names if not then.get(name, "").startswith(SO_FAR)]
        if names:
            yield f"{subject}, in {' and '.join(names)}" if then else f"{subject}: it was a gap"


def repeat_turn(
    routine: Routine, time: Time, folder: Path, earlier: Mapping[Time, Path]
) -> Repetition:
    """Make a stored turn again by today's rules, and compare."""
    try:
        turn = routine.turn(time, earlier)
        return repetition(folder, turn.result, turn.files)
    except (InputError, OSError) as error:  # an earlier turn may have lost a file
        return Repetition([Change("result", f"the run now fails: {error}")], [])


def has_grown(routine: Routine, turn: Logged) -> bool:
    """Return whether the turn was made on unfinished data, of which more have come."""
    awaits_more = any(read.startswith(SO_FAR) for read in turn.read.values())
    return awaits_more and routine.reads(turn.time) != turn.read


def turns_to_remake(routine: Routine, ledger: Ledger, folder: Path) -> set[Time]:
    """Return the times of the turns whose data have grown, or that have lost a file."""
    times = set()
    for turn in ledger.made:
        if has_grown(routine, turn):
            times.add(turn.time)
        elif lost := lost_file(turn, folder / turn.folder):
            if routine.hands_on and ledger.request.release != __version__:
                raise InputError(
                    "is missing or empty, and its turn was made by another release",
                    file=lost,
                    advice="restore it, or name a new folder",
                )
            times.add(turn.time)
    return times


def check_repeatable(routine: Routine, ledger: Ledger, folder: Path, due: set[Time]) -> None:
    """Refuse another release's operation unless today's rules repeat its last turn.

    A turn that has no hashes is repeated too, since nothing else shows that it is unaltered.
    The turns that are `due` to be made again prove nothing.
    """
    kept = [turn for turn in ledger.made if turn.time not in due]
    doubted = [turn for turn in kept if not turn.files or turn is kept[-1]]
    for turn in track(doubted, "repeating"):
        earlier = {each.time: folder / each.folder for each in ledger.made if each.time < turn.time}
        repeated = repeat_turn(routine, turn.time, folder / turn.folder, earlier)
        if repeated.differences:
            release = ledger.request.release
            raise InputError(
                f"was begun by release {release}, and {__version__} does not repeat its turn of "
                f"{iso(turn.time)} ({repeated.differences[0].name})",
                file=folder,
                advice=f"name a new folder, or install release {release} to continue it",
            )
