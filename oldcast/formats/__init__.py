"""Every period record as a codec, with `parse(bytes)` and `build(record)`.

    >>> from oldcast.formats import besk_order
    >>> order = besk_order.parse(bytes.fromhex("010270"))
    >>> hex(order.address), order.clears, besk_order.build(order).hex()
    ('0x102', True, '010270')

The manual's page on Python lists each codec's records.
"""

from formats import codecs as _codecs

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

airways = _codecs.Airways("airways", _codecs.Airways.Collective)
besk_machine_tape = _codecs.BeskMachineTape(
    "besk_machine_tape", _codecs.BeskMachineTape.MachineTape
)
besk_order = _codecs.BeskOrder("besk_order", _codecs.BeskOrder.Order)
besk_program = _codecs.BeskProgram("besk_program", _codecs.BeskProgram.Program)
besk_rows = _codecs.BeskRows("besk_rows", tuple)
besk_tape = _codecs.BeskTape("besk_tape", _codecs.BeskTape.Tape)
daily_weather = _codecs.DailyWeather("daily_weather", _codecs.DailyWeather.DailyWeather)
data_bank = _codecs.DataBank("data_bank", _codecs.DataBank.DataBank)
dates_message = _codecs.DatesMessage("dates_message", _codecs.DatesMessage.DatesMessage)
packed_field = _codecs.PackedField("packed_field", _codecs.PackedField.Field)
sam_bulletin = _codecs.SamBulletin("sam_bulletin", _codecs.SamBulletin.Bulletin)
teletype_tape = _codecs.TeletypeTape("teletype_tape", _codecs.TeletypeTape.Message)
