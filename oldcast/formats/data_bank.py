"""A whole data bank, in memory."""

from formats.period import bank, codec
from formats.period.bank import DataBank, Entry

__all__ = ["DataBank", "Entry", "build", "parse"]
_codec = codec.Codec("data_bank", DataBank, bank.parse, bank.build)
parse, build = _codec.parse, _codec.build
