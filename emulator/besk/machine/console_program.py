"""The program that the console loads: from source or from a tape, with its labels if known."""

from attrs import evolve

from emulator.besk.constants import GRIDS, Constants
from emulator.besk.machine.assembler import Assembly, assemble
from emulator.besk.machine.forecast_program import FORECAST_STOPS
from emulator.besk.machine.program import analysis_program, stop_meanings
from emulator.besk.machine.sources import read_sources, source_files
from formats.errors import InputError
from formats.files import File
from formats.period import besk_machine_tapes, besk_program
from formats.period.rows import whole_record


def open_program(file: File) -> Assembly:
    content = b"" if file.is_folder else whole_record(file)
    if not (kind := besk_machine_tapes.kind_of(content)):
        return assemble(read_sources(source_files(file.path)))
    if kind != "program":
        advice = "use attach to put it in the reader"
        raise InputError("holds figures, not a program", file=file, advice=advice)
    program = besk_program.parse(content, str(file))
    # A tape has no labels. If its blocks lie as the analysis's do, it has the analysis's labels.
    ours = analysis_program(next(iter(GRIDS)), Constants(), passes=1)
    if _layout(program) == _layout(ours.program):
        return evolve(ours, program=program)
    return Assembly(program, {}, {}, {})


def _layout(program: besk_program.Program) -> list[tuple[int, int, int | None]]:
    return [(block.address, len(block.words), block.channel) for block in program.blocks]


def known_stops(assembly: Assembly) -> dict[str, str]:
    """Return what the stops mean, if the program is an analysis or a forecast, however edited."""
    if "data_label" in assembly.symbols:
        return stop_meanings(assembly)
    return dict(FORECAST_STOPS) if "forecast_label" in assembly.symbols else {}
