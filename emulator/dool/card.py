"""Van den Dool's card."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from emulator.kit.card import Paper, Program, Service, Use

if TYPE_CHECKING:
    import click

    from emulator.core.archive import Archive
    from emulator.core.constants import ConstantTable
    from emulator.kit.day import Guide
    from emulator.kit.printed_numbers import Recomputed


class Dool(Program):
    name = "dool"
    title = "Van den Dool's limited-area analogues"
    headline = "van den Dool's limited-area analogues"
    paper = Paper(
        ("van den Dool, H. M.",),
        1989,
        "A New Look at Weather Forecasting through Analogues",
        "Monthly Weather Review 117, 2230-2247",
    )
    service = Service(
        "Huug van den Dool, at the University of Maryland",
        "It was a research experiment, published in 1989, and was never run as a service.",
    )
    about = (
        "No two hemispheres have ever been alike, but a short forecast for one point needs a "
        "match only within about 900 km of it. This method finds the past charts that match best "
        "in such a circle, and averages what followed them. A map is made of different analogues "
        "at every point."
    )

    def commands(self) -> click.Group:
        from emulator.dool.cli import group

        return group

    def constants(self) -> ConstantTable:
        from emulator.dool.constants import Constants

        return Constants()

    def guide(self) -> Guide:
        from emulator.dool.day import DoolGuide

        return DoolGuide()

    def check(self) -> Iterable[Recomputed]:
        from emulator.dool.verification.printed_numbers import recomputed

        return recomputed()

    def uses_of_grids(self, archive: Archive) -> Sequence[Use]:
        from emulator.dool.running.inputs import uses_of_grids

        return uses_of_grids(archive)


CARD = Dool()
