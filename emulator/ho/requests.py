"""Ho's commands: what each takes, and the steps that it goes through."""

from typing import Any

from attrs import frozen

from emulator.commands import options
from emulator.commands.delivery import ScoreDelivery
from emulator.commands.job import Job, ResultType
from emulator.commands.parameters import named, positional
from emulator.core.calendar import parse_time
from emulator.core.kinds import Input, Text, Time
from emulator.ho.constants import FIT_YEARS, NORMAL_YEARS, PRINCIPAL, TEST_YEARS, Constants
from emulator.ho.method.weeks import monday_by
from emulator.ho.output.result import Forecast, Tables, Verification
from emulator.ho.running.counting import counted_tables, embedded_tables
from emulator.ho.running.forecasting import embedded_forecast, weekly_forecast
from emulator.ho.running.inputs import Anomalies, Fitting, parse_years, read_anomalies
from emulator.ho.verification.winters import scored_winters
from formats.paths import Data, Paths

_YEARS = Text("YEAR:YEAR")


@frozen(kw_only=True)
class _Counting(Job[ResultType]):
    daily: Paths | None = positional(
        Input(repeated=True),
        "Daily temperatures of several stations. By default, the embedded tables stand for them.",
        None,
    )
    principal: str = named(Text("STATION"), "The station to forecast for.", PRINCIPAL)
    fit: str = named(_YEARS, "The years from which the tables are counted.", FIT_YEARS)
    normals: str = named(_YEARS, "The years of the normals.", NORMAL_YEARS)
    stations: Data | None = options.stations()
    units: str | None = options.units()

    def fitting(self) -> Fitting:
        constants = Constants.with_settings(self.settings, self.stand_ins)
        return Fitting.checked(constants, self.principal, self.fit, self.normals)

    def anomalies(self, daily: Paths, fitting: Fitting) -> Anomalies:
        return read_anomalies(daily, self.stations, self.units, fitting)


def _trace_option() -> Any:
    return named(Text("STATION"), "A station whose table is to be worked through.")


@frozen(kw_only=True)
class TablesRequest(_Counting[Tables]):
    """Count Table I and the contingency tables, and work out their deviates."""

    trace: str | None = _trace_option()

    def compute(self) -> Tables:
        fitting = self.fitting()
        if self.daily is None:
            tables = embedded_tables(fitting)
        else:
            tables = counted_tables(self.anomalies(self.daily, fitting), fitting)
        return Tables(
            constants=tables.constants, simulated=tables.simulated, computed=tables
        ).tracing(self.trace)


@frozen(kw_only=True)
class RunRequest(_Counting[Forecast]):
    """Forecast next week's class at the principal station, and at every other."""

    week: str | None = named(
        Time("DATE"),
        "Forecast from the week to the Monday at or before this date. By default, the last week.",
    )
    trace: str | None = _trace_option()

    def compute(self) -> Forecast:
        fitting = self.fitting()
        monday = None if self.week is None else monday_by(parse_time(self.week))
        if self.daily is None:
            forecast = embedded_forecast(fitting, monday)
        else:
            forecast = weekly_forecast(self.anomalies(self.daily, fitting), fitting, monday)
        return Forecast(
            constants=fitting.constants, simulated=forecast.tables.simulated, computed=forecast
        ).tracing(self.trace)


@frozen(kw_only=True)
class VerifyRequest(_Counting[Verification]):
    """Score the forecasts of some winters, as Appendix III."""

    delivery = ScoreDelivery

    daily: Paths = positional(Input(repeated=True), "Daily temperatures of several stations.")
    test: str = named(_YEARS, "The years to forecast.", TEST_YEARS)

    def compute(self) -> Verification:
        years, fitting = parse_years(self.test, "test"), self.fitting()
        scored = scored_winters(self.anomalies(self.daily, fitting), fitting, years)
        return Verification(
            constants=fitting.constants, simulated=scored.tables.simulated, computed=scored
        )


REQUESTS = TablesRequest, RunRequest, VerifyRequest
