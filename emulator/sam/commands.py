"""SAM's commands: what each takes, and the steps that it goes through."""

from typing import Annotated

from emulator.commands import options
from emulator.commands.delivery import ScoreDelivery
from emulator.commands.explain import explain_command
from emulator.commands.parameters import Argument, Option
from emulator.commands.recording import program_run
from emulator.core import simulated_week
from emulator.core.calendar import When, iso
from emulator.core.kinds import Input, Text, Time, Whole
from emulator.sam.constants import FORECAST_HOURS, Constants
from emulator.sam.output.result import Forecast
from emulator.sam.output.verification_result import OneDay, Verification
from emulator.sam.running.forecasting import hourly_forecast
from emulator.sam.running.inputs import open_surface, read_period, read_surface
from emulator.sam.running.upper_air import open_driver
from emulator.sam.verification.days import scored_days, starting_hours
from formats.errors import InputError, option
from formats.paths import Paths

UpperFiles = Annotated[
    Paths | None,
    Option(
        "500 mb heights that cover the forecast's hours: a model's forecast, analyses, or a run of "
        "another program. Terrain in the same files is used too.",
        Input(repeated=True),
    ),
]
Start = Annotated[
    When | None,
    Option(
        "The hour of the starting reports, in UTC. A date alone means 07Z. SAM ran at 07Z and 19Z.",
        Time(),
    ),
]
Hours = Annotated[
    int,
    Option(
        f"The length of the forecast in hours, up to {FORECAST_HOURS}.", Whole(1, FORECAST_HOURS)
    ),
]
PerfectProg = Annotated[
    bool,
    Option(
        "Treat the 500 mb heights as analyses (perfect prog), even if they are filed as a forecast."
    ),
]
Reports = Annotated[
    Paths | None,
    Argument(
        "Files of hourly surface reports. By default, a simulated week is used.",
        Input(repeated=True),
    ),
]
_REPORTS_OR_STORM = Argument(
    "Files of hourly surface reports. By default, a simulated storm is used.", Input(repeated=True)
)
_TRACE = Option(
    "Show the hourly working for one of the bulletin's stations, such as BOS.", Text("CALL")
)


@program_run()
def run(
    surface: Annotated[Paths | None, _REPORTS_OR_STORM] = None,
    upper: UpperFiles = None,
    time: Start = None,
    *,
    hours: Hours = FORECAST_HOURS,
    perfect_prog: PerfectProg = False,
    stations: options.Stations = None,
    trace: Annotated[str | None, _TRACE] = None,
    settings: options.Settings = None,
) -> Forecast:
    """Forecast pressure, wind and rain, and print the 79-station bulletin.

    Returns
    -------
    The forecast, whose `printout` is the bulletin, with hourly `slp_hpa` and `deficit_m`.

    Examples
    --------
    >>> len(oldcast.sam.run().summary["stations"])
    79
    """
    constants = Constants.with_settings(settings)
    reports, start = read_surface(open_surface(surface, stations), time, hours=0)
    driver = open_driver(upper, perfect_prog, reports, has_reports=surface is not None)
    hourly = hourly_forecast(reports, driver, start, hours, constants)
    return Forecast.of(hourly).tracing(trace or None)


@program_run(ScoreDelivery)
def verify(
    surface: Reports = None,
    upper: UpperFiles = None,
    time: Start = None,
    *,
    first: options.First = None,
    last: options.Last = None,
    every: options.Every = 1,
    hours: Hours = FORECAST_HOURS,
    perfect_prog: PerfectProg = False,
    stations: options.Stations = None,
    settings: options.Settings = None,
) -> Verification:
    """Score forecasts against later reports, as in the paper's Tables 1 to 8.

    Returns
    -------
    The scores: `pressure` by lead, and `table()` for the rain.

    Examples
    --------
    >>> list(oldcast.sam.verify().pressure)
    [5, 17]
    """
    constants = Constants.with_settings(settings)
    is_one_day = first is None and last is None
    if time is not None and not is_one_day:
        advice = f"for many days, leave it out and put the hour in {option('first')}"
        raise InputError(f"{option('time')} is for one case", advice=advice)
    has_reports = surface is not None
    if surface is None:
        surface, time = simulated_week.hourly_reports(), time or iso(simulated_week.STORM)
    files = open_surface(surface, stations)
    if is_one_day:
        reports, start = read_surface(files, time, FORECAST_HOURS)
        driver = open_driver(upper, perfect_prog, reports, has_reports)
        return OneDay.of(hourly_forecast(reports, driver, start, hours, constants), reports)
    reports = read_period(files, first, last)
    driver = open_driver(upper, perfect_prog, reports, has_reports)
    starts = starting_hours(reports, first, last, every)
    scores = scored_days(reports, driver, starts, hours, constants)
    simulated, skipped = scores.cases[0].simulated, len(starts) - len(scores.cases)
    return Verification(constants=constants, simulated=simulated, scores=scores, skipped=skipped)


explain = explain_command(Constants)


COMMANDS = run, verify, explain
