"""`oldcast score`."""

import glob
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from attrs import frozen

from emulator.commands import delivery, options
from emulator.commands.delivery import Delivery, Reading
from emulator.commands.parameters import named, positional
from emulator.commands.request import Request
from emulator.core.kinds import Input, Location, Text
from emulator.tools.scoreboard.align import score_forecasts
from emulator.tools.scoreboard.board import BOARD_FOLDER, Board
from emulator.tools.scoreboard.forecasts import Named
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
    csv: Path | None = named(Location(), "Write a row for each forecast and lead to this file.")
    out: Path | None = named(Location("DIR"), "Write the table, its curves and a page of both.")

    def check(self, request: Reading) -> None:
        if self.out:
            BOARD_FOLDER.check(self.out)
        delivery.check_table(self.csv, self.out, request)

    def deliver(self, output: Board) -> None:
        if self.out:
            output.save(self.out)
        delivery.write_table(self.csv, output)
        super().deliver(output)


@frozen(kw_only=True)
class ScoreRequest(Request[Board]):
    """Compare forecasts of 500 mb height, beside persistence and climatology."""

    delivery = _BoardDelivery

    forecasts: Paths | Mapping[str, Data] = positional(
        _Forecasts(repeated=True),
        "Hindcasts of ours, or any netCDF, zarr or GRIB files with starts and leads, each as PATH "
        "or NAME=PATH. A folder or a quoted glob is one forecast. In Python, a list of them or a "
        "dictionary of them by name.",
    )
    archive: Paths | None = options.archive()
    climatology: Paths | None = named(
        Input(repeated=True),
        "Normals by month or by day of the year, or analyses to average by month. By default, "
        "the archive's years before each start.",
    )
    region: str | None = named(
        Text("REGION", parse_region),
        f"Score only within SOUTH,NORTH,WEST,EAST, or one of {', '.join(REGIONS)}.",
    )

    def compute(self) -> Board:
        return score_forecasts(self.forecasts, self.archive, self.climatology, self.region)
