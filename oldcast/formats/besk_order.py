"""One order: its twenty bits, in three bytes of which the first is the highest."""

from formats.period import besk_orders, codec
from formats.period.besk_orders import Order

__all__ = ["Order", "build", "parse"]
_codec = codec.Codec("besk_order", Order, besk_orders.parse, besk_orders.build)
parse, build = _codec.parse, _codec.build
