"""The parameters that several of FNWC's commands share."""

import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any

from attrs import frozen

from emulator.commands import options
from emulator.commands.parameters import Option
from emulator.core.calendar import When
from emulator.core.constants import Stages
from emulator.core.kinds import Kind, Several, Text, Time, Whole, Wholes
from emulator.fnwc.constants import MOST_DAYS
from emulator.fnwc.method.grid import SECTORS
from emulator.fnwc.method.screens import ScreenName


@frozen
class DatesOrMessage(Kind):
    """Some dates, or else the path of a dates message."""

    metavar = "D1,D2,...|FILE"

    def checked(self, value: Any, name: str) -> tuple[str, ...] | Path:
        if isinstance(value, str) and re.match(r"\s*\d+-\d", value) and not Path(value).is_file():
            value = value.split(",")
        match value:
            case (str() | os.PathLike() as path) | [os.PathLike() as path]:  # a replay's is a list
                return Path(path)
        return Several(Time()).checked(value, name)

    def is_input(self, value: Any) -> bool:
        return isinstance(value, Path)

    def recorded(self, value: tuple[str, ...]) -> str:
        return ",".join(value)


Days = Annotated[int, options.last_day_from(0, MOST_DAYS)]
History = Annotated[
    ScreenName,
    Option(
        "The history check, which drops an analog if its last ten days were unlike the forecast's. "
        "'operational' was used in service. The others are the experiments of the paper's Table 5."
    ),
]
Composite = Annotated[
    int | str | None,
    Option(
        "How many analog dates to average (by default 10), or 'regression' to fit their weights.",
        Text("N|regression"),
    ),
]
CountOfDates = Annotated[
    int | None, Option("How many analog dates to use. By default, 10.", Text("N"))
]
BankHour = Annotated[
    int | None,
    Option(
        "Search the past charts of this hour (UTC). By default, the forecast's own hour. "
        "Versions before November 1972 search the 12Z charts.",
        Whole(0, 23, "HOUR"),
    ),
]
AsOf = Annotated[
    When | None,
    Option(
        "Run the version of the model that was in service on this date, from March 1969. By "
        "default, the version of 1974.",
        Time("DATE"),
    ),
]
InitialMatch = Annotated[
    bool,
    Option("Also print how well the composite matches today's charts in each sector (Table 1)."),
]


def _sectors(opening: str) -> Option:
    return Option(
        f"{opening} the dates that match best in these sectors: 1 is North America, 2 the Pacific, "
        "3 Asia, and 4 the Atlantic and Europe. By default, those that cover the place.",
        Wholes(1, len(SECTORS), "1,2", in_any_order=True),
    )


Sectors = Annotated[Sequence[int] | None, _sectors("Use")]
StationSectors = Annotated[
    Sequence[int] | None, _sectors("For the forecast at --station only, use")
]
Call = Annotated[str | None, Option("Which station to use, if the file has several.", Text("ID"))]
OwnStages = Annotated[Stages | None, options.stages_of("correlation", "history_check")]
