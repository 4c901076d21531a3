"""SAM's public functions."""

from attrs import evolve

from emulator.core.archive import open_archive
from emulator.core.calendar import When
from emulator.core.constants import Settings, check_range
from emulator.core.reports import open_station_files
from emulator.kit.call import replayable
from emulator.kit.documenting import describing
from emulator.sam.constants import FORECAST_HOURS, Constants
from emulator.sam.output.result import Forecast
from emulator.sam.output.verification_result import OneDay, Verification
from emulator.sam.running import inputs
from emulator.sam.running.forecasting import Driver, sam_forecast
from emulator.sam.running.network import station_called
from emulator.sam.verification.cases import scored_case
from emulator.sam.verification.many_days import Days, read_days, scored_days
from formats.errors import InputError, option
from formats.modern.surface.reports import Surface
from formats.paths import Data, Paths

_described = describing(
    surface="Hourly surface reports. By default, those of a simulated storm.",
    upper="500 mb heights for the hours ahead: a model's, or another program's result.",
    time="The hour of the reports: 07Z for today's forecast, and 19Z for tonight's.",
    hours="The length of the forecast, up to 17.",
    perfect_prog="Says that the upper heights are analyses, and not forecasts.",
    trace="A station of the bulletin whose working is to end the printout.",
)


@replayable
@_described
def run(
    surface: Paths | None = None,
    upper: Paths | None = None,
    time: When | None = None,
    *,
    hours: int = FORECAST_HOURS,
    perfect_prog: bool = False,
    stations: Data | None = None,
    trace: str | None = None,
    settings: Settings | None = None,
    stand_ins: str | None = None,
) -> Forecast:
    """Forecast the pressure and the rain over the eastern United States.

    Returns
    -------
    The forecast, whose `printout` is the bulletin, with hourly `slp_hpa` and `deficit_m`.

    Examples
    --------
    >>> len(oldcast.sam.run().summary["stations"])
    79
    """
    constants = Constants.with_settings(settings, stand_ins)
    station = station_called(trace) if trace else None
    driver = _driver(surface, upper, hours, perfect_prog)
    files, start = inputs.read_surface(surface, stations, time)
    forecast = sam_forecast(files, driver, start, hours, constants)
    return evolve(forecast, traced=station)


@replayable
@_described
def verify(
    surface: Paths,
    upper: Paths | None = None,
    time: When | None = None,
    *,
    first: When | None = None,
    last: When | None = None,
    every: int = 1,
    hours: int = FORECAST_HOURS,
    perfect_prog: bool = False,
    stations: Data | None = None,
    settings: Settings | None = None,
    stand_ins: str | None = None,
) -> Verification:
    """Score one forecast, or many days', against the later reports in `surface`.

    Returns
    -------
    The scores: `pressure` by lead, and `table()` for the rain.

    Examples
    --------
    >>> scores = oldcast.sam.verify("hrcbob.sfc", "hrcbob.grd", "1991-08-19T07")  # doctest: +SKIP
    >>> scores.to_dataframe("pressure")  # doctest: +SKIP
    """
    constants = Constants.with_settings(settings, stand_ins)
    driver = _driver(surface, upper, hours, perfect_prog)
    if first is None and last is None:
        files, start = inputs.read_surface(surface, stations, time, FORECAST_HOURS)
        forecast = sam_forecast(files, driver, start, hours, constants)
        return OneDay(
            constants=constants,
            simulated=forecast.simulated,
            cases=[scored_case(forecast, driver.as_of(start), files.on_grid, files.name)],
            hours=hours,
            perfect_prog=driver.perfect_prog,
            forecast=forecast,
        )
    if time is not None:
        raise InputError(
            f"{option('time')} is for one case; for many, put the hour in {option('first')}"
        )
    opened = open_station_files(surface, stations, Surface)
    files, starts = read_days(opened, Days(first, last, every))
    cases = scored_days(files, driver, starts, hours, constants)
    return Verification(
        constants=constants,
        simulated=files.reports.simulated or driver.archive.simulated,
        cases=cases,
        hours=hours,
        perfect_prog=driver.perfect_prog,
        skipped=len(starts) - len(cases),
    )


def _driver(surface: Paths | None, upper: Paths | None, hours: int, perfect_prog: bool) -> Driver:
    check_range(option("hours"), hours, 1, FORECAST_HOURS)
    if surface is not None and upper is None:
        raise InputError(
            "SAM needs 500 mb heights for the hours of its forecast; give them with "
            f"{option('upper')}"
        )
    archive = open_archive(upper)
    if surface is None and not archive.simulated:  # the embedded reports suit only their own world
        raise InputError(f"{option('upper')} needs surface reports to go with it")
    return Driver(archive, perfect_prog or upper is None)
