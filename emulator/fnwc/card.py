"""FNWC's card."""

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


class Fnwc(Program):
    name = "fnwc"
    title = "Fleet Numerical Weather Central's analog model"
    headline = "the US Navy's long-range analog model"
    paper = Paper(
        ("McConathy, D. R.", "Thormeyer, C. D."),
        1974,
        "Automated Long Range (Analog) Forecast Model",
        "Fleet Numerical Weather Central Technical Note 74-1, Monterey, California",
    )
    service = Service(
        "the US Navy's Fleet Numerical Weather Central, at Monterey",
        "It ran from March 1969, with a composite of ten dates from July 1970, and was still "
        "running in 1974.",
        "1969-03-01",
        "1974-12-31",
    )
    about = (
        "This model forecasts the weeks ahead by asking what followed days like today. It "
        "compares today's charts with those of the same season in every earlier year, and drops "
        "dates whose last ten days ran differently. The forecast is the mean of what followed "
        "the best ten."
    )

    def commands(self) -> click.Group:
        from emulator.fnwc.cli import group

        return group

    def constants(self) -> ConstantTable:
        from emulator.fnwc.constants import Constants

        return Constants()

    def guide(self) -> Guide:
        from emulator.fnwc.day import FnwcGuide

        return FnwcGuide()

    def check(self) -> Iterable[Recomputed]:
        from emulator.fnwc.verification.printed_numbers import recomputed

        return recomputed()

    def codecs(self) -> Sequence[Codec]:
        from emulator.fnwc.output.codecs import CODECS

        return CODECS

    def uses_of_grids(self, archive: Archive) -> Sequence[Use]:
        from emulator.fnwc.running.inputs import uses_of_grids

        return uses_of_grids(archive)

    def uses_of_reports(self, reports: Reports) -> Sequence[Use]:
        if reports.kind == "sounding":
            return []
        return [Use("fnwc weather"), Use("fnwc verify --station")]


CARD = Fnwc()
