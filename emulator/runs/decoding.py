"""Names that have moved to `formats.period`."""

import pkgutil
from typing import Any

from formats.period.plain_words import WEATHER_WORDS, temperature_words
from formats.period.rows import whole_record
from formats.period.wind import wind_words

__all__ = ["WEATHER_WORDS", "temperature_words", "whole_record", "wind_words"]


def __getattr__(name: str) -> Any:
    return pkgutil.resolve_name(f"emulator.tools.records.decoding:{name}")
