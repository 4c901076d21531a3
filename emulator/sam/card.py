"""SAM's card."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from emulator.kit.card import Paper, Program, Service, Use

if TYPE_CHECKING:
    import click

    from emulator.core.archive import Archive
    from emulator.core.constants import ConstantTable
    from emulator.kit.day import Guide
    from emulator.kit.decoding import Codec
    from emulator.kit.printed_numbers import Recomputed
    from formats.modern.records import Reports


class Sam(Program):
    name = "sam"
    title = "The Weather Bureau's Subsynoptic Advection Model"
    headline = "the US Weather Bureau's Subsynoptic Advection Model"
    paper = Paper(
        ("Glahn, H. R.", "Lowry, D. A.", "Hollenbaugh, G. W."),
        1969,
        "An Operational Subsynoptic Advection Model",
        "ESSA Technical Memorandum WBTM TDL 23, Silver Spring, Maryland",
    )
    service = Service(
        "the US Weather Bureau's Techniques Development Laboratory",
        "It was tried daily from March 1967, and was in service twice a day when its paper came "
        "out in July 1969.",
        "1967-03-01",
        "1969-07-31",
        "on trial or in service",
    )
    about = (
        "SAM forecasts the pressure, the wind and the rain over the eastern United States "
        "for the next 17 hours. It starts from the latest hourly reports, and carries them "
        "downwind, steered by a larger model's 500 mb forecast. The result went to forecast "
        "offices as a teletype bulletin for 79 cities."
    )

    def commands(self) -> click.Group:
        from emulator.sam.cli import group

        return group

    def constants(self) -> ConstantTable:
        from emulator.sam.constants import Constants

        return Constants()

    def guide(self) -> Guide:
        from emulator.sam.day import SamGuide

        return SamGuide()

    def check(self) -> Iterable[Recomputed]:
        from emulator.sam.verification.printed_numbers import recomputed

        return recomputed()

    def codecs(self) -> Sequence[Codec]:
        from emulator.sam.output.codecs import CODECS

        return CODECS

    def uses_of_grids(self, archive: Archive) -> Sequence[Use]:
        from emulator.sam.running.inputs import uses_of_grids

        return uses_of_grids(archive)

    def uses_of_reports(self, reports: Reports) -> Sequence[Use]:
        from emulator.sam.running.inputs import uses_of_reports

        return uses_of_reports(reports)


CARD = Sam()
