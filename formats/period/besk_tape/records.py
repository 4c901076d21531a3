"""BESK's five-hole tapes: their records, and punching them.

A byte is a row. A hexadecimal digit is four holes and the fifth, punched; a row without the fifth
is a typewriter sign, which numeric input skips. Ten digits make a word. That much is BESK's.
"""

import datetime as dt
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from attrs import asdict, field, frozen

from formats.arrays import Floats
from formats.errors import InputError
from formats.lineage import NO_LINEAGE, Lineage
from formats.period import baudot, besk_machine_tapes
from formats.period.besk_words import (
    EARLIER_CHART,
    END,
    FIELD_PLACES,
    MARK,
    NOTE,
    OPENING,
    Words,
    check_word,
)
from formats.period.tape_reader import FIFTH_HOLE, RUB_OUT, UNPUNCHED, looks_punched

VERSION = 2
_DROPS_WINDS = 3  # the version of a tape on which a correction drops a wind
WORDS = {version: Words.of_version(version) for version in (1, 2, 3)}
LEADER = bytes(8)
_NEW_LINE = b"\x02"  # the typewriter's own codes are lost


@frozen
class Label:
    kind: str
    area: str
    time: dt.datetime
    count: int  # of reports or corrections; of grid points on the other tapes
    simulated: bool = False
    stand_in: bool = False  # made with simulated normals
    dropped: tuple[int, ...] = (0, 0, 0, 0)  # reports left off a data tape, by DROP_CAUSES


@frozen
class Report:
    station: str
    lat: float
    lon: float
    height_m: float
    wind: tuple[float, float] | None  # degrees from true north, and knots


@frozen
class Correction:
    """An operator's change to a report. With no new value, it removes the report."""

    station: str
    height_m: float | None = None
    wind: tuple[float, float] | None = None
    drops_wind: bool = False  # the height is then used alone

    def __attrs_post_init__(self) -> None:
        if self.drops_wind and self.wind:
            raise InputError(f"the wind of {self.station} cannot be both given and dropped")

    @property
    def removes(self) -> bool:
        return self.height_m is None and self.wind is None and not self.drops_wind


def _comparable(charts: Mapping[Any, Floats]) -> frozenset[tuple[Any, bytes]]:
    return frozenset((key, np.asarray(chart, float).tobytes()) for key, chart in charts.items())


@frozen
class Tape:
    """A tape of items or of fields, by its kind. Version 1 holds no earlier charts or lineage."""

    label: Label
    version: int = VERSION
    items: Sequence[Report] | Sequence[Correction] = field(default=(), eq=tuple)
    fields: Mapping[str, Floats] = field(factory=dict, eq=_comparable)
    # A forecast's earlier charts.
    earlier_m: Mapping[dt.datetime, Floats] = field(factory=dict, eq=_comparable)
    lineage: Lineage = NO_LINEAGE

    def __attrs_post_init__(self) -> None:
        if any(isinstance(item, Correction) and item.drops_wind for item in self.items):
            object.__setattr__(self, "version", max(self.version, _DROPS_WINDS))


def field_names(kind: str) -> list[str]:
    if kind == "normals":
        return list(FIELD_PLACES)
    return ["height_m"] if kind in ("forecast", "result") else []


def _grid_records(words: Words, name: str, values: Floats) -> list[bytes]:
    layout = words.grid_rows[FIELD_PLACES[name]]
    return [layout.build({"j": j, "points": points}) for j, points in enumerate(values)]


def _records(tape: Tape) -> Iterator[bytes]:
    words, label = WORDS[tape.version], tape.label
    notes = tape.lineage.as_notes()
    counts = {"notes": len(notes), "earlier_charts": len(tape.earlier_m)}
    yield OPENING.build({"version": tape.version}) + words.label.build(asdict(label) | counts)
    layout = words.report if label.kind == "data" else words.correction
    listed = [layout.build(asdict(item, recurse=False)) for item in tape.items]
    gridded = [
        row
        for name in field_names(label.kind)
        for row in _grid_records(words, name, tape.fields[name])
    ]
    if tape.version == 1:
        yield from [b"".join(gridded)] if gridded else listed
        return
    for is_caution, text in notes:
        yield NOTE.build({"is_caution": is_caution, "text": text})
    yield from listed + gridded
    for time, height_m in tape.earlier_m.items():
        yield EARLIER_CHART.build({"time": time})
        yield from _grid_records(words, "height_m", height_m)


def _as_rows(digits: bytes) -> bytes:
    return bytes(digit | FIFTH_HOLE for digit in digits) + _NEW_LINE


def _checked(record: bytes, version: int) -> bytes:
    return record + check_word(record) if version > 1 else record


def report_rows(report: Report, version: int) -> bytes:
    """Return the rows that one station's report takes on a data tape."""
    return _as_rows(_checked(WORDS[version].report.build(asdict(report, recurse=False)), version))


def punch(tape: Tape) -> bytes:
    records = [_checked(record, tape.version) for record in _records(tape)]
    return LEADER + b"".join(map(_as_rows, [*records, END.build(None)])) + LEADER


def is_tape(head: bytes) -> bool:
    """Return whether the rows start with BESK's mark, or nearly all have the fifth hole."""
    start = head.lstrip(UNPUNCHED)[:200]
    if baudot.has_opening(start):
        return False
    if besk_machine_tapes.kind_of(start):  # which `read_tapes` then refuses by name
        return True
    digits = bytes(row ^ FIFTH_HOLE for row in start if FIFTH_HOLE <= row < RUB_OUT)
    is_punched = max(start[: len(MARK)], default=0) <= RUB_OUT
    return (is_punched and digits.startswith(MARK)) or (
        looks_punched(start) and len(digits) > 0.8 * len(start)
    )
