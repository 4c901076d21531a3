"""FNWC's Analog Dates Message."""

from formats.period import codec, dates_message
from formats.period.dates_message import DateRow, DatesMessage

__all__ = ["DateRow", "DatesMessage", "build", "parse"]
_codec = codec.Codec("dates_message", DatesMessage, dates_message.parse, dates_message.build)
parse, build = _codec.parse, _codec.build
