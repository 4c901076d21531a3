"""`oldcast score`."""

import glob
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Literal

from attrs import frozen

from emulator.commands import delivery, options
from emulator.commands.command import command
from emulator.commands.delivery import Delivery
from emulator.commands.parameters import Argument, Arguments, Option
from emulator.core.kinds import Input, Location, Text
from emulator.tools.scoreboard.align import score_forecasts
from emulator.tools.scoreboard.board import BOARD_FOLDER, Board
from emulator.tools.scoreboard.forecasts import Named
from emulator.tools.scoreboard.measures import FIELDS
from emulator.tools.scoreboard.regions import REGIONS, parse_region
from formats.memory import Labelled
from formats.paths import Data, Paths, each_given


@frozen
class _Forecasts(Input):
    """Input files, each PATH or NAME=PATH. From Python, a dictionary by name will do too."""

    def checked(self, value: Any, name: str) -> Any:
        if isinstance(value, Mapping) and not isinstance(value, Labelled):
            return {str(key): Input().checked(given, str(key)) for key, given in value.items()}
        return [_with_name(given) for given in each_given(super().checked(value, name))]


def _with_name(given: Any) -> Any:
    """Return NAME=PATH as a named path, unless the whole of it is the name of a file."""
    if not isinstance(given, str):
        return given
    name, _, path = given.partition("=")
    if not name or not path or "/" in name or os.path.lexists(given) or glob.glob(given):  # noqa: PTH207
        return given
    return Named(name, path)


@frozen(kw_only=True)
class _BoardDelivery(Delivery):
    csv: Annotated[
        Path | None, Option("Write a row for each forecast and lead to this file.", Location())
    ] = None
    out: Annotated[
        Path | None, Option("Write the table, its curves and a page of both.", Location("DIR"))
    ] = None

    def check(self, arguments: Arguments) -> None:
        if self.out:
            BOARD_FOLDER.check(self.out)
        delivery.check_table(self.csv, self.out, arguments)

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
            "Hindcasts of ours, or any netCDF, zarr or GRIB files with starts and leads, each as "
            "PATH or NAME=PATH. A folder or a quoted glob is one forecast. In Python, a list of "
            "them or a dictionary of them by name.",
            _Forecasts(repeated=True),
        ),
    ],
    archive: options.Archive = None,
    *,
    climatology: Annotated[
        Paths | None,
        Option(
            "Normals by month or by day of the year, or analyses to average by month. By default, "
            "the archive's years before each start. A mean needs five years.",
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
    """Compare forecasts of height or pressure, beside persistence and climatology.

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
    box = None if region is None else str(region)
    return score_forecasts(forecasts, archive, FIELDS[field], climatology, box)
