"""One forecast beside what was observed, and beside its two rivals.

The rivals are persistence and the model that drove it. Rain is (period, station), for each of
PERIODS: 1 for some, 0 for none, and NaN where it is not known.
"""

from typing import NamedTuple

import numpy as np
from attrs import frozen

from emulator.core.calendar import iso
from emulator.core.polar import at_points
from emulator.kit.marks import Observed
from emulator.sam.constants import FIRST_PERIOD_STARTS, PERIODS
from emulator.sam.method.grid import GRID
from emulator.sam.method.scoring import rain_in_either, rain_in_hours
from emulator.sam.running.forecasting import Driver, HourlyForecast
from emulator.sam.running.initial import xy
from emulator.sam.running.inputs import SurfaceFiles
from emulator.sam.verification.observed import in_appendix_a, observed_pressure, observed_rain
from formats.arrays import HOUR, Bools, Floats, Texts, Time
from formats.errors import InputError, warn
from formats.modern.surface.reports import Surface
from formats.units import MM_PER_INCH, measurable

_HALF_HOURS = 6


class Rivals(NamedTuple):
    """One quantity is given as it was observed, and as each rival forecast it."""

    observed: Floats
    sam: Floats
    persistence: Floats
    driver: Floats  # NaN where the driving model gives none


@frozen(eq=False)
class Case:
    time: Time
    pressure_hpa: dict[int, Rivals]  # on the grid, by lead in hours
    stations: Texts
    in_appendix_a: Bools
    rain: Rivals
    perfect_prog: bool
    rests_on: list[Observed]


def scored_case(forecast: HourlyForecast, driver: Driver, surface: SurfaceFiles) -> Case:
    driver = Driver(driver.as_of(forecast.time).archive, forecast.perfect_prog)
    reports, name = surface.on_grid, surface.name
    leads = sorted({min(FIRST_PERIOD_STARTS, forecast.hours), forecast.hours})
    pressure, slp_hpa = {}, forecast.slp_hpa
    for lead in leads:
        valid = forecast.times[lead]
        observed = observed_pressure(reports.at_hour(valid), forecast.constants)
        if observed is not None:
            driver_hpa = _from_driver(driver, "slp", valid, *GRID.lat_lon)
            pressure[lead] = Rivals(observed, slp_hpa[lead], slp_hpa[0], driver_hpa)
    start = forecast.initial.reports
    rain = Rivals(
        observed=_observed_rain(reports, start.station, forecast.time),
        sam=_forecast_rain(forecast),
        persistence=np.tile(np.where(start.precipitating == 1, 1.0, 0.0), (len(PERIODS), 1)),
        driver=_drivers_rain(driver, forecast.time, start),
    )
    if not pressure and np.isnan(rain.observed).all():
        raise InputError(
            f"{name}: has no reports to verify against at {iso(forecast.times[leads[0]])} or later"
        )
    for lead in sorted(set(leads) - set(pressure)):
        warn(f"{name}: too few pressures at {iso(forecast.times[lead])} to verify against")
    return Case(
        forecast.time,
        pressure,
        start.station,
        in_appendix_a(start, forecast.constants),
        rain,
        forecast.perfect_prog,
        forecast.rests_on(),
    )


def _observed_rain(reports: Surface, stations: Texts, time: Time) -> Floats:
    opens = time + FIRST_PERIOD_STARTS * HOUR
    records = [reports[np.flatnonzero(reports.station == station)] for station in stations]
    first = np.array([observed_rain(record, opens) for record in records])
    second = np.array([observed_rain(record, opens + _HALF_HOURS * HOUR) for record in records])
    return np.stack([rain_in_either(first, second), first, second])


def _forecast_rain(forecast: HourlyForecast) -> Floats:
    """Return SAM's rain at the reports' stations; NaN for a period that the run does not finish."""
    deficits_m = at_points(forecast.deficit_m, *xy(forecast.initial.reports))
    halves = np.full((2, deficits_m.shape[1]), np.nan)
    for half, opens in enumerate((FIRST_PERIOD_STARTS, FIRST_PERIOD_STARTS + _HALF_HOURS)):
        if opens + _HALF_HOURS <= forecast.hours:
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
