"""FNWC's commands: what each takes, and the steps that it goes through."""

from pathlib import Path
from typing import Self

import numpy as np
from attrs import evolve, frozen

from emulator.commands import options
from emulator.commands.delivery import ScoreDelivery
from emulator.commands.hindcasting import Hindcast, Hindcasting
from emulator.commands.job import Job, ResultType
from emulator.commands.parameters import named, positional
from emulator.commands.request import Request
from emulator.core.calendar import parse_time, span, starts_every
from emulator.core.kinds import Input, Location, Switch, Text, Time
from emulator.core.places import parse_place
from emulator.core.reports import unit_hints
from emulator.core.workers import workers
from emulator.fnwc import options as own
from emulator.fnwc.constants import (
    FORECAST_DAYS,
    MOST_DAYS,
    USUAL_HOUR,
    VERIFIED_DAYS,
    WEATHER_DAYS,
    Constants,
)
from emulator.fnwc.method.choices import Choices, checked_choices
from emulator.fnwc.method.screens import SCREENS
from emulator.fnwc.method.sectors import usual_sectors
from emulator.fnwc.output.regional_result import SeaForecast, WeatherForecast
from emulator.fnwc.output.result import Forecast
from emulator.fnwc.output.verification_result import Verification
from emulator.fnwc.running.dates import Dates, dates_in_message
from emulator.fnwc.running.forecasting import AnalogForecast, forecast
from emulator.fnwc.running.hindcasting import blocks
from emulator.fnwc.running.inputs import Analyses, open_analyses
from emulator.fnwc.running.packing import Packed, pack
from emulator.fnwc.running.regional import member_seas, regional_dates, station_days
from emulator.fnwc.running.station_record import StationRecord, read_station
from emulator.fnwc.verification.cases import ScoringPlan
from emulator.fnwc.verification.tables import score_forecasts
from formats.errors import InputError, option
from formats.paths import Data, Paths, single

EMBEDDED_DATE = "2073-12-01"


@frozen(kw_only=True)
class _Searching(Job[ResultType]):
    archive: Paths | None = options.archive()
    date: str | None = options.date()
    days: int = options.last_day(FORECAST_DAYS, 0, MOST_DAYS)
    history: str = own.history()
    research: bool = options.research()
    bank_hour: int | None = own.bank_hour()
    composite: str | None = own.count_of_dates()

    def choices(self) -> Choices:
        constants = Constants.with_settings(self.settings, self.stand_ins)
        return checked_choices(
            constants, self.history, self.composite, self.research, self.bank_hour
        )

    def _base(self) -> tuple[Analyses, np.datetime64]:
        self.choices()  # which are checked before any file is opened
        analyses = open_analyses(self.archive)
        if self.date is None and self.archive is not None:
            raise InputError(
                f"{analyses.name}: runs from {span(analyses.times)}; choose a {option('date')}"
            )
        return analyses, parse_time(self.date or EMBEDDED_DATE, USUAL_HOUR, analyses.times)

    def _forecast(self) -> tuple[Analyses, AnalogForecast]:
        analyses, base = self._base()
        return analyses, forecast(analyses, base, self.days, self.choices())


@frozen(kw_only=True)
class RunRequest(_Searching[Forecast]):
    """Find the analogs of a date, and print the Analog Dates Message."""

    composite: str | None = own.composite()
    initial_match: bool = named(Switch(), "Add Table 1, by parameter and sector.", False)
    trace: str | None = named(Time("DATE"), "A candidate whose working is to be shown.")

    def compute(self) -> Forecast:
        return self.forecast_from(*self._base())

    def forecast_from(self, analyses: Analyses, base: np.datetime64) -> Forecast:
        made = forecast(analyses, base, self.days, self.choices())
        return Forecast(
            constants=made.constants,
            simulated=made.simulated,
            computed=made,
            prints_table_1=self.initial_match,
        ).tracing(self.trace)


@frozen(kw_only=True)
class VerifyRequest(Job[Verification]):
    """Score many forecasts as Tables 2 and 3; --history all adds Table 5."""

    delivery = ScoreDelivery

    archive: Paths | None = options.archive()
    first: str | None = options.first()
    last: str | None = options.last()
    every: int = options.every(7)
    history: str = own.history("all")
    composite: str | None = own.composite()
    research: bool = options.research()
    bank_hour: int | None = own.bank_hour()
    initial_match: bool = named(Switch(), "Add Tables 1 and 6, by sector.", False)
    station: Paths | None = named(Input(), "A station's daily record, for Table 4.")
    sectors: tuple[int, ...] | None = own.sectors()
    call: str | None = own.call()
    stations: Data | None = options.stations()
    units: str | None = options.units()
    scheduler: str | None = options.scheduler()

    def _plan(self) -> tuple[ScoringPlan, StationRecord | None]:
        constants = Constants.with_settings(self.settings, self.stand_ins)
        screens = SCREENS if self.history == "all" else ()
        history = "operational" if screens else self.history
        choices = checked_choices(constants, history, self.composite, self.research, self.bank_hour)
        record, regional = None, None
        if self.station is not None:
            hints = unit_hints(self.units, constants.stand_ins)
            record = read_station(self.station, self.call, self.stations, hints)
            regional = usual_sectors(record.lon) if self.sectors is None else self.sectors
        return ScoringPlan(choices, screens, self.initial_match, regional), record

    def compute(self) -> Verification:
        plan, record = self._plan()
        analyses = open_analyses(self.archive)
        period = self.first, self.last
        bases = starts_every(self.every, period, analyses.times, USUAL_HOUR, analyses.name)
        with workers(self.scheduler) as pool:
            scores = score_forecasts(analyses, bases, self.every, plan, record, pool)
        return Verification(
            constants=plan.choices.constants, simulated=analyses.archive.simulated, scores=scores
        )


@frozen(kw_only=True)
class WeatherRequest(_Searching[WeatherForecast]):
    """Forecast fifteen days of weather, from a station's own record."""

    station_file: Paths = positional(Input(repeated=True), "A station's daily or hourly record.")
    sectors: tuple[int, ...] | None = own.sectors()
    dates: tuple[str, ...] | Path | None = named(
        own.DatesOrMessage(), "Analog dates to use in place of a search, or a dates message."
    )
    message: Data | None = named(
        Input(), "A dates message, whose accepted dates are used in place of a search.", hidden=True
    )
    call: str | None = own.call()
    stations: Data | None = options.stations()
    units: str | None = options.units()

    def completed(self) -> Self:
        if not isinstance(self.dates, Path):
            return self
        if self.message is not None:
            raise InputError(
                f"{option('dates')} and {option('message')} each name a message; give one"
            )
        return evolve(self, dates=None, message=self.dates)

    def _dates(self, record: StationRecord, constants: Constants) -> Dates:
        """Return the analog dates from a message, or as they were given, or else by a search."""
        archive, date, dates, sectors = self.archive, self.date, self.dates, self.sectors
        if self.message is not None:
            if archive is not None or dates is not None:
                raise InputError(
                    f"a dates message takes the place of {option('archive')} and of other dates"
                )
            return dates_in_message(single(self.message), date, sectors, record.days.time)
        if isinstance(dates, tuple):
            if date is None or archive is not None or sectors or not dates:
                raise InputError(
                    f"{option('dates')} needs a {option('date')}, and takes the place of "
                    f"{option('archive')} and {option('sectors')}"
                )
            return Dates(parse_time(date, USUAL_HOUR), np.sort([parse_time(day) for day in dates]))
        if archive is None and not record.days.simulated:
            raise InputError(
                f"a station's weather needs real analogs: give {option('archive')}, or "
                f"{option('dates')}"
            )
        _, searched = self._forecast()
        return regional_dates(searched, sectors, record.lon)

    def compute(self) -> WeatherForecast:
        constants = Constants.with_settings(self.settings, self.stand_ins)
        hints = unit_hints(self.units, constants.stand_ins)
        record = read_station(self.station_file, self.call, self.stations, hints)
        chosen = self._dates(record, constants)
        days, simulated = station_days(record, chosen), record.days.simulated or chosen.simulated
        return WeatherForecast(
            constants=constants, simulated=simulated, chosen=chosen, station=record.name, days=days
        )


@frozen(kw_only=True)
class SeaRequest(_Searching[SeaForecast]):
    """Forecast the chances of each height and direction of sea at a place, by our own method."""

    at: str = named(Text("LAT,LON", parse_place), "A place at sea.", "45N,40W")
    days: int = options.last_day(WEATHER_DAYS, 0, MOST_DAYS)
    sectors: tuple[int, ...] | None = own.sectors()

    def compute(self) -> SeaForecast:
        constants = Constants.with_settings(self.settings, self.stand_ins)
        place = parse_place(self.at)
        analyses, record = self._forecast()
        chosen = regional_dates(record, self.sectors, place[1])
        seas = member_seas(analyses, chosen.analogs, self.days, place, constants)
        return SeaForecast(
            constants=constants, simulated=record.simulated, chosen=chosen, place=place, seas=seas
        )


@frozen(kw_only=True)
class HindcastRequest(Hindcasting):
    """Write many forecasts as fields, in WeatherBench 2's layout."""

    days: int = options.last_day(VERIFIED_DAYS, 1, MOST_DAYS)
    members: bool = named(Switch(), "Keep each date's charts, as an ensemble.", False)
    history: str = own.history()
    composite: str | None = own.count_of_dates()
    bank_hour: int | None = own.bank_hour()

    def _choices(self) -> Choices:
        constants = Constants.with_settings(self.settings, self.stand_ins)
        choices = checked_choices(constants, self.history, self.composite, False, self.bank_hour)
        if choices.regression:
            raise InputError(f"a hindcast takes a number as {option('composite')}")
        return choices

    def compute(self) -> Hindcast:
        choices, analyses = self._choices(), open_analyses(self.archive)
        starts = self.starts(analyses.archive, analyses.times)
        plan = self.plan(
            analyses.archive, starts, range(0, 24 * self.days + 1, 24), choices.constants
        )
        with workers(self.scheduler) as pool:
            made = blocks(plan, analyses, choices, self.members, pool)
            return plan.write(made, choices.departures())


@frozen(kw_only=True)
class BankRequest(Request[Packed]):
    """Pack analyses into a data bank, or add to it."""

    file: Path = positional(Location(), "The data bank.")
    archive: Paths | None = options.archive()
    scheduler: str | None = options.scheduler()

    def compute(self) -> Packed:
        analyses = open_analyses(self.archive)
        with workers(self.scheduler) as pool:
            return pack(self.file, analyses, pool)


REQUESTS = RunRequest, VerifyRequest, WeatherRequest, SeaRequest, HindcastRequest, BankRequest
