"""One forecast, from the reports of one hour and the 500 mb charts."""

from attrs import frozen

from emulator.core.archive import Archive
from emulator.core.levels import height_from_pressure
from emulator.sam.constants import Constants
from emulator.sam.method.integration import integrate
from emulator.sam.output.result import Forecast
from emulator.sam.running import inputs
from emulator.sam.running.initial import initial_fields
from formats.arrays import Time
from formats.errors import counted, first_few, warn


@frozen(eq=False)
class Driver:
    """The model, or the analyses, whose 500 mb heights drive SAM."""

    archive: Archive
    perfect_prog: bool

    def as_of(self, time: Time) -> "Driver":
        """A forecast may not use a run of the model that started after it."""
        return self if self.perfect_prog else Driver(self.archive.issued_by(time), False)


def sam_forecast(
    surface: inputs.SurfaceFiles, driver: Driver, time: Time, hours: int, constants: Constants
) -> Forecast:
    now = surface.at_hour(time, constants)
    upper = inputs.read_upper(driver.as_of(time).archive, time, hours, constants)
    terrain_m, terrain_from = inputs.read_terrain(driver.archive, now, constants)
    initial = initial_fields(now, upper.z500_m[0], constants, surface.name)
    pressure_steps, moisture_steps = integrate(
        height_from_pressure(initial.slp_hpa), initial.deficit_m, upper, terrain_m, constants
    )
    forecast = Forecast(
        constants=constants,
        simulated=now.simulated or driver.archive.simulated,
        time=time,
        perfect_prog=driver.perfect_prog,
        initial=initial,
        upper=upper,
        terrain_m=terrain_m,
        terrain_from=terrain_from,
        pressure_steps=pressure_steps,
        moisture_steps=moisture_steps,
    )
    if unserved := forecast.stations_without_data():
        warn(
            f"{surface.name}: has no reports near {counted(len(unserved), 'station')} of the "
            f"bulletin ({first_few(unserved, 5)}), which print as solidi"
        )
    return forecast
