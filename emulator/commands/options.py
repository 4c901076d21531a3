"""The parameters that several commands have in common."""

from collections.abc import Sequence
from typing import Annotated, Literal

from emulator.commands.parameters import Argument, Option
from emulator.core import constants
from emulator.core.calendar import When
from emulator.core.kinds import Changes, Functions, Input, Location, Number, Text, Time, Whole
from emulator.runs.target import DPI_RANGE
from formats.paths import Data, PathLike, Paths

MOST_TURNS_WITH_CHARTS = 20

Archive = Annotated[
    Paths | None,
    Option(
        "Gridded analyses: a file, a folder or a glob. By default, the embedded simulated "
        "hemisphere.",
        Input(repeated=True),
    ),
]
Stations = Annotated[
    Data | None, Option("A list of positions, for reports that have none.", Input())
]
Units = Annotated[
    Literal["F", "C", "tenths"] | None,
    Option(
        "The units of a daily table that names none: °F and inches, °C and mm, or tenths of those."
    ),
]
Date = Annotated[
    When | None, Option("The time from which to forecast, in UTC, as 2010-01-15T12.", Time())
]
First = Annotated[When | None, Option("The time of the first case.", Time(), flag="from")]
Last = Annotated[When | None, Option("The time of the last case.", Time(), flag="to")]
Every = Annotated[int, Option("The days between cases.", Whole(1, 10_000, "DAYS"))]
Research = Annotated[bool, Option("Search later years too.")]
Settings = Annotated[
    constants.Settings | None,
    Option(
        "Constants to change for this run, by name; `explain` lists them. The result says so.",
        Changes(),
        flag="set",
        recorded=False,  # run.json has an entry of its own for them
    ),
]
Scheduler = Annotated[
    str | None, Option("A Dask cluster to share the work over.", Text("ADDRESS"), recorded=False)
]

HindcastFile = Annotated[
    PathLike | None,
    Argument(
        "The netCDF file or the zarr store to write. In Python, None keeps the hindcast in memory.",
        Location(),
        recorded=False,
        required=True,
    ),
]
Grid = Annotated[
    Paths | None,
    Option(
        "Gridded data on whose latitudes and longitudes to write. By default, the archive.", Input()
    ),
]

TurnsFolder = Annotated[
    PathLike | None,
    Option(
        "The folder for the turns. One that was begun is resumed.", Location("DIR"), recorded=False
    ),
]
TurnCharts = Annotated[
    str | Sequence[str] | None,
    Option(
        f"The kinds of chart, or none. By default png, or none beyond {MOST_TURNS_WITH_CHARTS} "
        "turns.",
        Text("png,svg,pdf"),
    ),
]
Dpi = Annotated[float, Option("The dots to an inch of a PNG chart.", Number(*DPI_RANGE))]

Pace = Annotated[bool, Option("Send it at the teletype's speed.")]
Wpm = Annotated[
    Literal[60, 66, 75, 100] | None,
    Option("That speed, in words a minute: 45, 50, 57 or 74 baud. By default, 100."),
]

Into = Annotated[
    PathLike | None,
    Option("The folder for downloads. By default $OLDCAST_DATA, or oldcast-data.", Location("DIR")),
]
BaseUrl = Annotated[str | None, Option("A server to ask in place of the services.", Text("URL"))]


def stages_of(*names: str) -> Option:
    return Option(
        f"Your own functions in place of these stages, by name: {', '.join(names)}. Each takes "
        "what the function of that name in `method` takes. The result is marked as an experiment.",
        Functions(names),
        python_only=True,
    )


def last_day_from(lowest: int, highest: int) -> Option:
    return Option("The last day of the forecast.", Whole(lowest, highest))
