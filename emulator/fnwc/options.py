"""The parameters that several of FNWC's commands have in common."""

import os
import re
from pathlib import Path
from typing import Any

from attrs import frozen

from emulator.commands.parameters import named
from emulator.core.kinds import Choice, Kind, Several, Text, Time, Whole, Wholes
from emulator.fnwc.method.grid import SECTORS
from emulator.fnwc.method.screens import SCREENS


@frozen
class DatesOrMessage(Kind):
    """This takes some dates, or else the path of a dates message."""

    metavar = "D1,D2,...|FILE"

    def checked(self, value: Any, name: str) -> tuple[str, ...] | Path:
        if isinstance(value, str) and re.match(r"\s*\d+-\d", value) and not Path(value).is_file():
            value = value.split(",")
        if isinstance(value, str | os.PathLike):
            return Path(value)
        return Several(Time()).checked(value, name)

    def recorded(self, value: tuple[str, ...]) -> str:
        return ",".join(value)


def history(*more_screens: str) -> Any:
    words = "The history screen. All but the first are Table 5's experiments."
    return named(Choice([*SCREENS, *more_screens]), words, SCREENS[0])


def bank_hour() -> Any:
    return named(
        Whole(0, 23, "HOUR"),
        "The hour of the charts that are searched, if not the date's own: 12 until November 1972.",
    )


def composite() -> Any:
    return named(
        Text("N|regression"),
        "How many dates make the composite (1 is the single analog); or fitted weights.",
    )


def count_of_dates() -> Any:
    return named(Text("N"), "How many dates to use.")


def sectors() -> Any:
    return named(
        Wholes(1, len(SECTORS), "1,2", in_any_order=True),
        "The sectors by whose match the dates are chosen. By default, the place's own.",
    )


def call() -> Any:
    return named(Text("ID"), "The station, if its record holds several.")
