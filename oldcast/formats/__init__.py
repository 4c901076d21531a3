"""Every period record as a module, with `parse(bytes)` and `build(record)`.

    >>> from oldcast.formats import besk_order
    >>> order = besk_order.parse(bytes.fromhex("010270"))
    >>> hex(order.address), order.clears, besk_order.build(order).hex()
    ('0x102', True, '010270')

The manual's page on Python lists each codec's records.
"""

from oldcast.formats import (
    airways,
    besk_machine_tape,
    besk_order,
    besk_program,
    besk_rows,
    besk_tape,
    daily_weather,
    data_bank,
    dates_message,
    packed_field,
    sam_bulletin,
    teletype_tape,
)

__all__ = [
    "airways",
    "besk_machine_tape",
    "besk_order",
    "besk_program",
    "besk_rows",
    "besk_tape",
    "daily_weather",
    "data_bank",
    "dates_message",
    "packed_field",
    "sam_bulletin",
    "teletype_tape",
]
