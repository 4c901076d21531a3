"""What a program supplies in order to be operated."""

import hashlib
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, ClassVar, NamedTuple

import numpy as np
from attrs import field, frozen
from attrs.validators import ge, instance_of, le

from emulator.core.constants import Entry
from emulator.runs.record import FIELDS
from emulator.runs.result import Result
from formats.arrays import Floats, Time, Times
from formats.errors import InputError, option
from formats.files import library_lock
from formats.writing import without_backslash

SO_FAR = "so far "  # before the fingerprint of unfinished data: if they grow, the turn is redone
_MOST_TURNS = 50_000
_MOST_MINUTES = 366 * 24 * 60


@frozen
class Event:
    """A line of the log."""

    # After the turn's own time.
    minutes: int = field(validator=[instance_of(int), ge(-_MOST_MINUTES), le(_MOST_MINUTES)])
    words: str = field(validator=instance_of(str))
    sent: str = field(default="", validator=instance_of(str))  # the file of a product that went out

    @property
    def product(self) -> str:
        """The name of what was sent, which is that of its file."""
        words = Path(self.sent).stem.replace("_", " ")
        return words[:1].upper() + words[1:]

    @property
    def anchor(self) -> str:
        """The product's place on its turn's page."""
        return f"sent-{Path(self.sent).stem}"


@frozen
class Score:
    error: float = field(converter=float)
    persistence_error: float = field(converter=float)


class Turn(NamedTuple):
    result: Result
    events: Sequence[Event]
    # Beside or in place of the run's own: products as they were sent, and what is HANDED_ON.
    files: Mapping[str, bytes] = {}


class Routine(ABC):
    """A program in service. It checks its options and opens its input once, when it is made."""

    timetable: ClassVar[Sequence[Entry]]
    measure: ClassVar[str]  # what a turn's score is
    unit: ClassVar[str]  # of that score
    hands_on: ClassVar[bool] = False  # whether a turn rests on those before it

    times: Times  # of the turns

    @abstractmethod
    def reads(self, time: Time) -> Mapping[str, str]:
        """Return a `fingerprint` of each thing that the turn reads, by its name in plain words.

        An InputError skips the turn.
        """

    @abstractmethod
    def turn(self, time: Time, earlier: Mapping[Time, Path]) -> Turn:
        """Return the turn, given the earlier ones' folders. An InputError skips it."""

    @abstractmethod
    def score(self, time: Time, folder: Path) -> Score | None:
        """Return the score of the turn in that folder, or None if the later data are lacking."""


def check_count(turns: int) -> None:
    if turns > _MOST_TURNS:
        raise InputError(
            f"that period has more than {_MOST_TURNS} turns",
            advice=f"shorten it with {option('first')} and {option('last')}",
        )


def fingerprint(*parts: Any) -> str:
    """Return a short hash of some bytes, texts and arrays."""
    hashed = hashlib.sha256()
    for part in map(np.asarray, parts):
        if part.dtype.kind == "f":  # NaN has many bit patterns, and BLAS may move a last bit
            hashed.update(np.nan_to_num(part.round(4) + 0.0, nan=-1e30).tobytes())
        else:
            hashed.update(repr(part.tolist()).encode())
    return hashed.hexdigest()[:16]


def stored_field(folder: Path, name: str) -> Floats:
    """Return one field of a turn's fields.nc."""
    import netCDF4

    try:
        with (
            library_lock,
            without_backslash(folder / FIELDS) as path,
            netCDF4.Dataset(path) as fields,
        ):
            return np.asarray(np.ma.filled(fields[name][:], np.nan), float)
    except (OSError, IndexError, RuntimeError) as error:
        raise InputError("is missing or damaged", file=folder / FIELDS) from error
