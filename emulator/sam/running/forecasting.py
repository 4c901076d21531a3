"""One forecast, from the reports of one hour and the 500 mb charts."""

import itertools

import numpy as np
from attrs import frozen

from emulator.core.levels import height_from_pressure, pressure_from_height
from emulator.core.polar import at_points
from emulator.runs.marks import Observed
from emulator.sam.constants import Constants
from emulator.sam.method.integration import integrate
from emulator.sam.method.trajectories import AdvectionStep
from emulator.sam.method.upper import UpperHeights
from emulator.sam.running.initial import InitialFields, initial_fields
from emulator.sam.running.inputs import SurfaceInput
from emulator.sam.running.network import bulletin_stations, station_xy
from emulator.sam.running.upper_air import Driver, read_terrain, read_upper
from formats.arrays import HOUR, Floats, Time, Times
from formats.errors import counted, first_few, warn


@frozen(eq=False, kw_only=True, repr=False)
class HourlyForecast:
    """A whole run (Figure 2). Its fields are (hour, row, column), from hour 0."""

    constants: Constants
    simulated: bool
    driver: Driver  # as it stood at the start
    heights_observed: Time | None  # the latest observation on which the 500 mb charts rest
    time: Time
    hours: int
    times: Times
    initial: InitialFields
    upper: UpperHeights
    terrain_m: Floats
    terrain_from: str  # "upper", "stations" or "nowhere"
    pressure_steps: list[AdvectionStep]
    moisture_steps: list[AdvectionStep]
    z1000_m: Floats
    slp_hpa: Floats
    thickness_m: Floats
    deficit_m: Floats  # before each hour's negative values are reset
    stations_without_data: list[str]  # the bulletin's that are far from every report

    def rests_on(self) -> list[Observed]:
        latest = self.heights_observed
        is_later = latest is not None and bool(latest > self.time)
        # Perfect prog is hindsight too, but has a caution of its own.
        is_hindsight = is_later and not self.driver.perfect_prog
        return [
            Observed("the reports", self.time),
            Observed("the 500 mb forecast", latest, is_hindsight),
        ]


def hourly_forecast(
    surface: SurfaceInput, driver: Driver, time: Time, hours: int, constants: Constants
) -> HourlyForecast:
    now = surface.at_hour(time, constants)
    heights = driver.as_of(time).archive
    upper = read_upper(heights, time, hours, constants)
    later_leads = heights.leads("z500", upper.charts[upper.charts > time])
    has_later_analysis = not later_leads.all()
    terrain_m, terrain_from = read_terrain(driver, now, constants)
    initial = initial_fields(now, upper.z500_m[0], constants, surface.name)
    first_z1000_m = height_from_pressure(initial.slp_hpa)
    pressure, moisture = integrate(first_z1000_m, initial.deficit_m, upper, terrain_m, constants)
    z1000_m = np.array([first_z1000_m, *(step.result for step in pressure)])
    return HourlyForecast(
        constants=constants,
        simulated=now.simulated or driver.archive.simulated,
        driver=Driver(heights, driver.perfect_prog or has_later_analysis),
        heights_observed=heights.latest_observation("z500", upper.charts),
        time=time,
        hours=hours,
        times=time + np.arange(hours + 1) * HOUR,
        initial=initial,
        upper=upper,
        terrain_m=terrain_m,
        terrain_from=terrain_from,
        pressure_steps=pressure,
        moisture_steps=moisture,
        z1000_m=z1000_m,
        slp_hpa=pressure_from_height(z1000_m),
        thickness_m=upper.z500_m - z1000_m,
        deficit_m=np.array([initial.deficit_m, *(step.result for step in moisture)]),
        stations_without_data=_stations_without_data(initial, constants, surface.name),
    )


def _stations_without_data(initial: InitialFields, constants: Constants, name: str) -> list[str]:
    is_far = at_points(initial.reach, *station_xy()) > constants.data_reach
    calls = [station.call for station in itertools.compress(bulletin_stations(), is_far)]
    if calls:
        warn(
            f"{name}: has no reports near {counted(len(calls), 'station')} of the bulletin "
            f"({first_few(calls, 5)}), which print as solidi (///)"
        )
    return calls
