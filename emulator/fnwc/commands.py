"""FNWC's commands, which are its public functions too."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Literal

from emulator.commands import options
from emulator.commands.command import command
from emulator.commands.delivery import ScoreDelivery
from emulator.commands.explain import explain_command
from emulator.commands.parameters import Argument, Option
from emulator.commands.recording import program_hindcast, program_run
from emulator.core.calendar import When, starts_every
from emulator.core.kinds import Input, Location, Text, Time, Whole
from emulator.core.places import Where, parse_place
from emulator.core.truth import as_truth
from emulator.core.workers import workers
from emulator.fnwc import parameters
from emulator.fnwc.constants import (
    FORECAST_DAYS,
    MOST_DAYS,
    VERIFIED_DAYS,
    WEATHER_DAYS,
    Constants,
)
from emulator.fnwc.method.choices import checked_choices
from emulator.fnwc.method.screens import SCREENS, ScreenName
from emulator.fnwc.method.sectors import usual_sectors
from emulator.fnwc.output.regional_result import SeaForecast, WeatherForecast
from emulator.fnwc.output.result import Forecast
from emulator.fnwc.output.verification_result import Verification
from emulator.fnwc.running.dates import dates_as_given
from emulator.fnwc.running.forecasting import forecast
from emulator.fnwc.running.hindcasting import write_hindcast
from emulator.fnwc.running.inputs import open_analyses, open_with_base, with_usual_bank
from emulator.fnwc.running.land import require_sea
from emulator.fnwc.running.packing import Packed, pack
from emulator.fnwc.running.regional import NEEDS_REAL_ANALOGS, member_seas, regional_dates
from emulator.fnwc.running.station_record import read_station
from emulator.fnwc.verification.cases import ScoringPlan
from emulator.fnwc.verification.tables import score_forecasts
from emulator.runs.hindcasts import Hindcast, Plan, axes_for, hindcast_starts
from formats.errors import InputError, option, warn
from formats.modern.gridded.chunk_cache import reading_once
from formats.paths import PathLike, Paths


@program_run()
def run(
    archive: options.Archive = None,
    date: options.Date = None,
    *,
    as_of: parameters.AsOf = None,
    days: parameters.Days = FORECAST_DAYS,
    history: parameters.History = "operational",
    composite: parameters.Composite = None,
    research: options.Research = False,
    bank_hour: parameters.BankHour = None,
    initial_match: parameters.InitialMatch = False,
    trace: Annotated[
        When | None,
        Option(
            "Show the calculation for this past date, and why it was kept or dropped.", Time("DATE")
        ),
    ] = None,
    settings: options.Settings = None,
    stages: parameters.OwnStages = None,
) -> Forecast:
    """Find the ten past dates most like a given one, and average what followed them.

    Returns
    -------
    The forecast, with the best 40 in `analogs`, daily `z500_m` and `slp_hpa`, and `funnel()`.
    Each of its `candidates` has four `correlations` and an `n`.

    Examples
    --------
    >>> oldcast.fnwc.run(days=5).z500_m.shape
    (6, 63, 63)
    """
    constants = Constants.with_settings(settings, stages)
    choices = checked_choices(constants, history, composite, research, bank_hour, as_of)
    analyses, base = open_with_base(archive, date, choices.model.hour)
    choices = with_usual_bank(choices, analyses, base)
    return Forecast.of(forecast(analyses, base, days, choices), initial_match).tracing(trace)


@program_run(ScoreDelivery)
def verify(
    archive: options.Archive = None,
    first: options.First = None,
    last: options.Last = None,
    *,
    as_of: parameters.AsOf = None,
    every: options.Every = 7,
    history: Annotated[
        Literal[ScreenName, "all"],
        Option(
            "The history check, which drops an analog if its last ten days were unlike the "
            "forecast's. 'all' compares every check, as the paper's Table 5 does."
        ),
    ] = "operational",
    composite: parameters.Composite = None,
    research: options.Research = False,
    bank_hour: parameters.BankHour = None,
    initial_match: Annotated[
        bool,
        Option("Also print how well the composites match their starting charts (Tables 1 and 6)."),
    ] = False,
    station: Annotated[
        Paths | None,
        Option(
            "A file of a station's daily weather, to score forecasts of rain (Table 4).", Input()
        ),
    ] = None,
    sectors: parameters.StationSectors = None,
    call: parameters.Call = None,
    stations: options.Stations = None,
    units: options.Units = None,
    scheduler: options.Scheduler = None,
    settings: options.Settings = None,
    stages: parameters.OwnStages = None,
) -> Verification:
    """Score many forecasts, and print the paper's scores (Tables 2 and 3) beside them.

    By default a forecast starts every week of the archive's last year.

    Returns
    -------
    The scores, with `percent_of_perfect()`.

    Examples
    --------
    >>> scores = oldcast.fnwc.verify(first="2073-01-01", last="2073-01-15")
    >>> scores.to_dataframe("percent_of_perfect").shape
    (3, 6)
    """
    constants = Constants.with_settings(settings, stages)
    screen, other_screens = ("operational", SCREENS) if history == "all" else (history, ())
    choices = checked_choices(constants, screen, composite, research, bank_hour, as_of)
    if other_screens and choices.model.screens:
        raise InputError(
            f"Table 5 compares composites, so {option('as_of')} must be from July 1970"
        )
    record, regional_sectors = None, None
    if station is not None:
        record = read_station(station, call, stations, units)
        regional_sectors = usual_sectors(record.lon) if sectors is None else sectors
    elif sectors or call:  # or the whole area's scores would pass for the region's
        unused = option("sectors" if sectors else "call")
        warn(f"{unused} has no effect without {option('station')}; the whole area is scored")
    analyses = open_analyses(archive)
    as_truth(analyses.archive)
    bases = starts_every(every, (first, last), analyses.times, choices.model.hour, analyses.name)
    choices = with_usual_bank(choices, analyses, bases[-1])
    plan = ScoringPlan(choices, other_screens, initial_match, regional_sectors)
    with workers(scheduler) as pool, reading_once():
        scores = score_forecasts(analyses, bases, every, plan, record, pool)
    return Verification(constants=constants, simulated=analyses.archive.simulated, scores=scores)


@program_run()
def weather(
    station_file: Annotated[
        Paths, Argument("A station's daily or hourly record.", Input(repeated=True))
    ],
    archive: options.Archive = None,
    date: options.Date = None,
    *,
    dates: Annotated[
        Sequence[When] | PathLike | None,
        Option(
            "Use these analog dates in place of a search. Give a list, or the dates_message.txt of "
            "an earlier run. --days, --history, --composite, --research and --bank-hour then have "
            "no effect.",
            parameters.DatesOrMessage(),
        ),
    ] = None,
    sectors: parameters.Sectors = None,
    call: parameters.Call = None,
    stations: options.Stations = None,
    units: options.Units = None,
    days: Annotated[
        int,
        Option("The days of charts to forecast. The station's are always 15.", Whole(0, MOST_DAYS)),
    ] = FORECAST_DAYS,
    history: parameters.History = "operational",
    composite: parameters.CountOfDates = None,
    research: options.Research = False,
    bank_hour: parameters.BankHour = None,
    settings: options.Settings = None,
) -> WeatherForecast:
    """Forecast fifteen days of weather at a station, from its record after each analog date.

    Returns
    -------
    The forecast, with its analog `dates` and its `days`.

    Examples
    --------
    >>> import pandas
    >>> record = pandas.DataFrame({"tmax_f": 60, "tmin_f": 40}, pandas.date_range("1960", "1962"))
    >>> analogs = ["1960-12-18", "1961-12-05"]
    >>> oldcast.fnwc.weather(record, date="1971-12-20", dates=analogs).days[0].mean_f
    50.0
    """
    constants = Constants.with_settings(settings)
    record = read_station(station_file, call, stations, units)
    if dates is not None:
        if archive is not None:
            raise InputError(
                f"{option('dates')} takes the place of {option('archive')}; give only one"
            )
        chosen = dates_as_given(dates, date, sectors, record.days.time)
    elif archive is None and not record.days.simulated:
        advice = f"give {option('archive')}, or {option('dates')}"
        raise InputError(NEEDS_REAL_ANALOGS, advice=advice)
    else:
        choices = checked_choices(constants, history, composite, research, bank_hour)
        analyses, base = open_with_base(archive, date)
        chosen = regional_dates(forecast(analyses, base, days, choices), sectors, record.lon)
    return WeatherForecast.of(record, chosen, constants)


@program_run()
def sea(
    at: Annotated[Where, Option("A place at sea.", Text("LAT,LON", parse_place))] = "45N,40W",
    archive: options.Archive = None,
    date: options.Date = None,
    *,
    sectors: parameters.Sectors = None,
    days: parameters.Days = WEATHER_DAYS,
    history: parameters.History = "operational",
    composite: parameters.CountOfDates = None,
    research: options.Research = False,
    bank_hour: parameters.BankHour = None,
    settings: options.Settings = None,
) -> SeaForecast:
    """Forecast the chances of each wave height and direction at a place at sea.

    The paper gives no method for this product, so the method is ours.

    Returns
    -------
    The forecast, with `height_pct` and `direction_pct` for each day.

    Examples
    --------
    >>> float(oldcast.fnwc.sea((45, -40)).height_pct[0].sum())
    100.0
    """
    constants, place = Constants.with_settings(settings), parse_place(at)
    require_sea(place)
    choices = checked_choices(constants, history, composite, research, bank_hour)
    analyses, base = open_with_base(archive, date)
    chosen = regional_dates(forecast(analyses, base, days, choices), sectors, place[1])
    seas = member_seas(analyses, chosen.analogs, days, place, constants)
    return SeaForecast(
        constants=constants, simulated=chosen.simulated, chosen=chosen, place=place, seas=seas
    )


@program_hindcast
def hindcast(
    file: options.HindcastFile = None,
    archive: options.Archive = None,
    first: options.First = None,
    last: options.Last = None,
    *,
    as_of: parameters.AsOf = None,
    every: options.Every = 7,
    days: Annotated[int, options.last_day_from(1, MOST_DAYS)] = VERIFIED_DAYS,
    grid: options.Grid = None,
    members: Annotated[
        bool,
        Option(
            "Write each analog date's charts as a member of an ensemble, in place of their mean."
        ),
    ] = False,
    history: parameters.History = "operational",
    composite: parameters.Composite = None,
    research: options.Research = False,
    bank_hour: parameters.BankHour = None,
    scheduler: options.Scheduler = None,
    settings: options.Settings = None,
    stages: parameters.OwnStages = None,
) -> Hindcast:
    """Write many past forecasts to a netCDF or zarr file, in WeatherBench 2's layout.

    By default a forecast starts every week of the archive's last year.

    Returns
    -------
    The `file`, if any, the count of its `starts`, and the fields from `to_xarray()`.

    Examples
    --------
    >>> oldcast.fnwc.hindcast("fnwc.nc", first="2073-01-01", last="2073-01-15", days=3).starts
    3
    """
    constants = Constants.with_settings(settings, stages)
    choices = checked_choices(constants, history, composite, research, bank_hour, as_of)
    if choices.regression and members:
        raise InputError(
            f"{option('members')} makes an ensemble of equal members, so it cannot be used with a "
            "regression"
        )
    analyses = open_analyses(archive)
    starts = hindcast_starts(analyses.archive, analyses.times, first, last, every)
    choices = with_usual_bank(choices, analyses, starts[-1])
    axes, lead_hours = axes_for(analyses.archive, grid), range(0, 24 * days + 1, 24)
    plan = Plan("fnwc", file, analyses.archive, axes, starts, lead_hours, constants)
    with workers(scheduler) as pool:
        return write_hindcast(plan, analyses, choices, members, pool)


@command()
def bank(
    file: Annotated[PathLike, Argument("The data bank to write, or to add to.", Location())],
    archive: options.Archive = None,
    *,
    scheduler: options.Scheduler = None,
) -> Packed:
    """Pack gridded analyses into a data bank, which is one file on the Navy's grid.

    Returns
    -------
    The bank's count of `records`, and its `first` and `last` times.

    Examples
    --------
    >>> oldcast.fnwc.bank("europe.bank", "oldcast-data/europe-2000-2010").records  # doctest: +SKIP
    """
    analyses = open_analyses(archive)
    as_truth(analyses.archive)  # a bank keeps no leads, so a forecast would pass for analyses
    with workers(scheduler) as pool, reading_once():
        return pack(Path(file), analyses, pool)


explain = explain_command(Constants)


COMMANDS = run, verify, weather, sea, hindcast, bank, explain
