"""What `fnwc bank` reports."""

from collections.abc import Mapping
from typing import Any

from attrs import asdict, frozen

from emulator.core.calendar import period_time
from emulator.fnwc.running.packing import BankContents
from emulator.pages.printing import SIMULATED, paragraph
from emulator.runs.output import Output


@frozen
class Packed(BankContents, Output):
    def lines(self) -> list[str]:
        lines = paragraph(
            f"DATA BANK OF {self.analyses} ANALYSES IN {self.records} RECORDS, "
            f"{period_time(self.first)} TO {period_time(self.last)}, ON {self.points} GRID POINTS, "
            f"FROM {len(self.sources)} FILES. {self.added} ANALYSES ARE NEW."
        )
        return [*lines, SIMULATED] if self.simulated else lines

    def contents(self) -> Mapping[str, Any]:
        return {"records": self.records, **asdict(self)}
