"""The airways (SA) reports of North American stations before 1996."""

from formats.period.airways.collective import (
    SIMULATED_MARK,
    Collective,
    build_collective,
    is_canadian,
    is_text,
    parse_collective,
)
from formats.period.airways.decoding import decode, encode
from formats.period.airways.report import (
    LAYOUT,
    OPENING,
    SYMBOLS,
    Layer,
    Report,
    Wind,
    build,
    parse,
    weather_kinds,
)

__all__ = [
    "LAYOUT",
    "OPENING",
    "SIMULATED_MARK",
    "SYMBOLS",
    "Collective",
    "Layer",
    "Report",
    "Wind",
    "build",
    "build_collective",
    "decode",
    "encode",
    "is_canadian",
    "is_text",
    "parse",
    "parse_collective",
    "weather_kinds",
]
