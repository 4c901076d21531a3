"""Van den Dool's commands: what each takes, and the steps that it goes through."""

from typing import Any

import numpy as np
from attrs import frozen

from emulator.core.archive import open_archive
from emulator.core.calendar import evenly_spread, iso, months_of, parse_period, parse_time, span
from emulator.core.places import parse_place
from emulator.core.workers import workers
from emulator.dool.constants import (
    HINDCAST_DAYS,
    MOST_STEPS,
    USUAL_HOUR,
    USUAL_PLACE,
    USUAL_RADIUS,
    WINTER,
    Constants,
)
from emulator.dool.method.grid import LARGEST_RADIUS
from emulator.dool.output.result import Forecast
from emulator.dool.output.verification_result import Verification
from emulator.dool.running.areas import parse_area, parse_target, require_circle
from emulator.dool.running.choices import Choices
from emulator.dool.running.forecasting import Goal, analogue_forecast
from emulator.dool.running.hindcasting import blocks
from emulator.dool.running.inputs import open_source
from emulator.dool.verification import experiments
from emulator.dool.verification.cases import point_forecasts
from emulator.kit import options
from emulator.kit.delivery import ScoreDelivery
from emulator.kit.hindcasting import Hindcast, Hindcasting
from emulator.kit.job import Job, ResultType
from emulator.kit.kinds import Number, Switch, Text, Time, Whole, Wholes
from emulator.kit.parameters import named
from formats.errors import InputError, option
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
        mapped, opened = parse_area(self.area, target), open_archive(self.archive)
        held = opened.times("z500")
        if self.date is None and self.archive is not None:
            raise InputError(f"{opened.name}: runs from {span(held)}; choose a {option('date')}")
        base = parse_time(self.date or EMBEDDED_DATE, USUAL_HOUR, held)
        if base not in held:
            raise InputError(
                f"{opened.name}: has no chart for {iso(base)}; it runs from {span(held)}"
            )
        source, choices = open_source(opened, base, choices)
        require_circle(source.covered, target, self.radius, opened.name)
        with workers() as pool:
            goal = Goal(base, target, mapped, self.steps)
            return analogue_forecast(source, goal, choices, pool).tracing(self.trace)


@frozen(kw_only=True)
class VerifyRequest(_Searching[Verification]):
    """Score many forecasts, as Tables 2, 4, 5 and 6."""

    delivery = ScoreDelivery

    first: str | None = options.first()
    last: str | None = options.last()
    months: tuple[int, ...] | None = named(
        Wholes(1, 12, "12,1,2"),
        "The months to forecast from. By default winter's, or all if a period is given.",
    )
    scheduler: str | None = options.scheduler()

    def compute(self) -> Verification:
        choices, target = self.choices(), parse_target(self.at)
        constants, first, last, radius = choices.constants, self.first, self.last, self.radius
        months = tuple(self.months or (WINTER if first is None and last is None else range(1, 13)))
        opened = open_archive(self.archive)
        held = opened.times("z500")
        start, end = parse_period(first, last, held)
        in_step = held[0] if first is None else parse_time(first, USUAL_HOUR, held)
        source, choices = open_source(opened, in_step, choices)
        require_circle(source.covered, target, radius, opened.name)
        times = source.times
        bases = times[(times >= start) & (times <= end) & np.isin(months_of(times), months)]
        if not bases.size:
            raise InputError(
                f"{opened.name}: has none of the dates asked for; it runs from {span(held)}"
            )
        with workers(self.scheduler) as pool:
            points = experiments.points_needed(target, radius, source.covered)
            library = source.read(source.times_needed(bases, 2, choices), points, pool)
            cases = point_forecasts(library, bases, target, choices)
            if not cases.dates.size:
                raise InputError(
                    f"{opened.name}: no date from {span(bases)} has a verifying chart and "
                    f"{constants.analogues} candidates"
                )
            shared, sample = pool.share(library), evenly_spread(cases.dates, constants.map_cases)
            calls = [(shared, base, target, choices, source.covered) for base in sample]
            map_cases = list(pool.map(experiments.map_case, calls, "maps"))
        return Verification(
            constants=constants,
            simulated=opened.simulated,
            target=target,
            choices=choices,
            months=months,
            cases=cases,
            skipped=len(bases) - len(cases.dates),
            map_cases=map_cases,
        )


@frozen(kw_only=True)
class HindcastRequest(Hindcasting):
    """Write many forecast maps as fields, in WeatherBench 2's layout."""

    days: int = options.last_day(HINDCAST_DAYS, 1, MOST_STEPS // 2)
    radius: float = _radius()

    def compute(self) -> Hindcast:
        constants = Constants.with_settings(self.settings, self.stand_ins)
        choices = Choices(constants, self.radius, research=False, antilogues=False, gradients=False)
        opened = open_archive(self.archive)
        starts = self.starts(opened, opened.times("z500"))
        source, choices = open_source(opened, starts[0], choices)
        if not source.covered.any():
            raise InputError(f"{opened.name}: covers no point of the grid, which starts at 18N")
        plan = self.plan(
            opened, starts, range(0, 24 * self.days + 1, choices.step_hours), constants
        )
        with workers(self.scheduler) as pool:
            return plan.write(blocks(plan, source, choices, pool))


REQUESTS = RunRequest, VerifyRequest, HindcastRequest
