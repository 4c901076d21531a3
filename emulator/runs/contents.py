"""All that goes into a run folder."""

from collections.abc import Mapping, Sequence
from typing import Any

from attrs import frozen

from emulator.charts.scene import Chart
from emulator.core.constants import ConstantTable
from emulator.core.fields import Dataset
from emulator.pages.annotations import Annotations
from emulator.pages.in_site import InSite
from emulator.runs.asked import Asked
from formats.arrays import Time

PRINTOUT = "printout.txt"
FIELDS = "fields.nc"
REPORT = "report.html"


@frozen(eq=False, kw_only=True)
class Contents:
    asked: Asked
    time: Time  # of the weather that it started from
    constants: ConstantTable
    simulated: bool
    cautions: Sequence[str]
    earlier_steps: Sequence[str]
    printout: str
    annotations: Annotations
    records: Mapping[str, bytes]  # the period's tapes and messages, by file name
    fields: Dataset
    stored_type: str  # of those fields in the file
    charts: Sequence[Chart]
    exhibit: Any  # whatever else its program's page.html shows
    in_site: InSite | None = None
