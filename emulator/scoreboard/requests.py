"""`oldcast score`."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from attrs import frozen

from emulator.kit import delivery, options
from emulator.kit.delivery import Delivery, Reading
from emulator.kit.kinds import Input, Location
from emulator.kit.parameters import named, positional
from emulator.kit.request import Request
from emulator.scoreboard.align import score_forecasts
from emulator.scoreboard.board import Board, check_board_target
from formats.memory import Labelled
from formats.paths import Data, Paths


@frozen
class _Forecasts(Input):
    """Input files, which from Python may also come as a dictionary by name."""

    def checked(self, value: Any, name: str) -> Any:
        if isinstance(value, Mapping) and not isinstance(value, Labelled):
            return {str(key): Input().checked(given, str(key)) for key, given in value.items()}
        return super().checked(value, name)


@frozen(kw_only=True)
class _BoardDelivery(Delivery):
    csv: Path | None = named(Location(), "Write a row for each forecast and lead to this file.")
    out: Path | None = named(Location("DIR"), "Write the table and its curves.")

    def check(self, request: Reading) -> None:
        if self.out:
            check_board_target(self.out)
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
        "Hindcasts of ours, or any netCDF, zarr or GRIB files with starts and leads. In Python, a "
        "list of them or a dictionary of them by name.",
    )
    archive: Paths | None = options.archive()

    def compute(self) -> Board:
        return score_forecasts(self.forecasts, self.archive)
