"""From what the programs lack to what is fetched."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from emulator.core.progress import say
from emulator.download import samples
from emulator.download.fetch import fetch
from emulator.download.files import now, size_in_words
from emulator.download.orders import Order
from emulator.kit.day import Need
from formats import limits
from formats.arrays import Time
from formats.errors import InputError

UNASKED_BYTES = 100 * limits.MEGABYTE


def orders_for(needs: Sequence[Need], date: Time) -> list[Order]:
    """Return the orders that meet the needs, from a sample if one covers the date."""
    if date > now():
        return []
    orders = []
    for need in needs:
        if name := samples.sample_for(need.kind, date):
            orders.append(Order("sample", name))
        elif need.source:
            orders.append(Order(need.source, **need.arguments))
    return list({order.command(): order for order in orders}.values())


def fetch_all(
    wanted: Mapping[str, Sequence[Order]], into: Path, base_url: str | None, *, yes: bool
) -> dict[str, str]:
    """Fetch the orders, the smallest first, and return what went wrong by each one's command."""
    orders = {order.command(): order for needed in wanted.values() for order in needed}
    sizes, troubles = {}, {}
    for command, order in orders.items():
        try:
            if order.lacking(into / order.folder_name):
                sizes[command] = order.estimated_bytes(into / order.folder_name)
        except InputError as error:
            troubles[command] = str(error)
    chosen, total = [], 0
    for command in sorted(sizes, key=sizes.__getitem__):
        users = " and ".join(
            name for name, needed in wanted.items() if command in map(Order.command, needed)
        )
        size, what = size_in_words(sizes[command]), orders[command].folder_name
        if yes or total + sizes[command] <= UNASKED_BYTES:
            chosen.append(command)
            total += sizes[command]
            say(f"to fetch for {users}: {what}, {size}")
        else:
            troubles[command] = (
                f"its {what} files are {size}, and more than 100 MB in all needs --yes"
            )
            say(f"not without --yes, for {users}: {what}, {size}")
    if chosen:
        say(f"fetching {size_in_words(total)} into {into}")
    for command in chosen:
        try:
            fetch(orders[command], into / orders[command].folder_name, base_url, lambda _: None)
        except InputError as error:
            troubles[command] = str(error)
            say(f"could not fetch {orders[command].folder_name}: {error}")
    return troubles
