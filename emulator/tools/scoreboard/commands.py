"""`oldcast score`."""

import glob
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, cast

from attrs import evolve, frozen

from emulator.commands import delivery, options
from emulator.commands.command import command
from emulator.commands.delivery import Delivery
from emulator.commands.parameters import Argument, Arguments, Option
from emulator.core.archive import open_archive
from emulator.core.kinds import Input, Location, Text
from emulator.core.truth import as_truth
from emulator.tools.scoreboard.board import BOARD_FOLDER, Board
from emulator.tools.scoreboard.forecasts import GivenForecast
from emulator.tools.scoreboard.measures import CONTROLS, FIELDS
from emulator.tools.scoreboard.regions import REGIONS, parse_region
from emulator.tools.scoreboard.scoring import score_forecasts
from formats.errors import InputError, shown
from formats.memory import InMemory, Labelled
from formats.modern.stations import printable
from formats.paths import Data, Paths, each_given


@frozen
class _Forecasts(Input):
    """Input files, each PATH or NAME=PATH. From Python, a dictionary by name will do too."""

    def checked(self, value: Any, name: str) -> Any:
        if isinstance(value, Mapping) and not isinstance(value, Labelled):
            pairs = [(str(key), Input().checked(given, str(key))) for key, given in value.items()]
        else:
            inputs = each_given(super().checked(value, name))
            pairs = [_name_and_input(given, place) for place, given in enumerate(inputs, 1)]
        by_name: dict[str, Data] = {}
        for typed, given in pairs:
            if (label := printable(typed)) in (*CONTROLS, *by_name):
                advice = "give this forecast another, as NAME=PATH"
                raise InputError(f"the name {shown(label)} is taken", file=given, advice=advice)
            by_name[label] = given
        if not by_name:
            raise InputError("there is no forecast to score")
        return by_name


def _name_and_input(given: Any, place: int) -> tuple[str, Any]:
    """Split NAME=PATH, unless the whole of it names a file. Otherwise the file gives the name."""
    if isinstance(given, InMemory):
        return f"forecast-{place}", given
    if isinstance(given, str) and not os.path.lexists(given) and not glob.glob(given):  # noqa: PTH207
        name, _, path = given.partition("=")
        if name and path and "/" not in name:
            return name, path
    return Path(given).absolute().stem, given


@frozen(kw_only=True)
class _BoardDelivery(Delivery):
    csv: Annotated[
        Path | None, Option("Write a row for each forecast and lead to this file.", Location())
    ] = None
    out: Annotated[
        Path | None, Option("Write the scores, their graphs and a web page here.", Location("DIR"))
    ] = None

    def check(self, arguments: Arguments) -> None:
        if self.out:
            BOARD_FOLDER.check(self.out)
        unnamed = arguments.values | {"forecasts": list(arguments.values["forecasts"].values())}
        delivery.check_table(self.csv, self.out, evolve(arguments, values=unnamed))

    def deliver(self, output: Board) -> None:
        delivery.write_table(self.csv, output)  # first, since it may yet be refused
        if self.out:
            output.save(self.out)
        super().deliver(output)


@command(_BoardDelivery)
def score(
    forecasts: Annotated[
        Paths | Mapping[str, Data],
        Argument(
            "The forecasts to score, each as PATH or NAME=PATH: files from `hindcast`, or any "
            "netCDF, zarr or GRIB files with start times and leads. A folder or a quoted glob is "
            "one forecast. In Python, give a list, or a dictionary by name.",
            _Forecasts(repeated=True),
        ),
    ],
    archive: options.Archive = None,
    *,
    climatology: Annotated[
        Paths | None,
        Option(
            "Normals by month or by day of the year, or at least five years of analyses to "
            "average by month. By default, the archive's years before each start are averaged.",
            Input(repeated=True),
        ),
    ] = None,
    region: Annotated[
        str | tuple[float, float, float, float] | None,
        Option(
            f"Score only within SOUTH,NORTH,WEST,EAST, or one of {', '.join(REGIONS)}.",
            Text("REGION", parse_region),
        ),
    ] = None,
    field: Annotated[
        Literal["z500", "slp"], Option("What to score: 500 mb height, or sea-level pressure.")
    ] = "z500",
) -> Board:
    """Score forecasts of height or pressure, beside persistence and climatology.

    Returns
    -------
    The scoreboard, with `printout`, `summary`, `to_dataframe()`, `plot()` and `save()`.
    `to_dataframe("starts")` has a row for each forecast, start and lead.

    Examples
    --------
    >>> made = oldcast.besk.hindcast(None, first="2073-01-01", last="2073-01-08", days=1)
    >>> list(oldcast.score({"besk": made}).summary["forecasts"])
    ['besk', 'persistence', 'climatology']
    """
    by_name = cast("Mapping[str, Data]", forecasts)  # as `_Forecasts` leaves them
    opened = [GivenForecast(name, given, FIELDS[field]) for name, given in by_name.items()]
    truth = as_truth(open_archive(archive))
    normals = None if climatology is None else as_truth(open_archive(climatology))
    return score_forecasts(opened, truth, normals, None if region is None else str(region))
