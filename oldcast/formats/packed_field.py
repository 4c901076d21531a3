"""One 63 by 63 field in FNWC's 60-bit words."""

from formats.period import codec, packed_field
from formats.period.packed_field import Field, Label

__all__ = ["Field", "Label", "build", "parse"]
_codec = codec.Codec("packed_field", Field, packed_field.parse, packed_field.build)
parse, build = _codec.parse, _codec.build
