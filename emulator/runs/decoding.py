"""Names that have moved to `formats.period`."""

from formats.period.plain_words import WEATHER_WORDS, temperature_words
from formats.period.rows import whole_record
from formats.period.wind import wind_words

__all__ = ["WEATHER_WORDS", "temperature_words", "whole_record", "wind_words"]
