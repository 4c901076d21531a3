"""BESK's commands: what each takes, and what it calls."""

from pathlib import Path
from typing import Any, Self

from attrs import asdict, evolve, frozen

from emulator.besk.constants import (
    CYCLE_HOURS,
    GRIDS,
    LONGEST_FORECAST_HOURS,
    STATISTICS_AFTER,
    Constants,
)
from emulator.besk.method.parts import Code
from emulator.besk.method.update import STORES
from emulator.besk.output.operator_prompt import Asking
from emulator.besk.output.result import Analysis, Forecast, Punched
from emulator.besk.output.verification_result import Cycle, Verification
from emulator.besk.running import inputs
from emulator.besk.running.analysing import consult
from emulator.besk.running.attending import KEEP, Operator, answering
from emulator.besk.running.console_session import sit
from emulator.besk.running.correcting import corrected
from emulator.besk.running.forecasting import barotropic_forecast, open_start
from emulator.besk.running.given_charts import open_normals, usual_area
from emulator.besk.running.hindcasting import blocks
from emulator.besk.running.series import analyses_in_turn, first_analysis
from emulator.besk.verification.scored import score_analyses, score_cycle, verify_cycle
from emulator.commands import options
from emulator.commands.delivery import NoDelivery, ScoreDelivery
from emulator.commands.hindcasting import Hindcast, Hindcasting
from emulator.commands.job import Job, ResultType
from emulator.commands.parameters import named, positional
from emulator.commands.request import Request
from emulator.core.archive import open_archive
from emulator.core.kinds import Choice, Input, Location, Several, Switch, Text, Time, Whole, Wholes
from emulator.core.workers import workers
from emulator.runs.output import Listing
from formats.errors import InputError, option
from formats.modern.soundings.corrections import TYPED_FORMS, dated_correction
from formats.paths import Data, Paths
from formats.period.besk_words import COLUMNS


def _area() -> Any:
    return named(
        Choice(list(GRIDS)), "The grid. By default that of a tape or a result, or else atlantic."
    )


def _time() -> Any:
    return named(Time(), "The time of the analysis, if the reports hold several.")


@frozen(kw_only=True)
class _Analysing(Job[ResultType]):
    reports: Paths | None = positional(
        Input(repeated=True),
        "500 mb soundings, or data tapes. By default, the embedded ones of 8 December 2008.",
        None,
    )
    area: str | None = _area()
    normal: Paths | None = named(
        Input(),
        "Monthly normals, any archive, or a normals tape. By default, a simulated stand-in.",
    )
    forecast: Paths | None = named(
        Input(), "The first guess: any 500 mb forecast for that time which covers the grid."
    )
    stations: Data | None = options.stations()
    against: Paths | None = named(Input(), "Independent analyses, to compare as Tables I and III.")
    arithmetic: str = named(Choice(list(STORES)), "BESK's 40-bit fractions, or floats.", "besk")

    def code(self, passes: int) -> Code:
        constants = Constants.with_settings(self.settings, self.stand_ins)
        return Code(constants, self.arithmetic, passes)

    def report_files(self, code: Code) -> inputs.ReportFiles:
        return inputs.open_reports(self.reports, self.area, self.stations, code.constants.stand_ins)


@frozen(kw_only=True)
class _Correcting(_Analysing[ResultType]):
    corrections: Data | None = named(Input(), "A table or tape that removes or corrects reports.")
    correct: tuple[str, ...] = named(
        Several(Text("STATION=CHANGE", dated_correction)),
        "A correction, as 02963=5400, or for one time 02963@2008-12-08T12=5400. The change is "
        f"{TYPED_FORMS}.",
        (),
    )
    passes: int = named(Whole(1, 10), "How many times to analyse, each from the last result.", 1)
    withhold: bool = named(Switch(), "Give the error at stations that are left out in turn.", False)


@frozen(kw_only=True)
class RunRequest(_Correcting[Analysis]):
    """Analyse the 500 mb surface from one time's soundings."""

    time: str | None = _time()
    operator: Operator | None = named(
        Asking(),
        "Stop at each flag for a decision. In Python, a function that is shown the flag, and "
        "returns a correction or None.",
        flag="ask",
        recorded=False,
    )
    trace: tuple[int, ...] | None = named(
        Wholes(0, COLUMNS - 1, "I,J"), "A grid point, to which every contribution is to be listed."
    )
    machine: bool = named(Switch(), "Run it as our order code, on the emulated BESK.", False)
    answers: tuple[str, ...] = named(
        Several(Text("ANSWER")),
        "The operator's answer at the machine's next stop, as --ask records them: keep, or a "
        "change.",
        (),
    )

    def check_machine(self) -> None:
        if self.answers and (self.operator or not self.machine):
            raise InputError(f"{option('answers')} needs {option('machine')}, and no operator")
        refused = {
            option("arithmetic", "float"): self.arithmetic == "float",
            option("withhold"): self.withhold,
            option("trace"): self.trace is not None,
        }
        for name, is_asked in refused.items():
            if self.machine and is_asked:
                raise InputError(f"{name} cannot be used with {option('machine')}")

    def compute(self) -> Analysis:
        self.check_machine()
        code = evolve(self.code(self.passes), on_machine=self.machine)
        point = None if self.trace is None else inputs.grid_point(self.trace)
        tape = self.report_files(code).tape(self.time)
        tape = corrected([tape], self.corrections, self.correct, code.constants.stand_ins)[0]
        normals = open_normals(self.normal, tape.label.area, code.constants)(tape.time)
        operator = answering(self.answers) if self.answers else self.operator
        analysis = first_analysis(code, tape, self.forecast, normals, operator)
        if analysis.machine and len(self.answers) > (asked := len(analysis.machine.answers)):
            raise InputError(f"{option('answers')} has {len(self.answers)}, for {asked} stops")
        answers: list[str] = []
        if operator and not self.machine:
            analysis, answers = consult(analysis, operator)
        scored = score_analyses([analysis], self.against, self.withhold)[0]
        typed = (*self.correct, *answers)
        return Analysis(**asdict(scored, recurse=False), traced=point, typed_corrections=typed)

    def as_answered(self, result: Analysis) -> Self:
        answers = list(result.machine.answers if result.machine else ())
        while answers[-1:] == [KEEP]:  # which an operator with no more answers does anyway
            answers.pop()
        return evolve(self, correct=result.typed_corrections, answers=tuple(answers))


@frozen(kw_only=True)
class ConsoleRequest(Request[Listing]):
    """Work the emulated BESK by hand, with commands from standard input. Type help for them."""

    delivery = NoDelivery

    program: Path | None = positional(
        Location(), "Source or a tape. By default, the analysis and its embedded case.", None
    )

    def compute(self) -> Listing:
        sit(self.program)
        return Listing([], {})


@frozen(kw_only=True)
class PunchRequest(Request[Punched]):
    """Punch one time's soundings on a data tape."""

    reports: Paths = positional(Input(repeated=True), "500 mb soundings.")
    tape: Path = positional(Location(), "The file to write. Only another tape is replaced.")
    time: str | None = _time()
    area: str | None = _area()
    stations: Data | None = options.stations()

    def compute(self) -> Punched:
        punched = inputs.open_reports(self.reports, self.area, self.stations).tape(self.time)
        inputs.write_tape(punched, self.tape)
        return Punched(**asdict(punched.label, recurse=False))


@frozen(kw_only=True)
class ForecastRequest(Job[Forecast]):
    """Forecast with our barotropic model, from an analysis or from the archive."""

    start: Data | None = positional(
        Input(), "An analysis to start from: a result, its run folder, fields.nc or tape.", None
    )
    archive: Paths | None = options.archive()
    date: str | None = options.date()
    hours: int = named(
        Whole(1, LONGEST_FORECAST_HOURS), "The length of the forecast.", LONGEST_FORECAST_HOURS
    )
    area: str | None = _area()

    def compute(self) -> Forecast:
        constants = Constants.with_settings(self.settings, self.stand_ins)
        start, verifying = open_start(
            self.start, self.archive, self.area, self.date, constants.stand_ins
        )
        record = barotropic_forecast(start, self.hours, verifying, constants)
        return Forecast(**asdict(record, recurse=False))


@frozen(kw_only=True)
class CycleRequest(_Correcting[Cycle]):
    """Analyse and forecast in turn, every 12 hours."""

    delivery = ScoreDelivery

    first: str | None = options.first()
    last: str | None = options.last()
    hours: int = named(Choice([12, 24]), "The hours between analyses.", CYCLE_HOURS)
    statistics_after: int = named(
        Whole(1, 100_000),
        "After so many forecasts, take the weights from their errors (equations 2 and 3).",
        STATISTICS_AFTER,
    )

    def compute(self) -> Cycle:
        code = self.code(self.passes)
        tapes = self.report_files(code).cycle_tapes(self.first, self.last, self.hours)
        tapes = corrected(tapes, self.corrections, self.correct, code.constants.stand_ins)
        analyses = analyses_in_turn(code, tapes, self.forecast, self.normal, self.statistics_after)
        return Cycle(**asdict(score_cycle(analyses, self.against, self.withhold), recurse=False))


@frozen(kw_only=True)
class VerifyRequest(_Analysing[Verification]):
    """Work out Table II's figures, and the Helsingfors experiment."""

    delivery = ScoreDelivery

    first: str | None = options.first()
    last: str | None = options.last()
    time: str | None = named(Time(), "The one time to score, in place of a period.")
    station: str | None = named(
        Text("ID"), "Where to plant the error. By default 02963, near Helsingfors."
    )

    def compute(self) -> Verification:
        code = self.code(passes=1)
        if self.time and (self.first or self.last) and code.constants.stand_ins.time_or_period:
            raise InputError(
                f"{option('time')} is for one case; for many, give only {option('first')} and "
                f"{option('last')}"
            )
        first, last = self.time or self.first, self.time or self.last
        tapes = self.report_files(code).cycle_tapes(first, last, CYCLE_HOURS)
        analyses = analyses_in_turn(code, tapes, self.forecast, self.normal, STATISTICS_AFTER)
        record = verify_cycle(analyses, self.against, self.station)
        return Verification(**asdict(record, recurse=False))


@frozen(kw_only=True)
class HindcastRequest(Hindcasting):
    """Write many barotropic forecasts as fields, in WeatherBench 2's layout."""

    days: int = options.last_day(LONGEST_FORECAST_HOURS // 24, 1, LONGEST_FORECAST_HOURS // 24)
    area: str | None = _area()

    def compute(self) -> Hindcast:
        constants = Constants.with_settings(self.settings, self.stand_ins)
        opened = open_archive(self.archive)
        starts = self.starts(opened, opened.times("z500"))
        plan = self.plan(opened, starts, range(0, 24 * self.days + 1, CYCLE_HOURS), constants)
        area = self.area or usual_area(opened)
        with workers(self.scheduler) as pool:
            return plan.write(blocks(plan, area, constants, pool))


REQUESTS = (
    RunRequest,
    PunchRequest,
    ForecastRequest,
    CycleRequest,
    VerifyRequest,
    HindcastRequest,
    ConsoleRequest,
)
