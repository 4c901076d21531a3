"""The operator's work at the emulated BESK: mounting the tapes, and answering its stops."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

from attrs import evolve, frozen

from emulator.besk.machine.computer import END_OF_TAPE, MOST_ORDERS, STOP, Machine
from emulator.besk.machine.hardware import ONE, MachineError
from emulator.besk.machine.program import analysis_program, stop_meaning, store_words
from emulator.besk.method.parts import Code
from emulator.besk.method.preliminary import Normals
from emulator.besk.method.tolerances import Flag
from emulator.besk.running.data_tape import DataTape
from emulator.besk.running.flagged_report import FlaggedReport
from emulator.besk.running.given_charts import HeightChart
from emulator.besk.running.machine_output import Clock, Typescript, read_clock
from emulator.besk.running.machine_tapes import (
    InputTapes,
    SplicedTapes,
    correction_rows,
    input_tapes,
)
from formats.arrays import Floats
from formats.errors import InputError, option
from formats.modern.soundings.corrections import typed_correction
from formats.period import besk_program

# Given a flag, it returns None to keep the report, or a change such as "remove" or "5400".
Operator: TypeAlias = Callable[[FlaggedReport], str | None]
KEEP = "keep"
_NOT_FOR_THE_MACHINE = ("height_scale_m", "weight_scale", "wind_station_s", "height_station_s")


@frozen(eq=False, kw_only=True, repr=False)
class MachineRun:
    """What went into the machine, and what came out."""

    program_tape: bytes
    listing: dict[str, list[str]]  # by source file
    tapes: InputTapes
    typed: str
    typed_us: list[int]  # the clock at each character
    height_m: Floats
    flagged: list[Flag]  # since the analysis last started again
    data: DataTape  # with the operator's corrections
    answers: tuple[str, ...]
    clock: Clock
    orders: int
    store_words: int
    drum_channels: int


def check_machine(code: Code, **options: bool) -> None:
    """If the machine is to run, refuse what its order code cannot do, and any of these options."""
    if not code.on_machine:
        return
    refused = [option("arithmetic", "float")] if code.arithmetic == "float" else []
    refused += [option(name) for name, is_given in options.items() if is_given]
    if refused:
        raise InputError(f"{refused[0]} cannot be used with {option('machine')}")
    for entry in code.constants.changed():
        if entry.name in _NOT_FOR_THE_MACHINE:
            raise InputError(
                f"{entry.name} cannot be set with {option('machine')}, whose program has its own "
                "scaling and is timed by its clock"
            )


def attend(
    code: Code,
    data: DataTape,
    forecast: HeightChart | None,
    normals: Normals,
    operator: Operator | None,
) -> MachineRun:
    """Run parts I to VIII on the machine. With no operator, START is pressed at every flag."""
    assembly = analysis_program(data.label.area, code.constants, code.passes, bool(data.late))
    program_tape = besk_program.build(assembly.program)
    tapes, typescript = input_tapes(data, forecast, normals), Typescript.of(data)
    machine = Machine(checking=True)
    machine.start_from_tape(program_tape + tapes.in_order(code.passes))
    late_tapes = tapes.after_part_2(code.passes) if isinstance(tapes, SplicedTapes) else b""
    flagged: list[Flag] = []
    answers: dict[tuple[str, str, str], str] = {}
    while True:
        try:
            why = machine.run(2 * MOST_ORDERS * code.passes)
        except MachineError as error:
            raise InputError(error.cause, file=data.name) from None
        if why == END_OF_TAPE and late_tapes:  # the densities are counted
            machine.attach(late_tapes)
            machine.kr, late_tapes = assembly.address("late"), b""
            continue
        if why == STOP and machine.last_address == assembly.address("finished"):
            break
        if why != STOP or machine.last_address != assembly.address("flagged"):
            meaning = stop_meaning(assembly, machine.last_address) if why == STOP else why
            raise InputError(f"BESK stopped: {meaning}", file=data.name)
        flag = typescript.last_flag(machine.typed)
        flagged.append(flag)
        if operator is None or flag.question in answers:
            continue
        asked = FlaggedReport.of(flag, data, on_machine=True)
        answers[flag.question] = answer = str(operator(asked) or KEEP).lower()
        if answer == KEEP:
            continue
        correction = typed_correction(f"{flag.station}={answer}")
        data = evolve(data, corrections=[*data.corrections, correction])
        tapes = evolve(tapes, corrections=correction_rows(data))
        if correction.removes and asked.is_unused:
            machine.ar = ONE  # the report has not been used yet, so it need only be passed over
        else:
            flagged = []
            machine.attach(tapes.after_the_densities(code.passes))
            machine.kr = assembly.address("again")
    return MachineRun(
        program_tape=program_tape,
        listing=dict(assembly.listing),
        tapes=tapes,
        typed=machine.typed,
        typed_us=machine.typed_us,
        height_m=typescript.chart_m(machine.typed),
        flagged=flagged,
        data=data,
        answers=tuple(answers.values()),
        clock=read_clock(machine),
        orders=machine.orders,
        store_words=store_words(assembly),
        drum_channels=len(machine.channels_written),
    )


def answering(answers: Sequence[str]) -> Operator:
    """Return an operator who gives these answers in turn, and then keeps every report."""
    remaining = iter(answers)
    return lambda _flag: next(remaining, None)
