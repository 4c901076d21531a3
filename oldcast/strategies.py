"""Hypothesis strategies for every period record, and for input on which the programs run.

A pair among the arguments is the least and the most. The manual's page on Python says which codec
or program takes what each draws.
"""

from emulator.tools.strategies.bank import data_banks, packed_fields
from emulator.tools.strategies.besk import (
    besk_machine_tapes,
    besk_orders,
    besk_programs,
    besk_rows,
    besk_tapes,
)
from emulator.tools.strategies.damage import damaged, misread
from emulator.tools.strategies.inputs import archives, daily_records, soundings, surface_reports
from emulator.tools.strategies.messages import (
    airways_collectives,
    daily_weather_messages,
    dates_messages,
    sam_bulletins,
    teletype_tapes,
)

__all__ = [
    "airways_collectives",
    "archives",
    "besk_machine_tapes",
    "besk_orders",
    "besk_programs",
    "besk_rows",
    "besk_tapes",
    "daily_records",
    "daily_weather_messages",
    "damaged",
    "data_banks",
    "dates_messages",
    "misread",
    "packed_fields",
    "sam_bulletins",
    "soundings",
    "surface_reports",
    "teletype_tapes",
]
