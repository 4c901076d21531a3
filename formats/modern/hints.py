"""What the caller knows that a file of reports may not say, and what the caller needs of it."""

from collections.abc import Mapping
from typing import Any

from attrs import field, frozen

from formats.arrays import Time


@frozen
class Hints:
    near: Time | None = None  # dates the reports that give no month or year
    period: tuple[Time, Time] | None = None  # a large table may pass over reports outside it
    units: str | None = None  # of a daily table that names none: F, C or tenths
    beats_name: bool = False  # `near` was typed, and so beats a date in the file's name
    listed: Mapping[str, Any] = field(factory=dict, eq=False)  # each station's Place


NO_HINTS = Hints()
