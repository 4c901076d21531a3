"""Van den Dool's public functions."""

from collections.abc import Sequence

import numpy as np
from attrs import evolve

from emulator.core.archive import open_archive
from emulator.core.calendar import (
    When,
    evenly_spread,
    iso,
    months_of,
    parse_period,
    parse_time,
    span,
)
from emulator.core.constants import Settings, check_range
from emulator.core.places import Where
from emulator.core.workers import workers
from emulator.dool.constants import (
    MOST_STEPS,
    USUAL_HOUR,
    USUAL_PLACE,
    USUAL_RADIUS,
    WINTER,
    Constants,
)
from emulator.dool.meanings import described
from emulator.dool.output.result import Forecast
from emulator.dool.output.verification_result import Verification
from emulator.dool.running.areas import parse_area, parse_target, require_circle
from emulator.dool.running.choices import Choices
from emulator.dool.running.forecasting import Goal, analogue_forecast
from emulator.dool.running.hindcasting import hindcast as hindcast
from emulator.dool.running.inputs import open_source
from emulator.dool.verification import experiments
from emulator.dool.verification.cases import point_forecasts
from emulator.kit.call import replayable
from formats.errors import InputError, option
from formats.paths import Paths

EMBEDDED_DATE = "2073-01-30"


@replayable
@described
def run(
    archive: Paths | None = None,
    date: When | None = None,
    *,
    at: Where = USUAL_PLACE,
    radius: float = USUAL_RADIUS,
    steps: int = 1,
    area: str | tuple[float, float, float, float] | None = None,
    research: bool = False,
    antilogues: bool = False,
    gradients: bool = False,
    trace: When | None = None,
    settings: Settings | None = None,
    stand_ins: str | None = None,
) -> Forecast:
    """Find the best analogues at a place, and forecast its 500 mb height from what followed them.

    Returns
    -------
    The forecast, with the analogues of each step in `steps`, and the maps in `z500_m`.

    Examples
    --------
    >>> oldcast.dool.run(at=(50, -10), area=(42, 58, -20, 0)).z500_m.shape
    (2, 5, 5)
    """
    choices = Choices(
        Constants.with_settings(settings, stand_ins), radius, research, antilogues, gradients
    )
    target = parse_target(at)
    check_range(option("steps"), steps, 1, MOST_STEPS)
    mapped, opened = parse_area(area, target), open_archive(archive)
    held = opened.times("z500")
    if date is None and archive is not None:
        raise InputError(f"{opened.name}: runs from {span(held)}; choose a {option('date')}")
    base = parse_time(EMBEDDED_DATE if date is None else date, USUAL_HOUR, held)
    if base not in held:
        raise InputError(f"{opened.name}: has no chart for {iso(base)}; it runs from {span(held)}")
    source, choices = open_source(opened, base, choices)
    require_circle(source.covered, target, radius, opened.name)
    with workers() as pool:
        forecast = analogue_forecast(source, Goal(base, target, mapped, steps), choices, pool)
    if trace is None:
        return forecast
    return evolve(forecast, traced=forecast.subject(trace))


@replayable
@described
def verify(
    archive: Paths | None = None,
    first: When | None = None,
    last: When | None = None,
    *,
    at: Where = USUAL_PLACE,
    radius: float = USUAL_RADIUS,
    months: Sequence[int] | None = None,
    research: bool = False,
    antilogues: bool = False,
    gradients: bool = False,
    scheduler: str | None = None,
    settings: Settings | None = None,
    stand_ins: str | None = None,
) -> Verification:
    """Forecast from every chart of some months, and score as Tables 2, 4, 5 and 6.

    Returns
    -------
    The scores, with `table_2()`.

    Examples
    --------
    >>> oldcast.dool.verify(first="2073-01-01", last="2073-01-05").summary["cases"]
    10
    """
    constants = Constants.with_settings(settings, stand_ins)
    choices, target = Choices(constants, radius, research, antilogues, gradients), parse_target(at)
    months = tuple(months or (WINTER if first is None and last is None else range(1, 13)))
    for month in months:
        check_range(option("months"), month, 1, 12)
    opened = open_archive(archive)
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
    with workers(scheduler) as pool:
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
