"""Airways reports under one heading, or under none."""

from formats.period import airways, codec
from formats.period.airways import Collective, Layer, Report, Wind

__all__ = ["Collective", "Layer", "Report", "Wind", "build", "parse"]
_codec = codec.Codec("airways", Collective, airways.parse_collective, airways.build_collective)
parse, build = _codec.parse, _codec.build
