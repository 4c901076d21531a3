"""The operator's work at the emulated BESK during a barotropic forecast."""

import numpy as np
from attrs import frozen

from emulator.besk.constants import Constants, forecast_leads
from emulator.besk.machine.computer import END_OF_TAPE, STOP, CheckPrint, Machine, never_stopped
from emulator.besk.machine.controller import SLICE, Controller
from emulator.besk.machine.forecast_program import (
    FORECAST_STOPS,
    STEP,
    SWEEP,
    forecast_given_names,
    forecast_program,
)
from emulator.besk.machine.hardware import MachineError
from emulator.besk.machine.machine_program import MachineProgram
from emulator.besk.machine.program import new_machine
from emulator.besk.method.barotropic import shorter_step_advice, time_elapsed
from emulator.besk.running.given_charts import HeightChart
from emulator.besk.running.machine_output import Clock, forecast_clock, punched_charts
from emulator.besk.running.machine_tapes import chart_rows
from emulator.core.progress import track
from formats.arrays import Floats
from formats.errors import InputError, option

# Enough for our program to give up a relaxation by itself, in both halves of the first step.
_MOST_ORDERS_A_STEP = 12_000_000
# An endless loop may fill the memory long before it reaches the limit on orders.
_MOST_ROWS_A_CHART, _MOST_CHECK_PRINTS_A_STEP = 100_000, 10_000


@frozen(eq=False, kw_only=True, repr=False)
class MachineForecast:
    """What went into the machine, and what came out. The counts are of the forecast alone."""

    program: MachineProgram
    start_tape: bytes  # empty if the start was on the drum
    tapes: dict[int, bytes]  # as punched, by hour
    heights_m: Floats  # the chart on each of those
    clock: Clock
    orders: int
    steps: int
    sweeps: int
    store_words: int
    drum_channels: int


class ForecastSession:
    """A forecast on the machine, which its operator moves on by slices.

    Call `advance` until there is a `run`; an InputError ends the session. With no `program`, it
    runs ours. Given the `machine` that has just analysed `start`, it takes that from the drum.
    """

    def __init__(
        self,
        program: MachineProgram | None,
        hours: int,
        constants: Constants,
        *,
        start: HeightChart,
        machine: Machine | None = None,
    ) -> None:
        if program:
            given = forecast_given_names(start.area, constants, hours)
            program.check(given, constants.changed_values())
        self.program = program or forecast_program(start.area, constants, hours)
        self.start, self.leads = start, forecast_leads(hours)
        self.step_minutes = constants.step_minutes
        self.steps = hours * 60 // constants.step_minutes
        self.steps_taken = 0
        self.run: MachineForecast | None = None

        on_drum = machine is not None
        entry = self.program.address(
            "from_analysis" if on_drum else "from_tape", "where it must start"
        )
        self._start_tape = b"" if on_drum else chart_rows(start)
        machine = machine or new_machine(constants)
        self._orders_before, self._us_before = machine.orders, machine.microseconds
        machine.check_prints, machine.channels_written = [], set()
        machine.punched, machine.punching = bytearray(), True
        self.controller = Controller.load(self.program.assembly, machine, dict(FORECAST_STOPS))
        if on_drum:
            self.controller.write(self.controller.labels["simulated"], int(start.simulated))
        self.machine.attach(self._start_tape)
        self.controller.jump(entry)
        self._orders_at_step = machine.orders

    @property
    def machine(self) -> Machine:
        return self.controller.machine

    def advance(self, most_orders: int = SLICE) -> str | None:
        """Obey a slice of orders, and return why the machine waits, as its controller does."""
        if self.run:
            return STOP
        marks_before = len(self.machine.check_prints)
        try:
            why = self.controller.advance(most_orders)
            self._count_steps(self.machine.check_prints[marks_before:])
            if why == STOP:
                self._at_stop()
            elif why == END_OF_TAPE:
                raise MachineError(f"BESK read past the end of its tape, at {self.machine.kr:03X}")
            else:
                self._check_not_endless()
        except MachineError as error:
            whose = "" if self.program.is_ours else option("program")
            raise InputError(error.cause, file=whose, advice=error.advice) from None
        return why

    def finish(self) -> MachineForecast:
        """Run the forecast to its end, with a progress bar."""
        for step in track(range(1, self.steps + 1), "steps"):
            while self.run is None and self.steps_taken < step:
                self.advance(10 * SLICE)
        while self.run is None:
            self.advance()
        return self.run

    def _count_steps(self, new_marks: list[CheckPrint]) -> None:
        steps = sum(mark.ar == STEP for mark in new_marks)
        if steps and self.steps_taken < self.steps:  # a loop gains nothing by marking more
            self._orders_at_step = self.machine.orders
        self.steps_taken += steps

    def _check_not_endless(self) -> None:
        machine = self.machine
        if (orders := machine.orders - self._orders_at_step) >= _MOST_ORDERS_A_STEP:
            if self.steps_taken:
                raise MachineError(f"BESK has not stopped after {orders:,} orders in one time step")
            raise MachineError(
                f"BESK was halted, since it marked no time step in its first {orders:,} orders",
                advice="end each step with load.print #step_mark, or look for an endless loop",
            )
        too_many_marks = len(machine.check_prints) > _MOST_CHECK_PRINTS_A_STEP * (self.steps + 1)
        if too_many_marks or len(machine.punched) > _MOST_ROWS_A_CHART * len(self.leads):
            raise never_stopped(machine.orders - self._orders_before)

    def _at_stop(self) -> None:
        stop = self.controller.stop
        if stop is None:
            raise MachineError(
                f"BESK stopped at {self.machine.last_address:03X}, which is not labelled finished"
            )
        if stop != "finished":
            # The step that became unstable counts, as it does in the Python forecast.
            steps = self.steps_taken + 1 if stop == "unstable" else self.steps_taken
            elapsed = time_elapsed(steps * self.step_minutes)
            raise MachineError(
                f"BESK stopped after {elapsed}: {FORECAST_STOPS[stop]}",
                advice=shorter_step_advice(self.step_minutes) if stop == "unstable" else "",
            )
        self.run = self._finished()

    def _finished(self) -> MachineForecast:
        machine = self.machine
        machine.punching = False
        charts = punched_charts(bytes(machine.punched), self.start, len(self.leads))
        return MachineForecast(
            program=self.program,
            start_tape=self._start_tape,
            tapes=dict(zip(self.leads, (tape for tape, _ in charts), strict=True)),
            heights_m=np.array([height_m for _, height_m in charts]),
            clock=forecast_clock(machine, self._us_before),
            orders=machine.orders - self._orders_before,
            steps=self.steps,
            sweeps=sum(mark.ar == SWEEP for mark in machine.check_prints),
            store_words=self.program.store_words,
            drum_channels=len(machine.channels_written),
        )
