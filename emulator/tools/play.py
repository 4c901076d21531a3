"""`oldcast play`: an operation's products, or one run's, sent by their clock."""

import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import nullcontext
from pathlib import Path
from typing import Any, NamedTuple

from attrs import frozen

from emulator.commands import registry
from emulator.commands.delivery import Delivery, TeletypeDelivery
from emulator.commands.parameters import named, positional
from emulator.commands.request import Request
from emulator.core.calendar import long_time
from emulator.core.kinds import Location, Number
from emulator.core.progress import say
from emulator.pages.printing import plain_page
from emulator.runs.operating.ledger import is_operation, read_ledger
from emulator.runs.output import Output
from emulator.runs.record import PRINTOUT, read_record
from formats import limits
from formats.arrays import Time
from formats.errors import InputError, option, shown
from formats.files import File
from formats.writing import replacing

_LONGEST_SLEEP_S = 3600


class Product(NamedTuple):
    time: Time | None  # a lone run has no clock
    after_s: float  # the first, at the chosen speed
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


@frozen(kw_only=True)
class _Playing(TeletypeDelivery):
    def deliver(self, output: Schedule) -> None:
        if self.json:
            Delivery.deliver(self, output)
            return
        # Held open between products, or a port would hang up and a pipe's reader would leave.
        with replacing(self.device) if self.device else nullcontext():
            self._send(output.products)

    def _send(self, products: Sequence[Product]) -> None:
        start = time.monotonic()
        for product in products:
            while (wait_s := start + product.after_s - time.monotonic()) > 0:
                time.sleep(min(wait_s, _LONGEST_SLEEP_S))
            if product.time is not None:
                say(long_time(product.time))
            self.wire.print(product.text())


@frozen(kw_only=True)
class PlayRequest(Request[Schedule]):
    """Send an operation's products, or one run's, by their clock. --json only lists them."""

    delivery = _Playing

    folder: Path = positional(Location(), "An operation's folder, or a run's.")
    speed: float = named(Number(0, float("inf")), "How many times as fast as the clock.", 1.0)

    def compute(self) -> Schedule:
        if not self.speed:
            raise InputError(f"{option('speed')} must be more than 0")
        products = sorted(self._products()) if is_operation(self.folder) else [self._lone_product()]
        for product in products:  # so that nothing fails half way through a week
            if not product.file.is_file() or product.file.is_symlink():
                raise InputError(f"{product.file}: is missing")
        return Schedule(products)

    def _lone_product(self) -> Product:
        card = registry.programs().get(read_record(self.folder).program)
        message = self.folder / (card.message if card else PRINTOUT)
        return Product(None, 0, message if message.exists() else self.folder / PRINTOUT)

    def _products(self) -> Iterator[Product]:
        turns = read_ledger(self.folder).made
        sent = [(turn, event) for turn in turns for event in turn.events if event.sent]
        if not sent:
            raise InputError(f"{self.folder}: has no finished turn")
        for turn, event in sent:
            if Path(event.sent).name != event.sent:
                raise InputError(f"{self.folder}: {shown(event.sent)} is not one of a turn's files")
            since_first = turn.time_of(event) - sent[0][0].time_of(sent[0][1])
            after_s = 60 * float(since_first.astype(int)) / self.speed
            yield Product(turn.time_of(event), after_s, self.folder / turn.folder / event.sent)
