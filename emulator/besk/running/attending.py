"""The operator's work at the emulated BESK: mounting the tapes, and answering its stops."""

import copy
from collections.abc import Callable, Sequence
from typing import Self, TypeAlias

from attrs import evolve, frozen

from emulator.besk.machine.computer import END_OF_TAPE, MOST_ORDERS, STOP, Machine, never_stopped
from emulator.besk.machine.controller import SLICE, Controller
from emulator.besk.machine.hardware import ONE, MachineError
from emulator.besk.machine.machine_program import MachineProgram
from emulator.besk.machine.program import given_names, new_machine, our_program, stop_meanings
from emulator.besk.method.parts import Code
from emulator.besk.method.preliminary import Normals
from emulator.besk.method.tolerances import Flag
from emulator.besk.running.data_tape import DataTape
from emulator.besk.running.flagged_report import FlaggedReport
from emulator.besk.running.given_charts import HeightChart
from emulator.besk.running.machine_output import Clock, Typescript, analysis_clock, check_heights
from emulator.besk.running.machine_tapes import (
    InputTapes,
    SplicedTapes,
    correction_rows,
    input_tapes,
)
from formats.arrays import Floats
from formats.errors import InputError, counted, option
from formats.modern.soundings.corrections import typed_correction
from formats.period.besk_orders import ROWS

# Given a flag, it returns None to keep the report, or a change such as "remove" or "5400".
Operator: TypeAlias = Callable[[FlaggedReport], str | None]
KEEP = "keep"
_NOT_FOR_THE_MACHINE = ("height_scale_m", "weight_scale", "wind_station_s", "height_station_s")
# An endless loop may fill the memory long before it reaches the limit on orders.
_MOST_CHARACTERS, _MOST_CHECK_PRINTS = 100_000, 1_000_000


@frozen(eq=False, kw_only=True, repr=False)
class MachineRun:
    """What went into the machine, and what came out."""

    computer: Machine  # with the analysis still on its drum
    program: MachineProgram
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


def answer_of(change: str | None) -> str:
    """Return an operator's answer in lower case. No answer means "keep"."""
    return str(change or KEEP).strip().lower()


def needed_answers(answers: Sequence[str]) -> list[str]:
    """Return the answers without any "keep" at their end, which is the default anyway."""
    needed = list(answers)
    while needed[-1:] == [KEEP]:
        needed.pop()
    return needed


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


class AnalysisSession:
    """An analysis on the machine, which its operator moves on by slices.

    Call `advance` until there is a `run`. Whenever there is a `flag`, the machine waits for
    `answer`. An InputError from `advance` ends the session; one from `answer` changes nothing.
    """

    def __init__(
        self,
        code: Code,
        data: DataTape,
        forecast: HeightChart | None,
        normals: Normals,
        program: MachineProgram | None = None,
    ) -> None:
        area, constants = data.label.area, code.constants
        if program:
            program.check(given_names(area, constants, code.passes), constants.changed_values())
        self.program = program or our_program(area, constants, code.passes, bool(data.late))
        self.code, self.data, self.tapes = code, data, input_tapes(data, forecast, normals)
        if forecast and forecast.rows:
            self.tapes = evolve(self.tapes, forecast=forecast.rows)
        self.flag: FlaggedReport | None = None
        # Those since the analysis last started again, by their pass and their question.
        self.flagged: dict[tuple[int, object], Flag] = {}
        self.answers: dict[tuple[str, str, str], str] = {}
        self.run: MachineRun | None = None
        self._typescript = Typescript(data)
        self._late: tuple[bytes, int] | None = None  # tapes yet to be mounted, and where to start
        if isinstance(self.tapes, SplicedTapes):
            start = self.program.address("late", f"where it must restart for {option('late')}")
            self._late = self.tapes.after_part_2(code.passes), start
        machine = new_machine(constants)
        assembly, tape = self.program.assembly, self.tapes.in_order(code.passes)
        self.controller = Controller.load(assembly, machine, stop_meanings(assembly), tape)
        self._orders_at_stop = self._typed_at_stop = 0

    @property
    def machine(self) -> Machine:
        return self.controller.machine

    @property
    def asked(self) -> set[str]:
        """The stations whose flags have been answered."""
        return {station for station, _, _ in self.answers}

    def copy(self) -> Self:
        """Return a session on a machine of its own. That is far quicker than loading another."""
        twin = copy.copy(self)
        twin.controller = copy.copy(self.controller)
        twin.controller.machine = copy.deepcopy(self.machine)
        twin.flagged, twin.answers = dict(self.flagged), dict(self.answers)
        return twin

    def advance(self, most_orders: int = SLICE) -> str | None:
        """Obey a slice of orders, and return why the machine waits, as its controller does."""
        if self.flag or self.run:
            return STOP
        try:
            why = self.controller.advance(most_orders)
            if why == STOP:
                self._at_stop()
            elif why == END_OF_TAPE:
                self._mount_late_reports()
            else:
                self._check_not_endless()
                return why
        except MachineError as error:
            whose = self.data.name if self.program.is_ours else option("program")
            raise InputError(error.cause, file=whose) from None
        return STOP if self.flag or self.run else None

    def answer(self, change: str | None) -> None:
        """Keep the flagged report, or make a change such as "remove" or "5400"."""
        if self.flag is None:
            raise InputError("no flag waits for an answer")
        answer = answer_of(change)
        if answer != KEEP:
            self._correct(self.flag, answer)
        self.answers[self.flag.question], self.flag = answer, None

    def _correct(self, flag: FlaggedReport, answer: str) -> None:
        correction = typed_correction(f"{flag.station}={answer}")
        data = evolve(self.data, corrections=[*self.data.corrections, correction])
        tapes = evolve(self.tapes, corrections=correction_rows(data))
        if correction.removes and flag.is_unused:
            self.machine.ar = ONE  # it need only be passed over
        else:
            again = self.program.address("again", "where it must restart after a correction")
            self.controller.jump(again)
            self.machine.attach(tapes.after_the_densities(self.code.passes))
            self.flagged = {}
        self.data, self.tapes, self._typescript = data, tapes, Typescript(data)

    def _mount_late_reports(self) -> None:
        if self._late is None:
            raise MachineError(f"BESK read past the end of its tapes, at {self.machine.kr:03X}")
        (tape, start), self._late = self._late, None
        self.machine.attach(tape)
        self.controller.jump(start)

    def _check_not_endless(self) -> None:
        orders = self.machine.orders - self._orders_at_stop
        if (
            orders >= 2 * MOST_ORDERS * self.code.passes
            or len(self.machine.paper) - self._typed_at_stop > _MOST_CHARACTERS
            or len(self.machine.check_prints) > _MOST_CHECK_PRINTS
        ):
            raise never_stopped(orders)

    def _at_stop(self) -> None:
        machine, stop = self.machine, self.controller.stop
        typed = machine.paper[self._typed_at_stop :].decode()
        self._orders_at_stop, self._typed_at_stop = machine.orders, len(machine.paper)
        if stop == "flagged":
            self._note(self._typescript.flag(typed))
        elif stop == "finished":
            self.run = self._finished(self._typescript.chart_m(typed))
        elif stop:
            raise MachineError(f"BESK stopped: {self.controller.stops[stop]}")
        else:
            raise MachineError(
                f"BESK stopped at {machine.last_address:03X}, which is labelled neither flagged "
                "nor finished"
            )

    def _note(self, flag: Flag) -> None:
        if flag.in_pass > self.code.passes:
            raise MachineError(
                f"BESK typed a flag of pass {flag.in_pass}, but the run has {self.code.passes}"
            )
        if (flag.in_pass, flag.question) in self.flagged:
            raise MachineError(
                f"BESK flagged the {flag.element} of {flag.station} twice in part {flag.part}"
            )
        self.flagged[flag.in_pass, flag.question] = flag
        if flag.question not in self.answers:
            self.flag = FlaggedReport.of(flag, self.data, on_machine=True)

    def _finished(self, height_m: Floats) -> MachineRun:
        machine = self.machine
        left = machine.tape[machine.rows_read :] + (self._late[0] if self._late else b"")
        if unread := sum(ROWS[holes].is_digit for holes in left):
            raise MachineError(f"BESK finished with {counted(unread, 'digit')} of its tapes unread")
        if not self.program.is_ours:
            check_heights(height_m, "typed")
        return MachineRun(
            computer=machine,
            program=self.program,
            tapes=self.tapes,
            typed=machine.typed,
            typed_us=list(machine.typed_us),  # since a forecast may follow
            height_m=height_m,
            flagged=list(self.flagged.values()),
            data=self.data,
            answers=tuple(self.answers.values()),
            clock=analysis_clock(machine),
            orders=machine.orders,
            store_words=self.program.store_words,
            drum_channels=len(machine.channels_written),
        )


def attend(session: AnalysisSession, operator: Operator | None) -> MachineRun:
    """Run the analysis to its end. With no operator, START is pressed at every flag."""
    while session.run is None:
        session.advance()
        if session.flag:
            session.answer(operator(session.flag) if operator else None)
    return session.run


def answering(answers: Sequence[str]) -> Operator:
    """Return an operator who gives these answers in turn, and then keeps every report."""
    remaining = iter(answers)
    return lambda _flag: next(remaining, None)
