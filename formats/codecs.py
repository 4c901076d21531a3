"""Each period record as a public codec, over the layout that the programs themselves use."""

from attrs import asdict

from formats.errors import InputError, invocation, option
from formats.lineage import Lineage
from formats.modern.surface import airways_text
from formats.period import (
    airways,
    bank_records,
    baudot,
    besk_machine_tapes,
    besk_orders,
    besk_program,
    besk_reading,
    besk_tape,
    daily_weather,
    dates_message,
    packed_field,
    sam_bulletin,
)
from formats.period.codec import Codec


class SamBulletin(Codec[sam_bulletin.Bulletin]):
    """SAM's bulletin, as text."""

    Bulletin = sam_bulletin.Bulletin
    Row = sam_bulletin.Row
    Period = sam_bulletin.Period
    _parse = staticmethod(sam_bulletin.parse)

    def _build(self, record: sam_bulletin.Bulletin) -> bytes:
        return sam_bulletin.build(record)


class Airways(Codec[airways.Collective]):
    """Airways reports under one heading, or under none."""

    Collective = airways.Collective
    Report = airways.Report
    Layer = airways.Layer
    Wind = airways.Wind
    _parse = staticmethod(airways_text.parse_collective)

    def _build(self, record: airways.Collective) -> bytes:
        return airways.build_collective(record)


class DatesMessage(Codec[dates_message.DatesMessage]):
    """FNWC's Analog Dates Message."""

    DatesMessage = dates_message.DatesMessage
    DateRow = dates_message.DateRow
    _parse = staticmethod(dates_message.parse)

    def _build(self, record: dates_message.DatesMessage) -> bytes:
        return dates_message.build(record)


class DailyWeather(Codec[daily_weather.DailyWeather]):
    """FNWC's forecast of daily weather."""

    DailyWeather = daily_weather.DailyWeather
    Day = daily_weather.Day
    _parse = staticmethod(daily_weather.parse)

    def _build(self, record: daily_weather.DailyWeather) -> bytes:
        return daily_weather.build(record)


class TeletypeTape(Codec[baudot.Message]):
    """One message in the five-unit code."""

    Message = baudot.Message

    def parse(self, data: bytes, code: str | None = None) -> baudot.Message:
        """Return the message. `code` is needed only where the tape's signs do not show it."""
        return self._parse(self._as_bytes(data), self._name, code)

    def _parse(self, data: bytes, name: str, code: str | None = None) -> baudot.Message:
        baudot.check_tape(data, name)
        code = self._known(baudot.evident_code(data, name) if code is None else code)
        return baudot.Message(baudot.parse(data, name, code), code)

    def _build(self, record: baudot.Message) -> bytes:
        return baudot.build(record.text, self._known(record.code))

    def _read_back(self, data: bytes, record: baudot.Message) -> baudot.Message:
        return baudot.Message(baudot.parse(data, code=record.code), record.code)

    def _known(self, code: str) -> str:
        if code not in baudot.CODES:
            codes = ", ".join(baudot.CODES)
            raise InputError(f"{self._name}: {option('code', code)} is not one of {codes}")
        return code


class BeskTape(Codec[besk_tape.Tape]):
    """One of a BESK run's tapes: data, corrections, forecast, normals or result."""

    Tape = besk_tape.Tape
    Label = besk_tape.Label
    Report = besk_tape.Report
    Correction = besk_tape.Correction
    Lineage = Lineage

    def _parse(self, data: bytes, name: str) -> besk_tape.Tape:
        (tape, rows), *others = besk_reading.read_tapes(data, name)
        if others:
            raise InputError(
                f"{name}: row {len(rows) + 1}: a second tape begins; {invocation('decode')} "
                "reads them all"
            )
        return tape

    def _build(self, record: besk_tape.Tape) -> bytes:
        return besk_tape.punch(record)


class BeskMachineTape(Codec[besk_machine_tapes.MachineTape]):
    """A decimal tape of input for the emulated BESK."""

    MachineTape = besk_machine_tapes.MachineTape

    def _parse(self, data: bytes, name: str) -> besk_machine_tapes.MachineTape:
        baudot.check_rows(data, name)
        return besk_machine_tapes.parse(data, name)

    def _build(self, record: besk_machine_tapes.MachineTape) -> bytes:
        return besk_machine_tapes.build(record)


class BeskProgram(Codec[besk_program.Program]):
    """A program's tape for the emulated BESK."""

    Program = besk_program.Program
    Block = besk_program.Block

    def _parse(self, data: bytes, name: str) -> besk_program.Program:
        baudot.check_rows(data, name)
        return besk_program.parse(data, name)

    def _build(self, record: besk_program.Program) -> bytes:
        return besk_program.build(record)


class BeskOrder(Codec[besk_orders.Order]):
    """One order: its twenty bits, in three bytes of which the first is the highest."""

    Order = besk_orders.Order

    def _parse(self, data: bytes, name: str) -> besk_orders.Order:
        if len(data) != besk_orders.ORDER.sizeof():
            raise InputError(f"{name}: an order is 3 bytes, not {len(data)}")
        if int.from_bytes(data) > besk_orders.RIGHT_HALF:
            raise InputError(f"{name}: byte 1: {data.hex()} is more than an order's 20 bits")
        return besk_orders.parse_order(int.from_bytes(data))

    def _build(self, record: besk_orders.Order) -> bytes:
        return bytes(besk_orders.ORDER.build(asdict(record)))


class BeskRows(Codec[tuple[besk_orders.Row, ...]]):
    """Any length of BESK's tape in its own five-unit code, as a tuple of digits and signs."""

    Row = besk_orders.Row

    def _parse(self, data: bytes, name: str) -> tuple[besk_orders.Row, ...]:
        baudot.check_rows(data, name)
        return tuple(besk_orders.ROWS[holes] for holes in data)

    def _build(self, record: tuple[besk_orders.Row, ...]) -> bytes:
        return b"".join(besk_orders.ROW.build(asdict(row)) for row in record)


class PackedField(Codec[packed_field.Field]):
    """One 63 by 63 field in FNWC's 60-bit words."""

    Field = packed_field.Field
    Label = packed_field.Label
    _parse = staticmethod(bank_records.parse_field)

    def _build(self, record: packed_field.Field) -> bytes:
        return packed_field.build_field(record)


class DataBank(Codec[bank_records.DataBank]):
    """A whole data bank, in memory."""

    DataBank = bank_records.DataBank
    Entry = bank_records.Entry
    _parse = staticmethod(bank_records.parse)

    def _build(self, record: bank_records.DataBank) -> bytes:
        return bank_records.build(record)
