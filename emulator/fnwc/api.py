"""FNWC's public functions."""

import os
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from attrs import evolve

from emulator.core.calendar import When, parse_time, span, starts_every
from emulator.core.constants import Settings, check_range
from emulator.core.places import Where, parse_place
from emulator.core.provenance import note_found
from emulator.core.reports import unit_hints
from emulator.core.workers import workers
from emulator.fnwc.constants import (
    FORECAST_DAYS,
    MOST_DAYS,
    USUAL_HOUR,
    WEATHER_DAYS,
    Constants,
)
from emulator.fnwc.meanings import described
from emulator.fnwc.method.screens import SCREENS
from emulator.fnwc.method.sectors import usual_sectors
from emulator.fnwc.output.regional_result import Dates, SeaForecast, WeatherForecast
from emulator.fnwc.output.result import Forecast
from emulator.fnwc.output.verification_result import Verification
from emulator.fnwc.running.choices import Choices, checked_choices
from emulator.fnwc.running.dates_message import dates_in_message
from emulator.fnwc.running.forecasting import analog_forecast
from emulator.fnwc.running.hindcasting import hindcast as hindcast
from emulator.fnwc.running.inputs import Analyses, open_analyses
from emulator.fnwc.running.packing import Packed, pack
from emulator.fnwc.running.regional import member_seas, regional_dates, station_days
from emulator.fnwc.running.station_record import read_station
from emulator.fnwc.verification.cases import Plan, scored_cases
from emulator.fnwc.verification.rain import rain_table
from emulator.kit.arguments import checking
from emulator.kit.call import replayable
from formats.errors import InputError, option
from formats.paths import Data, PathLike, Paths, single

EMBEDDED_DATE = "2073-12-01"


@replayable
@described
def run(
    archive: Paths | None = None,
    date: When | None = None,
    *,
    days: int = FORECAST_DAYS,
    history: str = "operational",
    composite: int | str | None = None,
    research: bool = False,
    bank_hour: int | None = None,
    initial_match: bool = False,
    trace: When | None = None,
    settings: Settings | None = None,
    stand_ins: str | None = None,
) -> Forecast:
    """Find the ten best analogs of a date, and forecast the mean of what followed them.

    Returns
    -------
    The forecast, with the best 40 in `analogs`, daily `z500_m` and `slp_hpa`, and `funnel()`.

    Examples
    --------
    >>> oldcast.fnwc.run(days=5).z500_m.shape
    (6, 63, 63)
    """
    constants = Constants.with_settings(settings, stand_ins)
    choices = checked_choices(constants, history, composite, research, bank_hour)
    _, forecast = _forecast(archive, date, days, choices)
    forecast = evolve(forecast, prints_table_1=initial_match)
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
    every: int = 7,
    history: str = "operational",
    composite: int | str | None = None,
    research: bool = False,
    bank_hour: int | None = None,
    initial_match: bool = False,
    station: Paths | None = None,
    sectors: Sequence[int] | None = None,
    call: str | None = None,
    stations: Data | None = None,
    units: str | None = None,
    scheduler: str | None = None,
    settings: Settings | None = None,
    stand_ins: str | None = None,
) -> Verification:
    """Forecast every few days, by default through the last year, and score as Tables 2 and 3.

    Returns
    -------
    The scores, with `percent_of_perfect()`.

    Examples
    --------
    >>> scores = oldcast.fnwc.verify(first="2073-01-01", last="2073-01-15")
    >>> scores.to_dataframe("percent_of_perfect").shape
    (3, 6)
    """
    constants = Constants.with_settings(settings, stand_ins)
    screens = SCREENS if history == "all" else ()
    choices = checked_choices(
        constants, "operational" if screens else history, composite, research, bank_hour
    )
    hints = unit_hints(units, constants.stand_ins)
    record = None if station is None else read_station(station, call, stations, hints)
    regional = None
    if record:
        regional = usual_sectors(record.lon) if sectors is None else tuple(sectors)
    plan = Plan(choices, screens, initial_match, regional)
    analyses = open_analyses(archive)
    bases = starts_every(every, (first, last), analyses.times, USUAL_HOUR, analyses.name)
    with workers(scheduler) as pool:
        cases, separator = scored_cases(analyses, bases[analyses.holds(bases)], plan, pool)
    if not cases:
        raise InputError(
            f"{analyses.name}: no date from {span(bases)} has its 10 days before, its 15 days "
            f"after and {constants.best_dates} candidates in other years"
        )
    return Verification(
        constants=constants,
        simulated=analyses.archive.simulated,
        cases=cases,
        skipped=len(bases) - len(cases),
        every_days=every,
        points=int(separator.points.sum()),
        is_zonal=separator.is_zonal,
        plan=plan,
        rain=rain_table(record, cases, constants.rain_threshold_pct) if record else None,
    )


@replayable
@described
def weather(
    station_file: Paths,
    archive: Paths | None = None,
    date: When | None = None,
    *,
    dates: Sequence[When] | PathLike | None = None,
    message: PathLike | None = None,
    sectors: Sequence[int] | None = None,
    call: str | None = None,
    stations: Data | None = None,
    units: str | None = None,
    days: int = FORECAST_DAYS,
    history: str = "operational",
    composite: int | None = None,
    research: bool = False,
    bank_hour: int | None = None,
    settings: Settings | None = None,
    stand_ins: str | None = None,
) -> WeatherForecast:
    """Forecast fifteen days of weather at a station, from what it had after the analog dates.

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
    constants = Constants.with_settings(settings, stand_ins)
    record = read_station(station_file, call, stations, unit_hints(units, constants.stand_ins))
    simulated = record.days.simulated
    if isinstance(dates, str | os.PathLike):
        if message is not None:
            raise InputError(
                f"{option('dates')} and {option('message')} each name a message; give one"
            )
        message, dates = dates, None
        note_found("message", Path(message))
        note_found("dates", None)
    if message is not None:
        if archive is not None or dates is not None:
            raise InputError(
                f"a dates message takes the place of {option('archive')} and of other dates"
            )
        chosen, from_simulation = dates_in_message(single(message), date, sectors, record)
        simulated = simulated or from_simulation
    elif dates is not None:
        if date is None or archive is not None or sectors or not len(dates):
            raise InputError(
                f"{option('dates')} needs a {option('date')}, and takes the place of "
                f"{option('archive')} and {option('sectors')}"
            )
        chosen = Dates(parse_time(date, USUAL_HOUR), np.sort([parse_time(day) for day in dates]))
    elif archive is None and not simulated:
        raise InputError(
            f"a station's weather needs real analogs: give {option('archive')}, or "
            f"{option('dates')}"
        )
    else:
        choices = checked_choices(constants, history, composite, research, bank_hour)
        _, forecast = _forecast(archive, date, days, choices)
        chosen = regional_dates(forecast, sectors, record.lon)
        simulated = simulated or forecast.simulated
    return WeatherForecast(
        constants=constants,
        simulated=simulated,
        chosen=chosen,
        station=record.name,
        days=station_days(record, chosen),
    )


@replayable
@described
def sea(
    at: Where,
    archive: Paths | None = None,
    date: When | None = None,
    *,
    sectors: Sequence[int] | None = None,
    days: int = WEATHER_DAYS,
    history: str = "operational",
    composite: int | None = None,
    research: bool = False,
    bank_hour: int | None = None,
    settings: Settings | None = None,
    stand_ins: str | None = None,
) -> SeaForecast:
    """Forecast the chances of each height and direction of sea at a place, day by day.

    Returns
    -------
    The forecast, with `height_pct` and `direction_pct` for each day.

    Examples
    --------
    >>> float(oldcast.fnwc.sea((45, -40)).height_pct[0].sum())
    100.0
    """
    place, constants = parse_place(at), Constants.with_settings(settings, stand_ins)
    choices = checked_choices(constants, history, composite, research, bank_hour)
    analyses, forecast = _forecast(archive, date, days, choices)
    chosen = regional_dates(forecast, sectors, place[1])
    height_ft, from_deg = member_seas(analyses, chosen.analogs, days, place, constants)
    return SeaForecast(
        constants=constants,
        simulated=forecast.simulated,
        chosen=chosen,
        place=place,
        height_ft=height_ft,
        from_deg=from_deg,
    )


@checking
@described
def bank(file: PathLike, archive: Paths | None = None, *, scheduler: str | None = None) -> Packed:
    """Pack an archive into a data bank, or add the dates that the bank lacks.

    Returns
    -------
    The bank's count of `records`, and its `first` and `last` times.

    Examples
    --------
    >>> oldcast.fnwc.bank("small.bank", oldcast.fnwc.run(days=1)).records
    4
    """
    analyses, path = open_analyses(archive), Path(file).expanduser()
    with workers(scheduler) as pool:
        return pack(path.resolve() if path.is_symlink() else path, analyses, pool)


def _forecast(
    archive: Paths | None, date: When | None, days: int, choices: Choices
) -> tuple[Analyses, Forecast]:
    check_range(option("days"), days, 0, MOST_DAYS)
    analyses = open_analyses(archive)
    if date is None and archive is not None:
        raise InputError(
            f"{analyses.name}: runs from {span(analyses.times)}; choose a {option('date')}"
        )
    base = parse_time(EMBEDDED_DATE if date is None else date, USUAL_HOUR, analyses.times)
    with workers() as pool:
        return analyses, analog_forecast(analyses, base, days, choices, pool)
