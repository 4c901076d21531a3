"""The emulated BESK's own tapes in plain words. A program's is disassembled."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from attrs import frozen

from emulator.besk.machine.mnemonics import disassemble
from emulator.runs.decoding import Codec, Decoded, metres_a_second, whole_record
from formats.files import File
from formats.period import besk_machine_tapes, besk_program
from formats.period.besk_machine_tapes import NO_WIND, VERSION, MachineTape

_FORMAT = "besk_machine_tape"


@frozen(repr=False)
class Disassembled(Decoded):
    """Its printout is source, which `besk console` can load."""

    def lines(self) -> Iterator[str]:
        yield f"; {self.title}"
        yield from (record["line"] for record in self.records)


def _report(record: Sequence[int]) -> Mapping[str, Any]:
    number, x, y, height, direction, speed = record
    if not height:
        return {"number": number, "removed": True}
    has_wind = direction != NO_WIND
    return {
        "number": number,
        "x": x / 1e8,
        "y": y / 1e8,
        "height_m": height / 10,
        "wind_on_grid_from_deg": direction / 100 if has_wind else None,
        "wind_speed_ms": metres_a_second(speed / 100) if has_wind else None,
    }


def _records(tape: MachineTape) -> Iterator[Mapping[str, Any]]:
    if tape.kind in ("data", "corrections"):
        yield from map(_report, tape.records)
        return
    units = {"height_m": 10}
    if tape.kind == "normals":
        units |= {"forecast_weight": 10_000, "normal_weight": 10_000}
    for i, line in enumerate(tape.records):
        for j in range(len(line) // len(units)):
            figures = zip(units.items(), line[j * len(units) :], strict=False)
            yield {"point": f"{i},{j}"} | {name: value / unit for (name, unit), value in figures}


def decode(file: File, _code: str | None) -> Decoded:
    rows = whole_record(file)
    if besk_machine_tapes.kind_of(rows) == "program":
        lines = disassemble(besk_program.parse(rows, str(file)))
        about: dict[str, Any] = {"kind": "program", "version": VERSION}
        source = [{"line": line} for line in lines]
        return Disassembled(_FORMAT, "A program for the emulated BESK", about, source)
    tape = besk_machine_tapes.parse(rows, str(file))
    about = {"kind": tape.kind, "area": tape.area, "simulated": tape.simulated, "version": VERSION}
    return Decoded(_FORMAT, "A tape for the emulated BESK", about, list(map(dict, _records(tape))))


CODEC = Codec(_FORMAT, lambda head: besk_machine_tapes.kind_of(head) is not None, decode)
