"""From an analog forecast's dates to a region's weather."""

import functools
from collections.abc import Sequence

import numpy as np
from attrs import frozen

from emulator.core.calendar import iso_date, midnight, window
from emulator.core.places import place_text
from emulator.fnwc.constants import WEATHER_DAYS, Constants
from emulator.fnwc.method import daily_weather, sea_state
from emulator.fnwc.method.grid import GRID
from emulator.fnwc.method.sectors import regional_choice, usual_sectors
from emulator.fnwc.running.dates import Dates
from emulator.fnwc.running.forecasting import AnalogForecast
from emulator.fnwc.running.inputs import Analyses
from emulator.fnwc.running.station_record import StationRecord
from formats.arrays import Floats, Time, Times
from formats.errors import InputError
from formats.modern.weather import KINDS

NEEDS_REAL_ANALOGS = "a station's weather needs real analogs, and the embedded archive is simulated"
_NUMERALS = ("I", "II", "III", "IV")
_NEAREST_EQUATOR_LAT = 15
# The attribute of a StationDay that holds the chance of each kind of weather.
CHANCES = {
    "R": "rain_pct",
    "S": "snow_pct",
    "T": "thunder_pct",
    "ZR": "freezing_pct",
    "L": "drizzle_pct",
    "F": "fog_pct",
}


@frozen
class StationDay:
    """A value is NaN or None where the station's record lacks it."""

    date: Time
    members: int  # that have any report on this day
    quadrant: str | None
    wind_kt: float
    maximum_wind_from_deg: float
    maximum_wind_kt: float
    maximum_f: tuple[float, float]  # the upper quartile, then the lower
    mean_f: float
    minimum_f: tuple[float, float]
    rain_pct: float
    snow_pct: float
    thunder_pct: float
    freezing_pct: float
    drizzle_pct: float
    fog_pct: float

    @property
    def chances_pct(self) -> dict[str, float]:
        return {kind: getattr(self, name) for kind, name in CHANCES.items()}


@frozen(eq=False)
class Seas:
    height_ft: Floats  # (day, member)
    from_deg: Floats


def regional_dates(forecast: AnalogForecast, sectors: Sequence[int] | None, lon: float) -> Dates:
    """Return the survivors that match best in the sectors, by default the place's own."""
    areas = np.array([analog.areas for analog in forecast.analogs])
    if sectors is None:
        sectors = [sector for sector in usual_sectors(lon) if np.isfinite(areas[:, sector]).any()]
    passed = np.array([analog.passed for analog in forecast.analogs])
    places = regional_choice(areas, passed, sectors, forecast.choices.members)
    where = "THE WHOLE AREA"
    if sectors:
        numerals = " AND ".join(_NUMERALS[sector - 1] for sector in sectors)
        where = f"SECTOR {numerals}" if len(sectors) == 1 else f"SECTORS {numerals}"
    return Dates(
        base=forecast.date,
        analogs=np.sort([forecast.analogs[place].date for place in places]),
        remarks=(f"DATES CHOSEN BY THEIR MATCH OVER {where}.",),
        departures=tuple(forecast.choices.departures()),
        simulated=forecast.simulated,
    )


def station_days(record: StationRecord, dates: Dates) -> tuple[StationDay, ...]:
    sequels = window(dates.analogs[:, None], 0, WEATHER_DAYS - 1)
    valid = midnight(window(dates.base, 0, WEATHER_DAYS - 1))
    days = tuple(_day(record, date, column) for date, column in zip(valid, sequels.T, strict=True))
    if not any(day.members for day in days):
        kept = f"{iso_date(record.days.time[0])} to {iso_date(record.days.time[-1])}"
        analogs = f"{iso_date(dates.analogs[0])} to {iso_date(dates.analogs[-1])}"
        cause = f"runs from {kept}, and has none of the analog dates ({analogs})"
        raise InputError(cause, file=record.files)
    return days


def _day(record: StationRecord, date: Time, sequels: Times) -> StationDay:
    """Return one day's forecast, from the station's weather on each analog's matching day."""
    observed = functools.partial(record.on, sequels)
    quadrant, wind_kt = daily_weather.significant_wind(
        observed("wind_from_deg"), observed("wind_speed_kt")
    )
    strongest = daily_weather.maximum_wind(observed("fastest_from_deg"), observed("fastest_kt"))
    chances = dict(
        zip(KINDS, map(daily_weather.probability_pct, observed("weather").T), strict=True)
    )
    return StationDay(
        date=date,
        members=int(np.isin(midnight(sequels), record.days.time).sum()),
        quadrant=quadrant,
        wind_kt=wind_kt,
        maximum_wind_from_deg=strongest[0],
        maximum_wind_kt=strongest[1],
        maximum_f=daily_weather.temperature_range(observed("tmax_f")),
        mean_f=daily_weather.mean_temperature(observed("tmax_f"), observed("tmin_f")),
        minimum_f=daily_weather.temperature_range(observed("tmin_f")),
        **{CHANCES[kind]: pct for kind, pct in chances.items()},
    )


def member_seas(
    analyses: Analyses, dates: Times, days: int, place: tuple[float, float], constants: Constants
) -> Seas:
    """Return the sea that each member's own wind raises; averaging the charts would calm it."""
    sequels = window(dates[:, None], 0, days).T
    z1000_m = analyses.levels(sequels.ravel())[1].reshape(*sequels.shape, *GRID.shape)
    if place[0] >= _NEAREST_EQUATOR_LAT:
        from_deg, speed_ms = sea_state.geostrophic_wind(z1000_m, *place)
        if np.isfinite(speed_ms).all():
            height_ft = sea_state.sea_height_ft(speed_ms, constants)
            return Seas(height_ft, sea_state.sea_from_deg(from_deg, constants))
    raise InputError(
        f"gives no geostrophic wind at {place_text(*place)}; the place must lie north of "
        f"{_NEAREST_EQUATOR_LAT}N and two meshes inside the archive's edge",
        file=analyses.name,
    )
