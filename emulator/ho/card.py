"""Ho's card."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from emulator.kit.card import Paper, Program, Service, Use

if TYPE_CHECKING:
    import click

    from emulator.core.constants import ConstantTable
    from emulator.kit.day import Guide
    from emulator.kit.printed_numbers import Recomputed
    from formats.modern.records import Reports


class Ho(Program):
    name = "ho"
    title = "Ho's weekly temperature anomalies by matching, Caltech"
    headline = "Ho's weekly temperature anomalies, by matching"
    paper = Paper(
        ("Ho, C. P.",),
        1948,
        "Forecasting Mean Weekly Temperature by Statistical Synoptic Considerations",
        "PhD thesis, California Institute of Technology, Pasadena",
    )
    service = Service(
        "Chung Pen Ho, at the California Institute of Technology",
        "It was the subject of a thesis in 1948, and was never run as a service.",
    )
    about = (
        "This method forecasts next week's mean temperature at one city from this week's at "
        "25 stations. Tables of past winters say how often each kind of week at each station "
        "came before each kind at that city. Every station casts its votes, and the class with "
        "the most evidence is the forecast."
    )

    def commands(self) -> click.Group:
        from emulator.ho.cli import group

        return group

    def constants(self) -> ConstantTable:
        from emulator.ho.constants import Constants

        return Constants()

    def guide(self) -> Guide:
        from emulator.ho.day import HoGuide

        return HoGuide()

    def check(self) -> Iterable[Recomputed]:
        from emulator.ho.verification.printed_numbers import recomputed

        return recomputed()

    def uses_of_reports(self, reports: Reports) -> Sequence[Use]:
        from emulator.ho.running.inputs import uses_of_reports

        return uses_of_reports(reports)


CARD = Ho()
