"""The machine behind the panel: an analysis and then a forecast, worked by keys and switches."""

from concurrent.futures import Future
from pathlib import Path
from typing import Any

from emulator.besk.constants import GRIDS
from emulator.besk.machine.forecast_program import forecast_program
from emulator.besk.machine.hardware import ONE
from emulator.besk.panel import story, watching
from emulator.besk.panel.desk import HAND_KEYS, Desk
from emulator.besk.panel.job import Job
from emulator.besk.panel.switches import ANALYSIS_SPEED, FORECAST_SPEED, POSITIONS, Switches
from emulator.besk.panel.watching import ChartState, Session
from emulator.besk.running.analysing import machine_analysis
from emulator.besk.running.attending import KEEP, AnalysisSession, MachineRun, answer_of
from emulator.besk.running.flagged_report import FlaggedReport
from emulator.besk.running.forecast_session import ForecastSession
from emulator.besk.running.given_charts import HeightChart
from emulator.core.calendar import iso
from formats.arrays import Floats
from formats.errors import InputError, shown

_SLICE = 2_000  # orders
_SHORTEST_WAIT_S = 0.01  # so that a slow machine is not woken for every order
_SAVING_WAIT_S = 0.1
_KEPT_WHEN_WRECKED = 10_000  # of each kind of output, which a stray loop may make for ever
_BY_HAND = "The machine was changed by hand, so its chart can no longer be trusted"


class Panel:
    """Call `advance` for as long as it asks, and again after each `press`.

    A run that is wrecked gives no more charts and is not saved, but its machine obeys the keys.
    """

    def __init__(self, job: Job) -> None:
        self.job = job
        self._loaded = AnalysisSession(job.code, job.tape, job.guess, job.normals, job.program)
        # Assembled now, so that no visitor waits for it.
        forecast_program(job.tape.label.area, job.code.constants, job.hours)
        self._stations = watching.stations_on(job.tape)
        self.running: bool = False
        self._chart_number = 0
        self._last_chart: object = None
        self._saving: Future[Path] | None = None
        self._reset()

    def press(self, key: str, value: object = None) -> None:
        """Press a key or turn a switch. Raise an InputError if that cannot be done now."""
        if key in POSITIONS:
            self._switches.turn(key, value)
            self._switches.apply(self._session.controller)
            self.running &= value != "step"
        elif key in HAND_KEYS:
            self._by_hand(key, value)
        elif key in ("start", "step"):
            self._start(one_order=key == "step")
        elif key == "stop":
            self.running = False
        elif key == "answer":
            self._answer_key(value)
        elif key == "reset":
            self._reset()
        elif key == "start_from_tape":
            self._load()
            self._start(one_order=False)
        else:
            raise InputError(f"the panel has no key called {shown(key)}")

    def advance(self) -> float | None:
        """Obey a slice of orders. Return the seconds until more are due, or None if it waits."""
        if self.running:
            self._obey(_SLICE)
        if self._saving and self._saving.done():
            self.story.append(story.saved(self._saving))
            self._saving = None
        if not self.running:
            return _SAVING_WAIT_S if self._saving else None
        wait_s = self._session.controller.wait_s
        # A machine that never rests would starve the thread that is saving.
        return max(wait_s, _SHORTEST_WAIT_S) if wait_s or self._saving else 0.0

    @property
    def phase(self) -> str:
        if self.failure:
            return "failed"
        if self.forecast:
            return "finished" if self.forecast.run else "forecast"
        has_begun = self.running or self.analysis.machine.orders > self._loaded.machine.orders
        return "analysis" if has_begun else "ready"

    def state(self) -> dict[str, Any]:
        """Return all that the page shows but the chart, as plain JSON."""
        session, machine = self._session, self._session.machine
        return {
            "phase": self.phase,
            "running": self.running,
            **self._switches.positions,
            "title": f"The 500 mb chart of {self._time_text}",
            "notices": story.notices(self.job),
            "lamps": self._desk.lamps(),
            "clock_s": machine.seconds,
            "orders": machine.orders,
            "part": watching.part(session),
            "source": watching.source(session),
            "tape": watching.tape(session, self._stations),
            "typed": watching.typed(session),
            "check_prints": [f"{word:010X}" for word in self._switches.check_prints(machine)],
            "forecast_hours": self._forecast_hours,
            "flag": self._flag_words,
            "story": list(self.story),
            "failure": self.failure,
            "chart": self._count_charts(),
        }

    def picture(self) -> ChartState:
        """Return the chart that is on the drum at this moment, with the stations."""
        grid = GRIDS[self.job.tape.label.area]
        if self.failure:
            return ChartState(grid, None, self._stations, "No chart")
        title = f"Analysis for {self._time_text}"
        if self.forecast:
            title = f"Forecast, {self._forecast_hours:g} h after {self._time_text}"
        stations = watching.progress(self.analysis, self._stations)
        return ChartState(grid, watching.drum_chart_m(self._session), stations, title, self._before)

    @property
    def _session(self) -> Session:
        return self.forecast or self.analysis

    @property
    def _flag(self) -> FlaggedReport | None:
        return None if self.failure else self.analysis.flag

    @property
    def _time_text(self) -> str:
        return f"{iso(self.job.tape.time).replace('T', ' ')} UTC"

    @property
    def _forecast_hours(self) -> float | None:
        if self.forecast is None:
            return None
        return self.forecast.steps_taken * self.forecast.step_minutes / 60

    def _reset(self) -> None:
        self._switches = Switches()
        self._load()

    def _load(self) -> None:
        self.analysis = self._loaded.copy()
        self.forecast: ForecastSession | None = None
        self.running, self.failure = False, ""
        self.story: list[str] = []
        self._flag_words: dict[str, Any] | None = None
        self._before: tuple[float, float, Floats] | None = None
        self._saving = None
        self._desk = Desk(self.analysis.machine)
        self._switches.every_step.clear()
        self._switches.prepare("typewriter", ANALYSIS_SPEED)
        self._switches.apply(self.analysis.controller)

    def _by_hand(self, key: str, value: object) -> None:
        if self.running:
            raise InputError("press STOP first")
        store = list(self._session.machine.store)
        self._desk.press(key, value)
        if self._session.machine.store != store:
            self._fail(_BY_HAND)

    def _start(self, *, one_order: bool) -> None:
        if self.running and not one_order:
            return
        changed = self._desk.changed()
        if self._flag and changed <= {"AR"}:  # the program asks for its answer in AR's sign
            self._answer(self._flag, "remove" if self.analysis.machine.ar >= ONE else KEEP)
        elif changed:
            self._fail(_BY_HAND)
        elif self.phase == "finished":
            raise InputError("the forecast is finished; press NEXT VISITOR for another")
        self._desk.release()
        self._switches.apply(self._session.controller)  # which also restarts the pace
        self.running = not one_order and self._switches.positions["speed"] != "step"
        if not self.running:
            self._obey(1)

    def _answer_key(self, change: object) -> None:
        if self._flag is None:
            raise InputError("no flag waits for an answer")
        if not isinstance(change, str) or not change.strip():
            raise InputError("answer keep, remove, nowind, a height (5470) or a wind (270/35)")
        self._answer(self._flag, answer_of(change))
        self._start(one_order=False)

    def _answer(self, flag: FlaggedReport, answer: str) -> None:
        told = story.choice(flag, answer)
        self._desk.restore()
        self.analysis.answer(answer)
        self.story.append(told)
        height_m = watching.drum_chart_m(self.analysis)
        self._before = None if height_m is None else (flag.x, flag.y, height_m)
        self._flag_words = None

    def _obey(self, most_orders: int) -> None:
        try:
            if self.failure:
                self._obey_wrecked(most_orders)
            else:
                self._obey_program(most_orders)
        except InputError as error:
            self._fail(error.cause)

    def _obey_program(self, most_orders: int) -> None:
        session, machine = self._session, self._session.machine
        astray = machine.paper if self.forecast else machine.punched
        before = len(astray)
        try:
            session.advance(most_orders)
        finally:  # it is the cause of whatever else went wrong
            if len(astray) > before:
                raise InputError(
                    f"The output was lost, since its switch was not on the {self._switches.device}"
                )
        if flag := self._flag:
            self.running, self._flag_words = False, story.flag_shown(self.job, flag)
        elif self.forecast and self.forecast.run:
            self.running = False
            self.story += story.forecast_outcome(self.job, self.forecast)
        elif self.analysis.run and not self.forecast:
            self._go_on_to_forecast(self.analysis.run)

    def _obey_wrecked(self, most_orders: int) -> None:
        machine = self._session.machine
        outputs = machine.paper, machine.typed_us, machine.punched, machine.plotted
        for output in (*outputs, machine.check_prints):
            del output[:-_KEPT_WHEN_WRECKED]
        if self._session.controller.advance(most_orders):
            self.running = False

    def _go_on_to_forecast(self, run: MachineRun) -> None:
        job = self.job
        analysis = machine_analysis(job.code, run, job.guess, job.normals)
        self.story += story.analysis_outcome(job, analysis, self.analysis.asked)
        self._before, self._saving = None, job.save(analysis) if job.save else None
        area, constants = analysis.label.area, job.code.constants
        start = HeightChart(run.height_m, analysis.time, area, analysis.simulated)
        self.forecast = ForecastSession(
            None, job.hours, constants, start=start, machine=run.computer
        )
        self._switches.prepare("punch", FORECAST_SPEED)
        self._switches.apply(self.forecast.controller)
        if not self._switches.speed_is_chosen:
            self.story.append(f"The forecast runs at {FORECAST_SPEED} times BESK's own speed.")

    def _fail(self, cause: str) -> None:
        self.running, self._flag_words = False, None
        self.failure = f"{cause[:1].upper()}{cause[1:]}. Press NEXT VISITOR for a new run."

    def _count_charts(self) -> int:
        """Return a number that goes up whenever the chart must be drawn again."""
        _, height_m, stations, title, _ = self.picture()
        chart = None if height_m is None else height_m.tobytes(), stations, title
        if chart != self._last_chart:
            self._chart_number, self._last_chart = self._chart_number + 1, chart
        return self._chart_number
