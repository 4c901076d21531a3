"""A program's card: all that the rest of oldcast knows about it."""

from __future__ import annotations

import pkgutil
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple, cast

from emulator.core.papers import Description

if TYPE_CHECKING:  # `oldcast --help` reads every card, and must not wait for NumPy
    from emulator.commands.command import Command
    from emulator.core.archive import Archive
    from emulator.core.constants import ConstantTable
    from emulator.core.printed_numbers import Recomputed
    from emulator.runs.day_part import DayPart
    from formats.modern.records import Reports


class Use(NamedTuple):
    """What a program can do with a file, for `oldcast read`."""

    words: str
    supporting: bool = False  # the file is not the program's main input, or is only a part of it


@dataclass(frozen=True, kw_only=True)
class Card(Description):
    """A program's description, and the names of its parts, which are imported on use.

    Each part is written "module:name" within the program's folder, such as "day:Part". Only
    `constants` and `commands` are required.
    """

    parts: Mapping[str, str]
    message: str = "printout.txt"  # the file in a run's folder that went out on the wire

    def _part(self, name: str, otherwise: Any = None) -> Any:
        if name not in self.parts:
            return otherwise
        return pkgutil.resolve_name(f"emulator.{self.name}.{self.parts[name]}")

    def constants(self) -> ConstantTable:
        return cast("ConstantTable", self._part("constants")())

    def command_names(self) -> list[str]:
        names = [function.__name__ for function in self._part("commands")]
        return [*names, "operate"] if "operate" in self.parts else names

    def command(self, name: str) -> Command | None:
        """Return the command of that name. `operate` is slow to import, and so is kept apart."""
        functions = {function.__name__: function for function in self._part("commands")}
        function = self._part("operate") if name == "operate" else functions.get(name)
        return cast("Command | None", getattr(function, "command", None))

    def printed_numbers(self) -> Iterable[Recomputed]:
        """Return the paper's printed numbers, each beside the value that we work out for it."""
        return list(self._part("printed_numbers", list)())

    def lookup(self, name: str) -> Any:
        """Return a function that others need of the program, such as SAM's `place_names`."""
        return self._part(name)

    def day(self) -> DayPart | None:
        """Return its part in `day` and `demo`, if it has one."""
        return cast("DayPart | None", self._part("day", lambda: None)())

    def findings(self, records: Mapping[str, bytes]) -> Mapping[str, Mapping[str, str]]:
        """Return the flags, analogs or groups in a run's records, by kind and then by name."""
        return dict(self._part("findings", lambda _: {})(records))

    def uses_of_grids(self, archive: Archive) -> Sequence[Use]:
        return list(self._part("uses_of_grids", lambda _: [])(archive))

    def uses_of_reports(self, reports: Reports) -> Sequence[Use]:
        return list(self._part("uses_of_reports", lambda _: [])(reports))
