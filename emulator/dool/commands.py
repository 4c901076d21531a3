"""Van den Dool's commands."""

from collections.abc import Sequence
from typing import Annotated, cast

from emulator.commands import options
from emulator.commands.delivery import ScoreDelivery
from emulator.commands.explain import explain_command
from emulator.commands.parameters import Option
from emulator.commands.recording import program_hindcast, program_run
from emulator.core.archive import open_archive
from emulator.core.calendar import When
from emulator.core.constants import Stages
from emulator.core.kinds import Number, Text, Time, Whole, Wholes
from emulator.core.places import Where, parse_place
from emulator.core.truth import as_truth
from emulator.core.workers import workers
from emulator.dool.constants import HINDCAST_DAYS, MOST_STEPS, USUAL_PLACE, USUAL_RADIUS, Constants
from emulator.dool.method.choices import Choices
from emulator.dool.method.grid import LARGEST_RADIUS
from emulator.dool.output.printout import departures
from emulator.dool.output.result import Forecast, Verification
from emulator.dool.running.areas import parse_area, parse_target
from emulator.dool.running.forecasting import analogue_forecast, base_time
from emulator.dool.running.hindcasting import blocks
from emulator.dool.running.inputs import onto_grid
from emulator.dool.verification.verifying import verify_period
from emulator.runs.hindcasts import Hindcast, Plan, axes_for, hindcast_starts

_EMBEDDED_DATE = "2073-01-30"

Target = Annotated[
    Where, Option("The place to forecast for, such as 38,-80.", Text("LAT,LON", parse_place))
]
Radius = Annotated[
    float,
    Option(
        "The radius of the circle in which charts are compared, in grid units of about 450 km.",
        Number(0, LARGEST_RADIUS),
    ),
]
Antilogues = Annotated[
    bool, Option("Search for charts whose anomaly is the opposite of the starting chart's.")
]
Gradients = Annotated[
    bool, Option("Compare the charts' height gradients instead of their heights.")
]
OwnStages = Annotated[Stages | None, options.stages_of("quality")]


@program_run()
def run(
    archive: options.Archive = None,
    date: options.Date = None,
    *,
    at: Target = USUAL_PLACE,
    radius: Radius = USUAL_RADIUS,
    steps: Annotated[
        int,
        Option(
            "How many 12-hour steps to forecast (24-hour steps if the archive is daily).",
            Whole(1, MOST_STEPS),
        ),
    ] = 1,
    area: Annotated[
        str | tuple[float, float, float, float] | None,
        Option(
            "The area of the forecast map: block (5 by 5 points round the place, the default), "
            "hemisphere, or SOUTH,NORTH,WEST,EAST in degrees.",
            Text("AREA"),
        ),
    ] = None,
    research: options.Research = False,
    antilogues: Antilogues = False,
    gradients: Gradients = False,
    trace: Annotated[
        When | None, Option("Show the calculation for the past chart of this time.", Time())
    ] = None,
    settings: options.Settings = None,
    stages: OwnStages = None,
) -> Forecast:
    """List the best analogues at a place, and forecast its 500 mb height.

    Returns
    -------
    The forecast, with the analogues of each step in `steps`, and the maps in `z500_m`.

    Examples
    --------
    >>> oldcast.dool.run(at=(50, -10), area=(42, 58, -20, 0)).z500_m.shape
    (2, 5, 5)
    """
    constants = Constants.with_settings(settings, stages)
    choices = Choices(constants, radius, research, antilogues, gradients)
    target = parse_target(at)
    map_area, opened = parse_area(cast("str | None", area), target), open_archive(archive)
    if archive is None and date is None:
        date = _EMBEDDED_DATE
    base = base_time(opened, date)
    computed = analogue_forecast(opened, base, choices, target=target, area=map_area, steps=steps)
    return Forecast(computed, constants=constants, simulated=opened.simulated).tracing(trace)


@program_run(ScoreDelivery)
def verify(
    archive: options.Archive = None,
    first: options.First = None,
    last: options.Last = None,
    *,
    at: Target = USUAL_PLACE,
    radius: Radius = USUAL_RADIUS,
    months: Annotated[
        Sequence[int] | None,
        Option(
            "The months to forecast from. By default December to February, or every month if "
            "a period is given.",
            Wholes(1, 12, "12,1,2", in_any_order=True),
        ),
    ] = None,
    research: options.Research = False,
    antilogues: Antilogues = False,
    gradients: Gradients = False,
    scheduler: options.Scheduler = None,
    settings: options.Settings = None,
    stages: OwnStages = None,
) -> Verification:
    """Score many past forecasts, and print the scores beside the paper's.

    Returns
    -------
    The scores, with `table_2()`.

    Examples
    --------
    >>> oldcast.dool.verify(first="2073-01-01", last="2073-01-05").summary["cases"]
    10
    """
    constants = Constants.with_settings(settings, stages)
    choices = Choices(constants, radius, research, antilogues, gradients)
    target, opened = parse_target(at), as_truth(open_archive(archive))
    with workers(scheduler) as pool:
        computed = verify_period(
            opened, target, choices, pool, first=first, last=last, months=months
        )
    return Verification(computed, constants=constants, simulated=opened.simulated)


@program_hindcast
def hindcast(
    file: options.HindcastFile = None,
    archive: options.Archive = None,
    first: options.First = None,
    last: options.Last = None,
    *,
    every: options.Every = 7,
    days: Annotated[int, options.last_day_from(1, MOST_STEPS // 2)] = HINDCAST_DAYS,
    grid: options.Grid = None,
    radius: Radius = USUAL_RADIUS,
    research: options.Research = False,
    antilogues: Antilogues = False,
    gradients: Gradients = False,
    scheduler: options.Scheduler = None,
    settings: options.Settings = None,
    stages: OwnStages = None,
) -> Hindcast:
    """Forecast from many past dates, and save the maps in WeatherBench 2's layout.

    Returns
    -------
    The `file`, if any, the count of its `starts`, and the fields from `to_xarray()`.
    By default the starts run through the last year.

    Examples
    --------
    >>> oldcast.dool.hindcast("dool.nc", first="2050-01-01", last="2050-01-08", days=1).starts
    2
    """
    constants = Constants.with_settings(settings, stages)
    opened = open_archive(archive)
    starts = hindcast_starts(opened, opened.times("z500"), first, last, every)
    choices = Choices(constants, radius, research, antilogues, gradients)
    on_grid, choices = onto_grid(opened, starts[0], choices)
    leads = range(0, 24 * days + 1, choices.step_hours)
    plan = Plan("dool", file, opened, axes_for(opened, grid), starts, leads, constants)
    with workers(scheduler) as pool:
        return plan.write(blocks(plan, on_grid, choices, pool), departures(choices))


explain = explain_command(Constants)


COMMANDS = run, verify, hindcast, explain
