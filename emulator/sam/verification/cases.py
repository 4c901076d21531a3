"""One forecast beside what was observed, and beside its two rivals.

The rivals are persistence and the model that drove it. Rain is (period, station), for each of
PERIODS: 1 for some, 0 for none, and NaN where it is not known.
"""

from typing import NamedTuple

import numpy as np
from attrs import frozen

from emulator.core.calendar import iso
from emulator.core.levels import height_from_pressure
from emulator.core.polar import at_points
from emulator.runs.marks import Observed
from emulator.sam.constants import FIRST_PERIOD_STARTS, PERIODS
from emulator.sam.method.coding import PERIOD_ENDS
from emulator.sam.method.grid import GRID
from emulator.sam.method.scoring import rain_in_either, rain_in_hours
from emulator.sam.running.bulletin import coded_bulletin, sent_pop_pct, station_winds
from emulator.sam.running.forecasting import HourlyForecast
from emulator.sam.running.initial import xy
from emulator.sam.running.inputs import SurfaceInput
from emulator.sam.running.network import bulletin_stations, station_xy
from emulator.sam.running.upper_air import Driver
from emulator.sam.verification.observed import (
    in_appendix_a,
    observed_pressure,
    observed_rain,
    reports_of_cities,
    with_late_cities,
)
from formats.arrays import HOUR, Bools, Floats, Texts, Time
from formats.errors import InputError, warn
from formats.modern.surface.reports import Surface
from formats.period.sam_bulletin import Bulletin
from formats.units import MM_PER_INCH, measurable

_HALF_HOURS = 6


class Rivals(NamedTuple):
    """One quantity as it was observed, and as each rival forecast it."""

    observed: Floats
    sam: Floats
    persistence: Floats
    driver: Floats  # NaN where the driving model gives none


@frozen(eq=False)
class ScoredCase:
    time: Time
    hours: int
    pressure_hpa: dict[int, Rivals]  # on the grid, by lead in hours
    stations: Texts
    raining_at_start: Floats
    in_appendix_a: Bools
    places: Floats  # the x and the y for which each station's forecast was made
    rain: Rivals
    pop_pct: Floats  # (period, station)
    bulletin: Bulletin
    report_of_city: dict[int, int]  # from a row of the bulletin to one of `stations`
    wind: Rivals  # (the bulletin's time, city, degrees and knots)
    simulated: bool
    invented_rain: bool
    perfect_prog: bool
    rests_on: list[Observed]


def scored_case(forecast: HourlyForecast, surface: SurfaceInput) -> ScoredCase:
    reports, name, driver = surface.on_grid, surface.name, forecast.driver
    leads = sorted({min(FIRST_PERIOD_STARTS, forecast.hours), forecast.hours})
    constants, slp_hpa = forecast.constants, forecast.slp_hpa
    analyses = {
        lead: observed_pressure(reports.at_hour(forecast.times[lead]), constants)
        for lead in sorted({*leads, *PERIOD_ENDS})
        if lead <= forecast.hours
    }
    pressure = {}
    for lead in leads:
        if (observed := analyses[lead]) is not None:
            driver_hpa = _from_driver(driver, "slp", forecast.times[lead], *GRID.lat_lon)
            pressure[lead] = Rivals(observed, slp_hpa[lead], slp_hpa[0], driver_hpa)
    is_later = np.isin(reports.hour, forecast.times[1:])
    stations = with_late_cities(forecast.initial.reports, reports[is_later], constants)
    raining = np.where(stations.hour == forecast.time, stations.precipitating, np.nan)
    report_of_city = reports_of_cities(stations, constants)
    places, is_sent = _forecast_places(forecast, stations, report_of_city)
    bulletin = coded_bulletin(forecast)
    deficits_m = at_points(forecast.deficit_m, *places)
    rain = Rivals(
        observed=_observed_rain(reports, stations.station, forecast.time),
        sam=np.where(is_sent, _forecast_rain(deficits_m), np.nan),
        persistence=np.tile(np.where(raining == 1, 1.0, 0.0), (len(PERIODS), 1)),
        driver=_drivers_rain(driver, forecast.time, stations),
    )
    if not pressure and np.isnan(rain.observed).all():
        raise InputError(
            f"has no reports to verify against at {iso(forecast.times[leads[0]])} or later",
            file=name,
        )
    for lead in sorted(set(leads) - set(pressure)):
        warn(f"{name}: too few pressures at {iso(forecast.times[lead])} to verify against")
    return ScoredCase(
        time=forecast.time,
        hours=forecast.hours,
        pressure_hpa=pressure,
        stations=stations.station,
        raining_at_start=raining,
        in_appendix_a=in_appendix_a(stations, constants),
        places=places,
        rain=rain,
        pop_pct=np.where(is_sent, sent_pop_pct(deficits_m, constants), np.nan),
        bulletin=bulletin,
        report_of_city=report_of_city,
        wind=_winds(forecast, bulletin, analyses),
        simulated=forecast.simulated,
        invented_rain=surface.is_of_simulated_week,
        perfect_prog=driver.perfect_prog,
        rests_on=forecast.rests_on(),
    )


def _forecast_places(
    forecast: HourlyForecast, stations: Surface, report_of_city: dict[int, int]
) -> tuple[Floats, Bools]:
    """Return where each report's forecast is read, and whether it has one.

    A city's forecast is read at the bulletin's position, even if its report gives another.
    """
    places, cities = np.array(xy(stations)), np.array(station_xy())
    is_sent = np.ones(places.shape[1], bool)
    for city, report in report_of_city.items():
        places[:, report] = cities[:, city]
        is_sent[report] = bulletin_stations()[city].call not in forecast.stations_without_data
    return places, is_sent


def _winds(
    forecast: HourlyForecast, bulletin: Bulletin, analyses_hpa: dict[int, Floats | None]
) -> Rivals:
    """Return the winds that were sent, beside the analyses'. The driver's are not scored."""
    missing = np.full((len(PERIOD_ENDS), len(bulletin.rows), 2), np.nan)
    analysed, sent = missing.copy(), missing.copy()
    for time, lead in enumerate(PERIOD_ENDS):
        sent[time] = [row.periods[time].wind or (np.nan, np.nan) for row in bulletin.rows]
        if (slp_hpa := analyses_hpa.get(lead)) is not None:
            analysed[time] = station_winds(height_from_pressure(slp_hpa))
    at_start = np.broadcast_to(station_winds(forecast.z1000_m[0]), missing.shape)
    return Rivals(analysed, sent, at_start, missing)


def _observed_rain(reports: Surface, stations: Texts, time: Time) -> Floats:
    opens = time + FIRST_PERIOD_STARTS * HOUR
    reports = reports[np.argsort(reports.station, kind="stable")]
    starts = np.searchsorted(reports.station, stations)
    ends = np.searchsorted(reports.station, stations, side="right")
    records = [reports[start:end] for start, end in zip(starts, ends, strict=True)]
    first = np.array([observed_rain(record, opens) for record in records])
    second = np.array([observed_rain(record, opens + _HALF_HOURS * HOUR) for record in records])
    return np.stack([rain_in_either(first, second), first, second])


def _forecast_rain(deficits_m: Floats) -> Floats:
    """Return SAM's rain, from deficits by (hour, station); NaN for a period that they cut short."""
    halves = np.full((2, deficits_m.shape[1]), np.nan)
    for half, opens in enumerate((FIRST_PERIOD_STARTS, FIRST_PERIOD_STARTS + _HALF_HOURS)):
        if opens + _HALF_HOURS < len(deficits_m):
            halves[half] = rain_in_hours(deficits_m[opens + 1 : opens + _HALF_HOURS + 1])
    return np.vstack([halves.max(axis=0), halves])


def _from_driver(driver: Driver, quantity: str, valid: Time, lat: Floats, lon: Floats) -> Floats:
    """Return the driving model's forecast; NaN if it has none, or if the driver is analyses."""
    if driver.perfect_prog or not driver.archive.has(quantity):
        return np.full(lat.shape, np.nan)
    return np.asarray(driver.archive.read(quantity, np.array([valid]), lat, lon)[0])


def _drivers_rain(driver: Driver, time: Time, stations: Surface) -> Floats:
    """Return the driving model's rain, from its amounts for the last six or twelve hours."""

    def amount_mm(quantity: str, hours: int) -> Floats:
        valid = time + (FIRST_PERIOD_STARTS + hours) * HOUR
        return _from_driver(driver, quantity, valid, stations.lat, stations.lon)

    first, second, whole = amount_mm("rain6", 6), amount_mm("rain6", 12), amount_mm("rain12", 12)
    second = np.where(np.isnan(second), whole - first, second)
    whole = np.where(np.isnan(whole), first + second, whole)
    return measurable(np.stack([whole, first, second]) / MM_PER_INCH)
