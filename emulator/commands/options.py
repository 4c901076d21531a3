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
        "The gridded analyses to read: a file, a folder or a glob pattern in quotes. By default, "
        "the simulated weather that comes with oldcast.",
        Input(repeated=True),
    ),
]
Stations = Annotated[
    Data | None,
    Option("A file of stations' latitudes and longitudes, for reports that lack them.", Input()),
]
Units = Annotated[
    Literal["F", "C", "tenths"] | None,
    Option(
        "The units of a table of daily data that does not state them. F is °F and inches, C is °C "
        "and mm, and tenths is tenths of °C and of mm."
    ),
]
Date = Annotated[
    When | None, Option("The time to forecast from, in UTC, such as 2010-01-15T12.", Time())
]
First = Annotated[
    When | None,
    Option("The start of the period to run, in UTC, such as 2010-01-15.", Time(), flag="from"),
]
Last = Annotated[
    When | None,
    Option("The period's end, in UTC. A date alone includes that day.", Time(), flag="to"),
]
Every = Annotated[
    int, Option("The number of days from one forecast to the next.", Whole(1, 10_000, "DAYS"))
]
Research = Annotated[
    bool, Option("Also search the years after the forecast, which a real forecast could not use.")
]
Settings = Annotated[
    constants.Settings | None,
    Option(
        "Change one of the program's constants for this run. `explain` lists their names. The "
        "output reports each change.",
        Changes(),
        flag="set",
        recorded=False,  # run.json has an entry of its own for them
    ),
]
Scheduler = Annotated[
    str | None,
    Option(
        "The address of a Dask scheduler, to run the work on its cluster.",
        Text("ADDRESS"),
        recorded=False,
    ),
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
        "Write the forecasts on the latitudes and longitudes of this gridded file. By default, on "
        "those of the archive.",
        Input(),
    ),
]

TurnsFolder = Annotated[
    PathLike | None,
    Option(
        "Save each turn (one scheduled run) under this folder. If the folder holds earlier turns, "
        "resume after them.",
        Location("DIR"),
        recorded=False,
    ),
]
TurnCharts = Annotated[
    str | Sequence[str] | None,
    Option(
        "The file formats of each turn's charts in --out, or 'none'. By default png, or none if "
        f"there are more than {MOST_TURNS_WITH_CHARTS} turns.",
        Text("png,svg,pdf"),
    ),
]
Dpi = Annotated[
    float, Option("The resolution of PNG charts in --out, in dots per inch.", Number(*DPI_RANGE))
]

Pace = Annotated[bool, Option("Print the output at a teletype's speed, 100 words a minute.")]
Wpm = Annotated[
    Literal[60, 66, 75, 100] | None,
    Option("Print the output at this many words a minute (45, 50, 57 or 74 baud)."),
]

Into = Annotated[
    PathLike | None,
    Option(
        "The folder for downloads. By default $OLDCAST_DATA if set, or else oldcast-data.",
        Location("DIR"),
    ),
]
BaseUrl = Annotated[
    str | None,
    Option(
        "Download from this server, such as a mirror, in place of the public data services.",
        Text("URL"),
    ),
]


def stages_of(*names: str) -> Option:
    return Option(
        f"Your own functions in place of these stages, by name: {', '.join(names)}. Each takes "
        "what the function of that name in `method` takes. The result is marked as an experiment.",
        Functions(names),
        python_only=True,
    )


def last_day_from(lowest: int, highest: int) -> Option:
    return Option("The length of the forecast, in days.", Whole(lowest, highest))
