"""SAM's commands: what each takes, and the steps that it goes through."""

from typing import Self

import numpy as np
from attrs import evolve, frozen

from emulator.commands import options
from emulator.commands.delivery import ScoreDelivery
from emulator.commands.job import Job, ResultType
from emulator.commands.parameters import named, positional
from emulator.core.archive import open_archive
from emulator.core.kinds import Input, Switch, Text, Time, Whole
from emulator.core.reports import StationFiles, open_station_files
from emulator.sam.constants import FORECAST_HOURS, Constants
from emulator.sam.output.result import Forecast, OneDay, Verification
from emulator.sam.running import inputs
from emulator.sam.running.bulletin import coded_bulletin
from emulator.sam.running.forecasting import Driver, hourly_forecast
from emulator.sam.running.network import station_called
from emulator.sam.verification.cases import scored_case
from emulator.sam.verification.days import scored_day, scored_days, starting_hours
from formats.errors import InputError, option
from formats.modern.surface.reports import Surface
from formats.paths import Data, Paths


@frozen(kw_only=True)
class _Forecasting(Job[ResultType]):
    surface: Paths | None = positional(
        Input(repeated=True),
        "Hourly surface reports. By default, those of a simulated storm.",
        None,
    )
    upper: Paths | None = named(
        Input(repeated=True),
        "500 mb heights for the hours ahead, with terrain if they have any: a model's, or another "
        "program's result.",
    )
    perfect_prog: bool = named(
        Switch(), "Say that those heights are analyses, whatever their file says.", False
    )
    time: str | None = named(Time(), "The hour of the reports: 07Z for today, and 19Z for tonight.")
    hours: int = named(Whole(1, FORECAST_HOURS), "The length of the forecast.", FORECAST_HOURS)
    stations: Data | None = options.stations()

    def completed(self) -> Self:
        if self.stations is not None or self.surface is None:
            return self
        return evolve(self, stations=inputs.positions_beside(self.surface))

    def files(self) -> StationFiles:
        surface = inputs.EMBEDDED_REPORTS if self.surface is None else self.surface
        return open_station_files(surface, self.stations, Surface)

    def driver(self) -> Driver:
        if self.surface is not None and self.upper is None:
            raise InputError(
                "SAM needs 500 mb heights for the hours of its forecast; give them with "
                f"{option('upper')}"
            )
        archive = open_archive(self.upper)
        if self.surface is None and not archive.simulated:  # those suit only their own world
            raise InputError(f"{option('upper')} needs surface reports to go with it")
        return Driver(archive, self.perfect_prog or self.upper is None)


@frozen(kw_only=True)
class RunRequest(_Forecasting[Forecast]):
    """Forecast from hourly reports, and print the 79-station bulletin."""

    trace: str | None = named(Text("CALL"), "A station of the bulletin to follow, hour by hour.")

    def compute(self) -> Forecast:
        driver = self.driver()
        return self.forecast_from(*inputs.read_surface(self.files(), self.time, 0), driver)

    def forecast_from(
        self, files: inputs.SurfaceInput, start: np.datetime64, driver: Driver
    ) -> Forecast:
        constants = Constants.with_settings(self.settings)
        station = station_called(self.trace) if self.trace else None
        forecast = hourly_forecast(files, driver, start, self.hours, constants)
        bulletin = coded_bulletin(forecast)
        return Forecast(
            constants=constants,
            simulated=forecast.simulated,
            hourly=forecast,
            bulletin=bulletin,
            traced=station,
        )


@frozen(kw_only=True)
class VerifyRequest(_Forecasting[Verification]):
    """Score one forecast, or many days', against later reports, as Tables 1 to 8."""

    delivery = ScoreDelivery

    surface: Paths = positional(Input(repeated=True), "Hourly surface reports.")
    first: str | None = options.first()
    last: str | None = options.last()
    every: int = options.every(1)

    def compute(self) -> Verification:
        constants = Constants.with_settings(self.settings)
        if self.first is None and self.last is None:
            return self._one_day(self.driver(), constants)
        if self.time is not None:
            raise InputError(
                f"{option('time')} is for one case; for many, put the hour in {option('first')}"
            )
        return self._many_days(self.driver(), constants)

    def _one_day(self, driver: Driver, constants: Constants) -> OneDay:
        files, start = inputs.read_surface(self.files(), self.time, FORECAST_HOURS)
        forecast = hourly_forecast(files, driver, start, self.hours, constants)
        scores = scored_day(scored_case(forecast, driver, files))
        return OneDay(
            constants=constants, simulated=forecast.simulated, scores=scores, hourly=forecast
        )

    def _many_days(self, driver: Driver, constants: Constants) -> Verification:
        files = inputs.read_period(self.files(), self.first, self.last)
        starts = starting_hours(files, self.first, self.last, self.every)
        scores = scored_days(files, driver, starts, self.hours, constants)
        return Verification(constants=constants, simulated=scores.cases[0].simulated, scores=scores)


REQUESTS = RunRequest, VerifyRequest
