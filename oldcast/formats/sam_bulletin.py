"""SAM's bulletin, as text."""

from formats.period import codec, sam_bulletin
from formats.period.sam_bulletin import Bulletin, Period, Row

__all__ = ["Bulletin", "Period", "Row", "build", "parse"]
_codec = codec.Codec("sam_bulletin", Bulletin, sam_bulletin.parse, sam_bulletin.build)
parse, build = _codec.parse, _codec.build
