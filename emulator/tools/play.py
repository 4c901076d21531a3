"""`oldcast play`: printing the messages of a saved operation or run in real time."""

import time
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Annotated, Any, NamedTuple

from attrs import frozen

from emulator.commands import registry
from emulator.commands.command import command
from emulator.commands.delivery import Delivery, TeletypeDelivery
from emulator.commands.parameters import Argument, Option
from emulator.core.calendar import long_time
from emulator.core.kinds import Location, Number
from emulator.core.progress import say
from emulator.pages.printing import plain_page
from emulator.runs.operating.ledger import is_operation, read_ledger
from emulator.runs.operating.turn_files import is_altered
from emulator.runs.output import Output
from emulator.runs.record import PRINTOUT, read_record
from emulator.runs.typing_times import TYPESCRIPT, TYPING_TIMES, read_typing_times
from formats import limits
from formats.arrays import Time
from formats.errors import InputError, option, shown
from formats.files import File
from formats.paths import PathLike

_LONGEST_SLEEP_S = 3600
_CHARACTERS_A_SECOND = 12


class Keystroke(NamedTuple):
    after_s: float  # after the machine's start, at the chosen speed
    character: str


class Product(NamedTuple):
    time: Time | None  # a lone run has no clock
    after_s: float  # after the first product, at the chosen speed
    file: Path

    def text(self) -> str:
        content = File(self.file).read(limits.PERIOD_RECORD_BYTES)
        return plain_page(content.decode(errors="replace").replace("\r", "").splitlines())


@frozen(repr=False)
class Schedule(Output):
    products: Sequence[Product]
    keystrokes: Sequence[Keystroke] = ()  # of a machine run's one product

    def contents(self) -> Mapping[str, Any]:
        listed = [product._asdict() | {"file": str(product.file)} for product in self.products]
        return {"products": listed}

    def main_table(self) -> str:
        return "products"

    def lines(self) -> Iterator[str]:
        for product in self.products:
            yield from product.text().splitlines()


@frozen(kw_only=True)
class _Playing(TeletypeDelivery):
    def deliver(self, output: Schedule) -> None:
        if self.json:
            Delivery.deliver(self, output)
            return
        # Held open between products, or a port would hang up and a pipe's reader would leave.
        with self.wire.open() as send:
            start = time.monotonic()
            if output.keystrokes and not self.wire.sets_pace:
                if (silence_s := output.keystrokes[0].after_s) >= 2:
                    say(f"the machine works for {silence_s:.0f} seconds before it first types")
                for after_s, character in output.keystrokes:
                    _wait_until(start + after_s)
                    send(character)
                return
            for product in output.products:
                _wait_until(start + product.after_s)
                if product.time is not None:
                    say(long_time(product.time))
                send(product.text())


def _wait_until(moment_s: float) -> None:
    while (wait_s := moment_s - time.monotonic()) > 0:
        time.sleep(min(wait_s, _LONGEST_SLEEP_S))


@command(_Playing)
def play(
    folder: Annotated[
        PathLike, Argument("A folder from `operate`, or from a run's --out.", Location())
    ],
    *,
    speed: Annotated[
        float, Option("Play this many times as fast as real time.", Number(0, float("inf")))
    ] = 1.0,
) -> Schedule:
    """Print the messages that `operate` or a run saved, pausing as its timetable did.

    A run on the emulated BESK is printed as its typewriter typed it, with the same pauses.
    With --json, and in Python, the messages are only listed.

    Returns
    -------
    The `products`, each with its `time`, its `file`, its `text()`, and in `after_s` its delay.

    Examples
    --------
    >>> oldcast.play(oldcast.sam.run().save("saved")).products[0].text()[:4]
    'ZCZC'
    """
    if not speed:
        raise InputError(f"{option('speed')} must be more than 0")
    path = Path(folder)
    if is_operation(path):
        return Schedule(sorted(_products(path, speed)))
    return _lone_run(path, speed)


def _present(path: Path) -> Path:
    """Refuse a missing file now, so that nothing fails half way through a week."""
    if not path.is_file() or path.is_symlink():
        raise InputError("is missing", file=path)
    return path


def _lone_run(folder: Path, speed: float) -> Schedule:
    record = read_record(folder)
    if TYPESCRIPT in record.records:
        return _machine_run(folder, speed, is_timed=TYPING_TIMES in record.records)
    card = registry.programs().get(record.program)
    message = folder / (card.message if card else PRINTOUT)
    sent = message if message.exists() else folder / PRINTOUT
    return Schedule([Product(None, 0, _present(sent))])


def _machine_run(folder: Path, speed: float, *, is_timed: bool) -> Schedule:
    product = Product(None, 0, _present(folder / TYPESCRIPT))
    typed = File(product.file).read(limits.PERIOD_RECORD_BYTES).decode(errors="replace")
    if is_timed:
        seconds = read_typing_times(_present(folder / TYPING_TIMES), len(typed))
    else:  # the 1.x releases kept no times
        seconds = [place / _CHARACTERS_A_SECOND for place in range(len(typed))]
    keystrokes = [
        Keystroke(second / speed, letter if letter.isprintable() or letter in "\n\t" else "?")
        for second, letter in zip(seconds, typed, strict=True)
    ]
    return Schedule([product], keystrokes)


def _products(folder: Path, speed: float) -> Iterator[Product]:
    sent = [
        (turn, event) for turn in read_ledger(folder).made for event in turn.events if event.sent
    ]
    if not sent:
        raise InputError("has no finished turn", file=folder)
    start = min(turn.time_of(event) for turn, event in sent)
    for turn, event in sent:
        if Path(event.sent).name != event.sent:
            raise InputError(f"{shown(event.sent)} is not one of a turn's files", file=folder)
        path = _present(folder / turn.folder / event.sent)
        if is_altered(turn, path.parent, event.sent):
            raise InputError("has changed since its turn", file=path)
        minutes = float((turn.time_of(event) - start).astype(int))
        yield Product(turn.time_of(event), 60 * minutes / speed, path)
