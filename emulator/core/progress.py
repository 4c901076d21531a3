"""Progress bars and remarks, on standard error."""

import sys
from collections.abc import Iterable, Iterator
from contextvars import ContextVar
from typing import TypeVar

import click

_Item = TypeVar("_Item")

wanted: ContextVar[bool] = ContextVar("progress wanted", default=False)


def say(message: str) -> None:
    line = "".join(letter if letter.isprintable() else " " for letter in message)
    click.echo(f"oldcast: {line}", err=True)


def track(items: Iterable[_Item], label: str, total: int | None = None) -> Iterator[_Item]:
    """Return the items, with a progress bar if the command is running on a terminal."""
    if not (wanted.get() and sys.stderr.isatty()):
        return iter(items)
    from tqdm import tqdm

    bar: Iterable[_Item] = tqdm(items, desc=label, total=total, leave=False, unit="")
    return iter(bar)
