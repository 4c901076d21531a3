"""Any length of BESK's tape in its own five-unit code, as a tuple of digits and signs."""

from formats.period import besk_orders, codec
from formats.period.besk_orders import Row

__all__ = ["Row", "build", "parse"]
_codec = codec.Codec(
    "besk_rows", tuple, besk_orders.parse_rows, besk_orders.build_rows, five_holes=True
)
parse, build = _codec.parse, _codec.build
