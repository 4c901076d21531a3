"""BESK's card."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from emulator.kit.card import Paper, Program, Service, Use

if TYPE_CHECKING:
    import click

    from emulator.core.archive import Archive
    from emulator.core.constants import ConstantTable
    from emulator.core.polar import PolarGrid
    from emulator.kit.day import Guide
    from emulator.kit.decoding import Codec
    from emulator.kit.printed_numbers import Recomputed
    from formats.modern.records import Reports


class Besk(Program):
    name = "besk"
    title = "The 500 mb objective analysis on BESK, Stockholm"
    headline = "the 500 mb objective analysis on BESK, Stockholm"
    paper = Paper(
        ("Bergthórsson, P.", "Döös, B. R."),
        1955,
        "Numerical Weather Map Analysis",
        "Tellus 7, 329-340",
    )
    service = Service(
        "Páll Bergthórsson and Bo Döös, at the University of Stockholm",
        "Its paper reports trials on the weather of September 1954 to May 1955.",
        "1954-09-25",
        "1955-05-23",
        "on trial",
    )
    about = (
        "This program draws the chart of the 500 mb surface, about five kilometres up, from "
        "scattered balloon soundings. It starts from a blend of the last forecast and the "
        "normal, and lets each station correct the grid points near it. The reports come off "
        "paper tape five at a time, since the computer had no room for them all."
    )

    def commands(self) -> click.Group:
        from emulator.besk.cli import group

        return group

    def constants(self) -> ConstantTable:
        from emulator.besk.constants import Constants

        return Constants()

    def guide(self) -> Guide:
        from emulator.besk.day import BeskGuide

        return BeskGuide()

    def check(self) -> Iterable[Recomputed]:
        from emulator.besk.verification.printed_numbers import recomputed

        return recomputed()

    def codecs(self) -> Sequence[Codec]:
        from emulator.besk.output.codecs import CODECS

        return CODECS

    def areas(self) -> Mapping[str, PolarGrid]:
        from emulator.besk.constants import GRIDS

        return GRIDS

    def uses_of_grids(self, archive: Archive) -> Sequence[Use]:
        from emulator.besk.running.given_charts import uses_of_grids

        return uses_of_grids(archive)

    def uses_of_reports(self, reports: Reports) -> Sequence[Use]:
        from emulator.besk.running.inputs import uses_of_reports

        return uses_of_reports(reports)


CARD = Besk()
