"""A period record in plain words and modern units, and the way back."""

import functools
import shutil
import textwrap
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from attrs import frozen
from construct import ConstructError

from emulator.core.polar import KNOT_MS
from emulator.runs.output import Output
from formats import limits
from formats.files import File

WEATHER_WORDS = {
    "R": "rain",
    "S": "snow",
    "T": "thunder",
    "ZR": "freezing rain",
    "L": "drizzle",
    "F": "fog",
}
_UNITS = {"_ms": "m/s", "_m": "m", "_c": "°C", "_hpa": "hPa", "_pct": "%", "_deg": "°", "_km": "km"}
_NARROWEST = 40


@frozen(repr=False)
class Decoded(Output):
    format: str
    title: str
    about: dict[str, Any]
    records: list[dict[str, Any]]
    shown: Callable[[], list[dict[str, Any]]] | None = None  # rows to print, if not the records

    def contents(self) -> Mapping[str, Any]:
        return {"format": self.format, **self.about, "records": self.records}

    def lines(self) -> Iterator[str]:
        width = max(shutil.get_terminal_size().columns, _NARROWEST)
        yield from textwrap.wrap(self.title, width)
        for name, value in self.about.items():
            if text := _cell(name, value):
                yield from textwrap.wrap(f"{_heading(name)}: {text}", width, subsequent_indent="  ")
        yield from _table(self.shown() if self.shown else self.records, width)


@frozen
class Codec:
    """One of a program's period records. `code` is a teletype tape's alphabet, if it is known."""

    format: str
    recognises: Callable[[bytes], bool]  # from the start of a file
    decode: Callable[[File, str | None], Decoded]
    encode: Callable[[Mapping[str, Any]], bytes] | None = None  # from the decoded JSON


def _unit(name: str) -> str:
    return next((ending for ending in _UNITS if name.endswith(ending)), "")


def _heading(name: str) -> str:
    ending = _unit(name)
    return f"{name.removesuffix(ending).replace('_', ' ')} {_UNITS.get(ending, '')}".rstrip()


def _cell(name: str, value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{round(value, 4):g}"
    if isinstance(value, Mapping):
        return ", ".join(
            f"{_heading(key)} {_cell(key, item)}" for key, item in value.items() if item
        )
    if isinstance(value, list | tuple):
        between = " to " if _unit(name) else " " if name == "remarks" else "; "
        return between.join(filter(None, (_cell(name, item).strip() for item in value)))
    return str(value)


def _table(records: Sequence[Mapping[str, Any]], width: int) -> Iterator[str]:
    """Yield the lines of a table. Columns that do not fit go on in a further one."""
    columns = []
    for name in dict.fromkeys(name for record in records for name in record):
        values = [
            tuple(value) if type(value := record.get(name)) is list else value for record in records
        ]
        texts = {value: _cell(name, value) for value in set(values)}
        if any(texts.values()):
            widest = min(max(map(len, [*texts.values(), *_heading(name).split()])), width * 3 // 4)
            fit = str.ljust if any(isinstance(value, str | tuple) for value in texts) else str.rjust
            for value, text in texts.items():
                texts[value] = fit(
                    text if len(text) <= widest else text[: widest - 1] + "…", widest
                )
            heading = [fit(line, widest) for line in textwrap.wrap(_heading(name), widest)]
            columns.append((heading, [texts[value] for value in values]))
    if not columns:
        return
    first, *waiting = columns
    while True:
        block = [first, *waiting[:1]]
        for column in waiting[1:]:
            if sum(len(cells[0]) + 2 for _, cells in [*block, column]) - 2 > width:
                break
            block.append(column)
        depth = max(len(heading) for heading, _ in block)
        whole = [
            [" " * len(cells[0])] * (depth - len(heading)) + heading + cells
            for heading, cells in block
        ]
        yield ""
        yield from ("  ".join(row)[:width] for row in zip(*whole, strict=True))
        if not (waiting := waiting[len(block) - 1 :]):
            return


@functools.lru_cache(maxsize=1024)
def metres_a_second(knots: float | None) -> float | None:
    return None if knots is None else round(knots * KNOT_MS, 1)


def whole_knots(speed_ms: float | None) -> int | None:
    return None if speed_ms is None else round(speed_ms / KNOT_MS)


@functools.lru_cache(maxsize=1024)
def celsius(degrees_f: float | None) -> float | None:
    return None if degrees_f is None else round((degrees_f - 32) / 1.8, 1)


def whole_fahrenheit(degrees_c: float | None) -> int | None:
    return None if degrees_c is None else round(degrees_c * 1.8 + 32)


def wind_words(wind: Sequence[float] | None) -> str:
    if wind is None:
        return "missing"
    return (
        f"from {wind[0]:g}° at {wind[1]:.0f} knots ({metres_a_second(wind[1]):g} m/s)"
        if wind[1]
        else "calm"
    )


def temperature_words(*degrees_f: float | None) -> str:
    if not degrees_f or None in degrees_f:
        return "missing"
    return (
        f"{' to '.join(map(str, degrees_f))} °F "
        f"({' to '.join(str(celsius(each)) for each in degrees_f)} °C)"
    )


def wind_fields(wind: Sequence[float] | None, name: str = "wind") -> dict[str, float | None]:
    return {
        f"{name}_from_deg": wind[0] if wind else None,
        f"{name}_speed_ms": metres_a_second(wind[1]) if wind else None,
    }


def wind_of(record: Mapping[str, Any], name: str = "wind") -> Any:
    """Return the degrees and knots of a record that `wind_fields` made."""
    from_deg, speed_ms = record.get(f"{name}_from_deg"), record.get(f"{name}_speed_ms")
    if from_deg is None or speed_ms is None:
        return None
    if not 0 <= from_deg <= 360 or speed_ms < 0:
        raise ValueError(f"no wind blows from {from_deg} at {speed_ms}")
    return from_deg, speed_ms / KNOT_MS


def each_record(found: Mapping[str, Any], convert: Callable[[Any], Any]) -> tuple[Any, ...]:
    """Return each record converted. An error gives the number of its record."""
    converted = []
    for number, record in enumerate(found["records"], 1):
        try:
            converted.append(convert(record))
        except ENCODING_ERRORS as error:
            raise ValueError(f"record {number}: {cause_of(error)}") from None
    return tuple(converted)


ENCODING_ERRORS = (
    ArithmeticError,
    AttributeError,
    ConstructError,
    LookupError,
    TypeError,
    ValueError,
)


def cause_of(error: Exception) -> str:
    if isinstance(error, TypeError | AttributeError):
        return "a value is of the wrong kind, such as text where a number should be"
    if isinstance(error, KeyError):
        return f"it lacks {error}"
    return (str(error).splitlines() or ["a value is of the wrong kind"])[-1][:150]


def whole_record(file: File) -> bytes:
    return file.read(limits.PERIOD_RECORD_BYTES)
