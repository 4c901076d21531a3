"""LEGACY"""

# ruff: noqa: F401
from collections.abc import Sequence
from pathlib import Path

from attrs import frozen

from emulator.commands import options
from emulator.commands.parameters import positional
from emulator.commands.request import WithConstants
from emulator.core.archive import Archive
from emulator.core.calendar import starts_every
from emulator.core.constants import ConstantTable
from emulator.core.kinds import Location
from emulator.runs.hindcasts import START_HOUR, Hindcast, Plan, axes_for, in_batches, onto_axes
from formats.arrays import Times
from formats.modern.gridded import weatherbench
from formats.paths import Paths


@frozen(kw_only=True)
class Hindcasting(WithConstants[Hindcast]):
    """The parameters of every program's hindcast."""

    file: Path = positional(Location(), "The netCDF file or the zarr store to write.")
    archive: Paths | None = options.archive()
    first: str | None = options.first()
    last: str | None = options.last()
    every: int = options.every(7)
    grid: Paths | None = options.grid()
    scheduler: str | None = options.scheduler()

    def perform(self) -> Hindcast:
        weatherbench.check_target(self.file)
        return self.compute()

    def starts(self, archive: Archive, held: Times) -> Times:
        """Return the starts that were asked for, from among the times that are `held`."""
        return starts_every(self.every, (self.first, self.last), held, START_HOUR, archive.name)

    def plan(
        self, archive: Archive, starts: Times, lead_hours: Sequence[int], constants: ConstantTable
    ) -> Plan:
        axes = axes_for(archive, self.grid)
        return Plan(self.program(), self.file, archive, axes, starts, lead_hours, constants)
