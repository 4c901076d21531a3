"""Van den Dool's commands: what each takes, and the steps that it goes through."""

from typing import Any

from attrs import frozen

from emulator.commands import options
from emulator.commands.delivery import ScoreDelivery
from emulator.commands.hindcasting import Hindcast, Hindcasting
from emulator.commands.job import Job, ResultType
from emulator.commands.parameters import named
from emulator.core.archive import open_archive
from emulator.core.kinds import Number, Switch, Text, Time, Whole, Wholes
from emulator.core.places import parse_place
from emulator.core.workers import workers
from emulator.dool.constants import HINDCAST_DAYS, MOST_STEPS, USUAL_PLACE, USUAL_RADIUS, Constants
from emulator.dool.method.choices import Choices
from emulator.dool.method.grid import LARGEST_RADIUS
from emulator.dool.output.result import Forecast, Verification
from emulator.dool.running.areas import parse_area, parse_target
from emulator.dool.running.forecasting import Goal, analogue_forecast, base_time
from emulator.dool.running.hindcasting import blocks
from emulator.dool.running.inputs import onto_grid
from emulator.dool.verification.verifying import Period, verify_period
from formats.paths import Paths

EMBEDDED_DATE = "2073-01-30"


def _radius() -> Any:
    words = "The radius of the circle that is matched, in grid units."
    return named(Number(0, LARGEST_RADIUS), words, USUAL_RADIUS)


@frozen(kw_only=True)
class _Searching(Job[ResultType]):
    archive: Paths | None = options.archive()
    at: str = named(Text("LAT,LON", parse_place), "The target, as 38,-80.", USUAL_PLACE)
    radius: float = _radius()
    research: bool = options.research()
    antilogues: bool = named(Switch(), "Seek the opposite of the base.", False)
    gradients: bool = named(Switch(), "Match gradients in place of heights.", False)

    def choices(self) -> Choices:
        constants = Constants.with_settings(self.settings, self.stand_ins)
        return Choices(constants, self.radius, self.research, self.antilogues, self.gradients)


@frozen(kw_only=True)
class RunRequest(_Searching[Forecast]):
    """List the best analogues at a place, and forecast its 500 mb height."""

    date: str | None = options.date()
    steps: int = named(
        Whole(1, MOST_STEPS), "How many times to search, each time from the last forecast map.", 1
    )
    area: str | None = named(
        Text("AREA"), "The map: block (5 by 5 points), hemisphere, or SOUTH,NORTH,WEST,EAST."
    )
    trace: str | None = named(Time(), "A candidate whose working is to be shown.")

    def compute(self) -> Forecast:
        choices, target = self.choices(), parse_target(self.at)
        area, archive = parse_area(self.area, target), open_archive(self.archive)
        date = (self.date or EMBEDDED_DATE) if self.archive is None else self.date
        goal = Goal(base_time(archive, date), target, area, self.steps)
        computed = analogue_forecast(archive, goal, choices)
        result = Forecast(
            constants=choices.constants, simulated=archive.simulated, computed=computed
        )
        return result.tracing(self.trace)


@frozen(kw_only=True)
class VerifyRequest(_Searching[Verification]):
    """Score many forecasts, as Tables 2, 4, 5 and 6."""

    delivery = ScoreDelivery

    first: str | None = options.first()
    last: str | None = options.last()
    months: tuple[int, ...] | None = named(
        Wholes(1, 12, "12,1,2", in_any_order=True),
        "The months to forecast from. By default winter's, or all if a period is given.",
    )
    scheduler: str | None = options.scheduler()

    def compute(self) -> Verification:
        choices, target = self.choices(), parse_target(self.at)
        archive, period = open_archive(self.archive), Period(self.first, self.last, self.months)
        verified = verify_period(archive, period, target, choices, self.scheduler)
        return Verification(
            constants=choices.constants, simulated=archive.simulated, computed=verified
        )


@frozen(kw_only=True)
class HindcastRequest(Hindcasting):
    """Write many forecast maps as fields, in WeatherBench 2's layout."""

    days: int = options.last_day(HINDCAST_DAYS, 1, MOST_STEPS // 2)
    radius: float = _radius()

    def compute(self) -> Hindcast:
        constants = Constants.with_settings(self.settings, self.stand_ins)
        choices = Choices(constants, self.radius, research=False, antilogues=False, gradients=False)
        archive = open_archive(self.archive)
        starts = self.starts(archive, archive.times("z500"))
        on_grid, choices = onto_grid(archive, starts[0], choices)
        leads = range(0, 24 * self.days + 1, choices.step_hours)
        plan = self.plan(archive, starts, leads, constants)
        with workers(self.scheduler) as pool:
            return plan.write(blocks(plan, on_grid, choices, pool))


REQUESTS = RunRequest, VerifyRequest, HindcastRequest
