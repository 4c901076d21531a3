"""`oldcast play`: an operation's products, or one run's, sent by their clock."""

import time
from collections.abc import Callable, Iterator, Mapping, Sequence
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
from formats import limits
from formats.arrays import Time
from formats.errors import InputError, option, shown
from formats.files import File
from formats.paths import PathLike

_LONGEST_SLEEP_S = 3600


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
            self._play(output.products, send)

    def _play(self, products: Sequence[Product], send: Callable[[str], None]) -> None:
        start = time.monotonic()
        for product in products:
            while (wait_s := start + product.after_s - time.monotonic()) > 0:
                time.sleep(min(wait_s, _LONGEST_SLEEP_S))
            if product.time is not None:
                say(long_time(product.time))
            send(product.text())


@command(_Playing)
def play(
    folder: Annotated[PathLike, Argument("An operation's folder, or a run's.", Location())],
    *,
    speed: Annotated[
        float, Option("How many times as fast as the clock.", Number(0, float("inf")))
    ] = 1.0,
) -> Schedule:
    """Send an operation's products, or one run's, by their clock. --json and Python only list them.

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
    products = sorted(_products(path, speed)) if is_operation(path) else [_lone_product(path)]
    for product in products:  # so that nothing fails half way through a week
        if not product.file.is_file() or product.file.is_symlink():
            raise InputError("is missing", file=product.file)
    return Schedule(products)


def _lone_product(folder: Path) -> Product:
    card = registry.programs().get(read_record(folder).program)
    message = folder / (card.message if card else PRINTOUT)
    return Product(None, 0, message if message.exists() else folder / PRINTOUT)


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
        path = folder / turn.folder / event.sent
        if path.is_file() and is_altered(turn, path.parent, event.sent):
            raise InputError("has changed since its turn", file=path)
        minutes = float((turn.time_of(event) - start).astype(int))
        yield Product(turn.time_of(event), 60 * minutes / speed, path)
