"""The words on BESK's tapes. Their contents are ours, and are set out in docs/formats.md.

Each layout builds and parses digits, one to a byte. Version 1 used all sixteen. Version 2 leaves
out F, whose row is also the rub-out, and ends each record with a check. Version 3 lets
a correction drop a wind.
"""

import datetime as dt
from collections.abc import Iterator
from typing import Any

import numpy as np
from attrs import frozen
from construct import (
    Array,
    Bytes,
    Const,
    ExprAdapter,
    GreedyBytes,
    Mapping,
    Struct,
    ValidationError,
    this,
)

from formats.arrays import Floats

WORD = 10
ROWS, COLUMNS = 32, 41
KINDS = ("data", "forecast", "normals", "corrections", "result")
AREAS = ("atlantic", "north-america")
DROP_CAUSES = ("no position", "off the grid", "repeated", "no height")
MARK = bytes([0xB, 0xE, 0x5, 0xC])
END_OF_RECORD = 0xC
NAME_BYTES = 45
_CHECK_PRIME = 999_999_937  # the largest of nine digits


def _figures(digits: bytes) -> str:
    return digits.hex()[1::2]


def _require_decimal(digits: bytes) -> None:
    if max(digits, default=0) > 9:
        raise ValidationError(f"the digit {max(digits):X} in a decimal field")


def decimal(digits: int, places: int = 0, offset: int = 0, no_value: int | None = None) -> Any:
    """Return a layout for the value plus `offset`, without its point. `no_value` fills a gap."""
    nothing = None if no_value is None else bytes([no_value] * digits)

    def decode(raw: bytes, _context: Any) -> float | None:
        if raw == nothing:
            return None
        _require_decimal(raw)
        count: int = int(_figures(raw)) - offset * 10**places
        return count / 10**places if places else count

    def encode(value: float | None, _context: Any) -> bytes:
        if value is None and nothing:
            return nothing
        if value is None:
            raise ValidationError("a value is missing")
        count = round(value * 10**places) + offset * 10**places
        if not 0 <= count < 10**digits:
            raise ValidationError(f"{value} does not fit {digits} digits")
        return bytes(map(int, f"{count:0{digits}}"))

    return ExprAdapter(Bytes(digits), decode, encode)


def _grid_row(places: int) -> Any:
    """Return a layout for one row of the grid, with five digits for each point."""
    powers = 10 ** np.arange(4, -1, -1)

    def decode(raw: bytes, _context: Any) -> Floats:
        _require_decimal(raw)
        return np.asarray(np.frombuffer(raw, np.uint8).reshape(COLUMNS, 5) @ powers / 10**places)

    def encode(values: Floats, _context: Any) -> bytes:
        counts = np.round(values * 10**places)
        if not np.all((counts >= 0) & (counts < 10**5)):
            raise ValidationError("a value does not fit five digits")
        return bytes((counts.astype(np.int64)[..., None] // powers % 10).astype(np.uint8).tobytes())

    return ExprAdapter(Bytes(COLUMNS * 5), decode, encode)


@frozen
class _Spelling:
    """Text as the bytes of its UTF-8, each in so many digits, filled out to whole words."""

    base: int
    width: int

    def digits(self, text: bytes) -> bytes:
        figures = "".join(np.base_repr(byte, self.base).zfill(self.width) for byte in text)
        return bytes(int(figure, 16) for figure in figures + "0" * (-len(figures) % WORD))

    def text(self, digits: bytes) -> str:
        figures = _figures(digits)
        starts = range(0, len(figures) - self.width + 1, self.width)
        spelt = bytes(int(figures[start : start + self.width], self.base) for start in starts)
        return spelt.rstrip(b"\0").decode(errors="replace")


_IN_HEXADECIMAL, _IN_DECIMAL = _Spelling(16, 2), _Spelling(10, 3)


def _station(spelling: _Spelling, no_value: int) -> Any:
    """Return a layout for a WMO number in decimal, or else for a name in whole words."""

    def encode(station: str, _context: Any) -> dict[str, Any]:
        if len(station) == 5 and station.isascii() and station.isdecimal():
            return {"number": int(station), "words": 0, "name": b""}
        name = spelling.digits(station.encode()[:NAME_BYTES].decode(errors="ignore").encode())
        return {"number": None, "words": len(name) // WORD, "name": name}

    return ExprAdapter(
        Struct(
            "number" / decimal(5, no_value=no_value),
            Const(bytes(3)),
            "words" / decimal(2),
            "name" / Bytes(this.words * WORD),
        ),
        lambda found, _: (
            spelling.text(found.name) if found.number is None else f"{found.number:05}"
        ),
        encode,
    )


def _wind(no_value: int) -> Any:
    return ExprAdapter(
        Struct(
            "direction" / decimal(5, 1, no_value=no_value),
            "speed" / decimal(5, 2, no_value=no_value),
        ),
        lambda found, _: (
            None if None in (found.direction, found.speed) else (found.direction, found.speed)
        ),
        lambda wind, _: dict(zip(("direction", "speed"), wind or (None, None), strict=True)),
    )


def coded(names: tuple[Any, ...], codes: tuple[int, ...]) -> Any:
    return Mapping(Bytes(1), {name: bytes([code]) for name, code in zip(names, codes, strict=True)})


_TIME = ExprAdapter(
    Struct("year" / decimal(4), "rest" / Array(4, decimal(2))),
    lambda found, _: dt.datetime(found.year, *found.rest),
    lambda time, _: {"year": time.year, "rest": time.timetuple()[1:5]},
)
_FLAG = coded((False, True), (0, 1))

OPENING = Struct(Const(MARK), "version" / decimal(2))
END = Const(bytes([0xE] * WORD))
FIELD_PLACES = {"height_m": 1, "forecast_weight": 4, "normal_weight": 4}
# Only version 2 has these two.
NOTE = Struct(
    "is_caution" / _FLAG,
    Const(bytes(9)),
    "text"
    / ExprAdapter(
        GreedyBytes,
        lambda digits, _: _IN_DECIMAL.text(digits),
        lambda text, _: _IN_DECIMAL.digits(text.encode()),
    ),
)
EARLIER_CHART = Struct("time" / _TIME, Const(bytes(8)))


@frozen
class Words:
    """One version's layouts."""

    label: Any
    report: Any
    correction: Any
    grid_rows: dict[int, Any]  # by decimal places

    @classmethod
    def of_version(cls, version: int) -> "Words":
        no_value, spelling = (0xF, _IN_HEXADECIMAL) if version == 1 else (0xA, _IN_DECIMAL)
        label = Struct(
            "kind" / coded(KINDS, (0xD, 0xF, 0xA, 0xC, 0xB) if version == 1 else (1, 2, 3, 4, 5)),
            "area" / coded(AREAS, (0, 1)),
            "simulated" / _FLAG,
            "stand_in" / _FLAG,
            "time" / _TIME,
            "count" / decimal(8),
            "dropped" / Array(len(DROP_CAUSES), decimal(5)),
        )
        report = Struct(
            "station" / _station(spelling, no_value),
            "lat" / decimal(5, 2, offset=90),
            "lon" / decimal(5, 2, offset=180),
            Const(bytes(5)),
            "height_m" / decimal(5, 1),
            "wind" / _wind(no_value),
        )
        correction = Struct(
            "station" / _station(spelling, no_value),
            Const(bytes(4)),
            "drops_wind" / _FLAG if version > 2 else Const(bytes(1)),
            "height_m" / decimal(5, 1, no_value=no_value),
            "wind" / _wind(no_value),
        )
        rows = {places: Struct("points" / _grid_row(places)) for places in FIELD_PLACES.values()}
        if version > 1:
            label += Struct("notes" / decimal(5), "earlier_charts" / decimal(5))
            rows = {places: Struct("j" / decimal(5)) + row for places, row in rows.items()}
        return cls(label, report, correction, rows)


def check_word(record: bytes) -> bytes:
    """Return the record as one number modulo a prime, which any one wrong digit must change."""
    remainder = int("1" + _figures(record), 16) % _CHECK_PRIME
    return bytes([*map(int, f"{remainder:09}"), END_OF_RECORD])


def passes_check(checked: bytes) -> bool:
    return check_word(checked[:-WORD]) == checked[-WORD:]


def repairs(checked: bytes) -> Iterator[tuple[int, bytes]]:
    """Yield the place and the result of each one-digit change that would pass the check."""
    record, word = checked[:-WORD], checked[-WORD:]
    due = check_word(record)
    if len(wrong := [place for place in range(len(word)) if word[place] != due[place]]) == 1:
        yield len(record) + wrong[0], record + due
    if len(word) < WORD or max(word[:-1]) > 9 or word[-1] != END_OF_RECORD:
        return
    shortfall = int(_figures(word[:-1])) - int(_figures(due[:-1]))
    for place, found in enumerate(record):
        worth = pow(16, len(record) - 1 - place, _CHECK_PRIME)
        for digit in range(16):
            if digit != found and ((digit - found) * worth - shortfall) % _CHECK_PRIME == 0:
                yield place, checked[:place] + bytes([digit]) + checked[place + 1 :]
