"""The parameters that several commands have in common."""

from collections.abc import Sequence
from typing import Annotated, Any, Literal

from emulator.commands.parameters import Argument, Option, named
from emulator.core import constants
from emulator.core.calendar import When
from emulator.core.kinds import Changes, Choice, Input, Location, Number, Switch, Text, Time, Whole
from emulator.runs.target import DPI_RANGE
from formats.modern.hints import UNIT_SYSTEMS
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
    PathLike, Argument("The netCDF file or the zarr store to write.", Location(), recorded=False)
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
    Literal[60, 75, 100] | None, Option("That speed, in words a minute. By default, 100.")
]

Into = Annotated[
    PathLike | None,
    Option("The folder for downloads. By default $OLDCAST_DATA, or oldcast-data.", Location("DIR")),
]
BaseUrl = Annotated[str | None, Option("A server to ask in place of the services.", Text("URL"))]


def last_day_from(lowest: int, highest: int) -> Option:
    return Option("The last day of the forecast.", Whole(lowest, highest))


# LEGACY: all below goes with the last Request class.


def archive() -> Any:
    return named(
        Input(repeated=True),
        "Gridded analyses: a file, a folder or a glob. By default, the embedded simulated "
        "hemisphere.",
    )


def date() -> Any:
    return named(Time(), "The time from which to forecast, in UTC, as 2010-01-15T12.")


def first() -> Any:
    return named(Time(), "The time of the first case.", flag="from")


def last() -> Any:
    return named(Time(), "The time of the last case.", flag="to")


def every(days: int) -> Any:
    return named(Whole(1, 10_000, "DAYS"), "The days between cases.", days)


def last_day(usual: int, lowest: int, highest: int) -> Any:
    return named(Whole(lowest, highest), "The last day of the forecast.", usual)


def research() -> Any:
    return named(Switch(), "Search later years too.", False)


def stations() -> Any:
    return named(Input(), "A list of positions, for reports that have none.")


def units() -> Any:
    return named(
        Choice(UNIT_SYSTEMS),
        "The units of a daily table that names none: °F and inches, °C and mm, or tenths of those.",
    )


def grid() -> Any:
    return named(
        Input(), "Gridded data on whose latitudes and longitudes to write. By default, the archive."
    )


def scheduler() -> Any:
    return named(Text("ADDRESS"), "A Dask cluster to share the work over.", recorded=False)


def into() -> Any:
    return named(
        Location("DIR"), "The folder for downloads. By default $OLDCAST_DATA, or oldcast-data."
    )


def base_url() -> Any:
    return named(Text("URL"), "A server to ask in place of the services.")
