"""The kinds of value that a function's arguments take.

A kind checks a value that comes from Python, from the command line or from run.json, and says how
the command line and run.json write it.
"""

import datetime as dt
import numbers
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, ClassVar

import numpy as np
from attrs import frozen

from emulator.core.calendar import iso, parse_time
from emulator.core.constants import check_range
from emulator.core.stages import function_name
from formats.errors import InputError, option, shown
from formats.memory import InMemory, held


class Kind:
    metavar: str | None = None
    repeated: bool = False  # its flag may be given more than once
    typed_as: ClassVar[type] = str  # the type that click converts to; bool for a flag with no value

    def checked(self, value: Any, name: str) -> Any:
        """Return the value in the one form that the function is given, or raise an InputError."""
        raise NotImplementedError

    def is_input(self, value: Any) -> bool:
        """Return whether a checked value is data to read, which a run records as its files."""
        return False

    def from_command_line(self, value: Any) -> Any:
        return value

    def recorded(self, value: Any) -> Any:
        return value


def wrong_kind(name: str, wanted: str, value: Any) -> InputError:
    given = shown(value) if isinstance(value, str) else type(value).__name__
    if isinstance(value, float):
        given = f"{value:g}"
    if isinstance(value, list | tuple) and value:
        given += " of " + " and ".join(sorted({type(item).__name__ for item in value}))
    return InputError(f"{option(name)} takes {wanted}, not {given}")


def _is_many(value: Any) -> bool:
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)


def _parts(value: Any, name: str, in_any_order: bool) -> list[Any]:
    if not isinstance(value, set | frozenset):
        return list(value) if _is_many(value) else [value]
    if len(value) > 1 and not in_any_order:
        raise InputError(f"{option(name)} cannot be a set, which has no order; give a tuple")
    return list(value)


def _is_number(value: Any) -> bool:
    return isinstance(value, numbers.Real) and not isinstance(value, bool)


@frozen
class Switch(Kind):
    typed_as = bool

    def checked(self, value: Any, name: str) -> bool:
        if not isinstance(value, numbers.Integral | np.bool_) or value not in (0, 1):
            raise wrong_kind(name, "True or False", value)
        return bool(value)


@frozen
class Number(Kind):
    lowest: float
    highest: float
    metavar: str = "N"
    typed_as: ClassVar[type] = float

    def checked(self, value: Any, name: str) -> float:
        if not _is_number(value):
            raise wrong_kind(name, "a number", value)
        check_range(option(name), value, self.lowest, self.highest)
        return float(value)


@frozen
class Whole(Number):
    typed_as = int

    def checked(self, value: Any, name: str) -> int:
        if not _is_number(value) or value % 1:
            raise wrong_kind(name, "a whole number", value)
        check_range(option(name), value, self.lowest, self.highest)
        return int(value)


@frozen
class Choice(Kind):
    """One of a few words or numbers. Capitals do not matter."""

    choices: Sequence[Any]

    @property
    def metavar(self) -> str:  # type: ignore[override]
        return "|".join(map(str, self.choices))

    def checked(self, value: Any, name: str) -> Any:
        if value is None:  # which is not the choice called "none"
            raise wrong_kind(name, self.metavar, value)
        for choice in self.choices:
            if str(value).lower() == str(choice).lower() or (_is_number(value) and value == choice):
                return choice
        listed = ", ".join(map(str, self.choices))
        raise InputError(f"{option(name)} must be one of {listed}, not {shown(str(value))}")


@frozen
class Text(Kind):
    """Words, as the command line has them. From Python, (38, -80) stands for "38,-80"."""

    metavar: str = "TEXT"
    parse: Callable[[str], object] = str  # raises InputError if the words will not do
    in_any_order: bool = False

    def checked(self, value: Any, name: str) -> str:
        parts = _parts(value, name, self.in_any_order)
        if not all(isinstance(part, str) or _is_number(part) for part in parts):
            raise wrong_kind(name, self.metavar, value)
        text = ",".join(map(_in_figures, parts))
        self.parse(text)
        return text


def _in_figures(value: Any) -> str:
    is_float = isinstance(value, float | np.floating)
    return np.format_float_positional(value, trim="-") if is_float else str(value)


@frozen
class Time(Kind):
    """Kept as text, since a date alone leaves the hour to the program and its input."""

    metavar: str = "TIME"
    is_day: bool = False  # a calendar day, which no offset from UTC moves
    keeps_zone: bool = False  # for a time that may prove to be a calendar day, once input is read

    def checked(self, value: Any, name: str) -> str | dt.datetime:
        if self.keeps_zone and isinstance(value, dt.datetime) and value.tzinfo:
            return value
        if self.is_day and isinstance(value, dt.datetime):
            value = value.replace(tzinfo=None)
        if isinstance(value, np.ndarray | dt.date) or not _is_many(value):
            time = parse_time(value)
            has_hour = parse_time(value, usual_hour=1) == time
            return iso(time) if has_hour and not isinstance(value, str) else str(value)
        raise wrong_kind(name, "one time", value)


@frozen
class Wholes(Kind):
    """A few whole numbers, typed with commas."""

    lowest: int
    highest: int
    metavar: str
    in_any_order: bool = False

    def checked(self, value: Any, name: str) -> tuple[int, ...]:
        if isinstance(value, str):
            try:
                value = [int(part) for part in value.split(",") if value]
            except ValueError:
                raise wrong_kind(name, "whole numbers with commas", value) from None
        each = Whole(self.lowest, self.highest)
        return tuple(each.checked(part, name) for part in _parts(value, name, self.in_any_order))

    def recorded(self, value: tuple[int, ...]) -> str:
        return ",".join(map(str, value))


@frozen
class Several(Kind):
    """Any number of values, each typed after a flag of its own. From Python, one will do."""

    each: Kind
    repeated = True

    @property
    def metavar(self) -> str | None:  # type: ignore[override]
        return self.each.metavar

    def checked(self, value: Any, name: str) -> tuple[Any, ...]:
        parts = value if _is_many(value) or value == "" else [value]  # "" has no parts
        return tuple(self.each.checked(part, name) for part in parts)

    def recorded(self, value: tuple[Any, ...]) -> list[Any]:
        return list(value)


@frozen
class Input(Kind):
    """What a run reads: files, folders and globs, or data in memory, wrapped as files."""

    repeated: bool = False
    metavar: str = "PATH"

    def checked(self, value: Any, name: str) -> Any:
        given = held(value, name)
        if _is_many(given):
            given = [held(part, name, place) for place, part in enumerate(given, 1)]
        parts = given if isinstance(given, list) else [given]
        if not all(isinstance(part, str | os.PathLike | InMemory) for part in parts):
            wanted = (
                "a path, an xarray Dataset or DataArray, a pandas DataFrame or an earlier result"
            )
            raise wrong_kind(name, wanted, value)
        return given

    def is_input(self, value: Any) -> bool:
        return True

    def from_command_line(self, value: Any) -> Any:
        return None if value == () else value


@frozen
class Location(Kind):
    """One file or folder, which is not read as data."""

    metavar: str = "FILE"

    def checked(self, value: Any, name: str) -> Path:
        if not isinstance(value, str | os.PathLike) or "\0" in str(value):
            raise wrong_kind(name, "a path", value)
        return Path(value).expanduser()


@frozen
class Changes(Kind):
    """New values for constants, by name. The program's table of constants checks each."""

    metavar = "NAME=VALUE"
    repeated = True

    def checked(self, value: Any, name: str) -> dict[str, Any]:
        if isinstance(value, list | tuple) and not value:
            return {}
        if not isinstance(value, Mapping) or not all(isinstance(key, str) for key in value):
            raise wrong_kind(name, "a dictionary of numbers by name", value)
        return dict(value)

    def from_command_line(self, value: Sequence[str]) -> dict[str, str]:
        for change in value:
            if "=" not in change:
                raise InputError(f"--set takes NAME=VALUE, not {shown(change)}")
        return dict(change.split("=", 1) for change in value)


@frozen
class Functions(Kind):
    """The user's own functions, by the names of the stages that they replace."""

    stages: Sequence[str]

    def checked(self, value: Any, name: str) -> dict[str, Callable[..., Any]]:
        if not isinstance(value, Mapping) or not all(map(callable, value.values())):
            raise wrong_kind(name, "a dictionary of functions by name", value)
        for stage in value:
            if stage not in self.stages:
                raise InputError(
                    f"no stage called {shown(str(stage))} can be replaced",
                    advice=f"{option(name)} takes {', '.join(self.stages)}",
                )
        return dict(value)

    def recorded(self, value: Mapping[str, Callable[..., Any]]) -> dict[str, str] | None:
        return {stage: function_name(function) for stage, function in value.items()} or None
