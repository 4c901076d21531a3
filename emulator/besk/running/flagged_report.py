"""A flag as the operator meets it: with its report, and with what an answer would cost."""

from typing import Self

import numpy as np
from attrs import asdict, field, fields, frozen

from emulator.besk.constants import GRIDS
from emulator.besk.method.stations import knots_per_slope
from emulator.besk.method.tolerances import Flag
from emulator.besk.running.data_tape import DataTape
from formats.errors import InputError
from formats.modern.soundings.corrections import typed_correction
from formats.period.besk_tape import Correction, Report


@frozen(eq=False)
class FlaggedReport(Flag):
    """It is equal to the bare flag, which is what a result lists."""

    tape: DataTape = field(repr=False)
    on_machine: bool

    @classmethod
    def of(cls, flag: Flag, tape: DataTape, *, on_machine: bool) -> Self:
        return cls(**asdict(flag, recurse=False), tape=tape, on_machine=on_machine)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Flag) and all(
            getattr(self, each.name) == getattr(other, each.name) for each in fields(Flag)
        )

    __hash__ = Flag.__hash__

    @property
    def report(self) -> Report:
        """The station's report, with the corrections so far."""
        return {report.station: report for report in self.tape.reports()}[self.station]

    @property
    def expected_wind(self) -> tuple[float, float] | None:
        """For a flagged wind, the chart's geostrophic one, in degrees from true north and knots."""
        if self.element != "wind":
            return None
        grid, report = GRIDS[self.tape.label.area], self.report
        along_x, along_y = np.multiply(self.interpolated, knots_per_slope(grid, report.lat))
        from_deg, speed_kt = grid.wind_from_grid(-along_y, along_x, np.asarray(report.lon))
        return float(from_deg), float(speed_kt)

    @property
    def is_unused(self) -> bool:
        """Whether the report has yet to change the chart, so that it can simply be passed over."""
        return (self.part, self.in_pass) == ("VI", 1)

    def correction(self, answer: str) -> Correction:
        """Return the correction that an answer such as "remove" or "5400" makes, or refuse it."""
        correction = typed_correction(f"{self.station}={answer}")
        if "=" in answer:
            raise InputError("give the change alone, without a station")
        if correction.drops_wind and not self.report.wind:
            raise InputError("this report has no wind to drop")
        return correction

    def restarts_machine(self, correction: Correction) -> bool:
        return self.on_machine and not (correction.removes and self.is_unused)
