"""FNWC's model in service, as it stood on each date (§4.1 to §4.3), and what it sent (§5.2)."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any

import numpy as np
from attrs import evolve

from emulator.charts.scene import USUAL_DPI
from emulator.commands import options
from emulator.commands.operating import operation
from emulator.commands.parameters import Option
from emulator.commands.recording import as_run_of
from emulator.core import kinds, provenance
from emulator.core.calendar import (
    When,
    as_datetime,
    iso,
    midnight,
    parse_period,
    parse_time,
    period_date,
    time_of_day,
    window,
)
from emulator.core.constants import Entry
from emulator.core.scores import rms_errors
from emulator.fnwc import commands, parameters
from emulator.fnwc.constants import FORECAST_DAYS, HISTORY_DAYS, Constants
from emulator.fnwc.method.choices import Choices, checked_choices
from emulator.fnwc.method.models import Model, model_in_service
from emulator.fnwc.output import printout
from emulator.fnwc.output.result import Forecast
from emulator.fnwc.output.station_service import StationService
from emulator.fnwc.running.forecasting import forecast
from emulator.fnwc.running.growing_bank import GrowingBank
from emulator.fnwc.running.inputs import (
    candidate_windows,
    if_simulated,
    open_analyses,
    require_hour,
    with_usual_bank,
)
from emulator.fnwc.running.regional import NEEDS_REAL_ANALOGS
from emulator.fnwc.running.station_record import read_station
from emulator.runs.operating.routine import (
    Event,
    Routine,
    Score,
    Turn,
    check_count,
    fingerprint,
    stored_field,
)
from formats.arrays import DAY, HOUR, Time, Times
from formats.errors import InputError, option
from formats.paths import Paths, each_given
from formats.period import dates_message
from formats.period.circuit import DATES_HEADING

_MESSAGE_SENT = 6 * 60  # minutes after the chart's time
_WEATHER_SENT = _MESSAGE_SENT + 10
_MESSAGE = "dates_message.txt"
_SCORED_DAYS = 5
_CHARTS_THAT_SHOW_THE_HOURS = 10
_EMBEDDED_PERIOD = "2073-12-01", "2073-12-14"


@operation
def operate(
    archive: options.Archive = None,
    first: options.First = None,
    last: options.Last = None,
    *,
    out: options.TurnsFolder = None,
    as_of: Annotated[
        When | None,
        Option(
            "Always run the version of the model that was in service on this date. By default, "
            "each turn runs the version of its own date.",
            kinds.Time("DATE"),
        ),
    ] = None,
    days: parameters.Days = FORECAST_DAYS,
    history: parameters.History = "operational",
    composite: parameters.Composite = None,
    bank_hour: parameters.BankHour = None,
    initial_match: parameters.InitialMatch = False,
    station: Annotated[
        Paths | None,
        Option(
            "A file of a station's daily weather. Each turn then sends its 15-day forecast.",
            kinds.Input(repeated=True),
        ),
    ] = None,
    sectors: parameters.StationSectors = None,
    call: parameters.Call = None,
    stations: options.Stations = None,
    units: options.Units = None,
    charts: options.TurnCharts = None,
    dpi: options.Dpi = USUAL_DPI,
    settings: options.Settings = None,
) -> Routine:
    """Run the model on the Navy's timetable through a period, with an operator's log.

    Returns
    -------
    The operation, with its `turns` and those `skipped`. Its `printout` is the operator's log.

    Examples
    --------
    >>> len(oldcast.fnwc.operate(first="2073-12-04", last="2073-12-10", as_of="1970-08-01").turns)
    1
    """
    constants = Constants.with_settings(settings)
    choices = checked_choices(constants, history, composite, research=False, bank_hour=bank_hour)
    if archive is None and first is None and last is None:
        first, last = _EMBEDDED_PERIOD
    run_arguments = {
        "archive": archive,
        "days": days,
        "history": history,
        "composite": composite,
        "initial_match": initial_match,
        "settings": settings,
    }
    given = [] if station is None else each_given(station)
    records = [read_station(paths, call, stations, units) for paths in given]
    if archive is None and not all(record.days.simulated for record in records):
        raise InputError(NEEDS_REAL_ANALOGS, advice=f"give {option('archive')}")
    served = StationService.of(records, sectors)
    return _Routine(run_arguments, choices, served, as_of, (first, last))


class _Routine(Routine):
    timetable = (
        Entry(
            "models",
            "printed",
            "A single analog from March 1969, and the composite from July 1970; weekly, and twice "
            "weekly from October 1971; from 00Z, and from 12Z since November 1972",
            "§4.1 to §4.3",
        ),
        Entry(
            "screens",
            "inferred",
            "The order and shares of the screens that find the single analog",
            "Appendix A, 1.4 and 1.6, which gives ranges",
        ),
        Entry(
            "single",
            "ours",
            "The analog is the best date that they leave",
            "its history check is not given",
        ),
        Entry("monday", "inferred", "A turn on Mondays", "the three examples of 1971"),
        Entry("thursday", "ours", "The second on Thursdays", "the days are not given"),
        Entry("sent", "ours", "The message goes after 6 hours", "no time is given"),
        Entry("heading", "printed", f"Its heading is {DATES_HEADING}", "the footnote to §5.2.1"),
        Entry("weather", "printed", "Stations' forecasts were routine until early 1974", "§5.2.2"),
        Entry(
            "stations",
            "ours",
            "Any that are asked for go 10 minutes after the message, from the composite's start, "
            "and even after 1974",
            "they need ten dates, and no time is given",
        ),
        Entry(
            "bank",
            "ours",
            "The archive, up to each turn's time, stands in for the data bank. No bank is written",
            "the Navy kept adding to its own, §3.0",
        ),
    )
    measure = (
        f"the rms error, in metres, of the 500 mb height over the first {_SCORED_DAYS} days, "
        "or all of a shorter forecast"
    )
    unit = "m"

    def __init__(
        self,
        run_arguments: Mapping[str, Any],
        choices: Choices,
        served: StationService,
        as_of: When | None,
        period: tuple[When | None, When | None],
    ) -> None:
        self.run_arguments, self.choices, self.days = run_arguments, choices, run_arguments["days"]
        self.as_of = None if as_of is None else parse_time(as_of)
        self.analyses = open_analyses(run_arguments["archive"])
        if choices.bank_hour is not None:
            require_hour(self.analyses, midnight(self.analyses.times)[0] + choices.bank_hour * HOUR)
        self.bank = GrowingBank(self.analyses)
        self.served, self.times = served, self._turns(*period)

    def _turns(self, first: When | None, last: When | None) -> Times:
        start, end = parse_period(first, last, self.analyses.times)
        if first is None:  # the first year has nothing to search
            start = (start.astype("M8[Y]") + 1).astype("M8[m]")
        days = np.arange(midnight(start), end + np.timedelta64(1, "m"), DAY)
        check_count(len(days) // 7)
        due = (day for day in days if as_datetime(day).weekday() in self._model(day).weekdays)
        return np.array([time for time in map(self._time_on, due) if start <= time <= end], "M8[m]")

    def _model(self, time: Time) -> Model:
        return model_in_service(time if self.as_of is None else self.as_of)

    def _time_on(self, day: Time) -> Time:
        """Return the model's hour of that day, unless the archive has lately had only another."""
        before = self.analyses.times[: np.searchsorted(self.analyses.times, day)]
        return day + time_of_day(before[-_CHARTS_THAT_SHOW_THE_HOURS:], self._model(day).hour)

    def _choices_at(self, time: Time) -> Choices:
        asked = self.choices
        choices = checked_choices(
            asked.constants,
            asked.history,
            self.run_arguments["composite"],
            research=False,
            bank_hour=asked.bank_hour,
            as_of=self._model(time).since,
        )
        return with_usual_bank(choices, self.analyses, time)

    def _fill_bank(self, time: Time, choices: Choices) -> None:
        """Have the bank hold just the charts that this turn may read."""
        if time not in self.analyses.times:
            advice = if_simulated(self.analyses) if self.times[-1] < self.analyses.times[0] else ""
            raise InputError("the archive has no chart of that time", advice=advice)
        candidates = candidate_windows(self.analyses, time, choices)[..., None]
        searched = window(candidates, HISTORY_DAYS, max(self.days, FORECAST_DAYS))
        self.bank.hold(np.append(searched, window(time, HISTORY_DAYS, 0)), until=time)

    def reads(self, time: Time) -> Mapping[str, str]:
        choices = self._choices_at(time)
        self._fill_bank(time, choices)
        candidates = candidate_windows(self.analyses, time, choices).ravel()
        return {"the charts": fingerprint(*self.bank.checksums()), **self.served.reads(candidates)}

    def turn(self, time: Time, earlier: Mapping[Time, Path]) -> Turn:
        choices = self._choices_at(time)
        self._fill_bank(time, choices)

        def compute() -> Forecast:
            provenance.note_lineage(self.analyses.archive.lineage)
            computed = forecast(self.bank.as_analyses(time), time, self.days, choices)
            return Forecast.of(computed, self.run_arguments["initial_match"])

        arguments = {**self.run_arguments, "date": iso(time), "bank_hour": choices.bank_hour}
        arguments["as_of"] = self._model(time).since
        result = as_run_of(commands.run, arguments, compute)
        read = "Charts read from the archive"
        if as_datetime(time).hour != self._model(time).hour:
            read += ". The archive has no other hour"
        product = "single analog" if choices.members == 1 else "composite"
        searched = f"{len(result.computed.candidates.dates)} dates searched for the {product}"
        if result.screens:
            counts = (str(len(dates)) for dates in result.screens)
            searched += f". The screens left {', then '.join(counts)}"
        best = period_date(result.funnel().members[0])
        events = [
            Event(0, read),
            Event(_MESSAGE_SENT, f"{searched}. First choice {best}"),
            Event(_MESSAGE_SENT, "Dates message sent", _MESSAGE),
        ]
        sent = as_datetime(time + np.timedelta64(_MESSAGE_SENT, "m"))
        message = printout.message(result.computed, result.caution_lines())
        files = {_MESSAGE: dates_message.build(evolve(message, sent=f"{sent:%d%H%M}"))}
        if choices.model.members != 1:
            weather_events, weather_files = self.served.send(result, _WEATHER_SENT)
            return Turn(result, [*events, *weather_events], files | weather_files)
        if self.served.records:
            events.append(Event(_WEATHER_SENT, "No 15-day forecast: it began with the composite"))
        return Turn(result, events, files)

    def score(self, time: Time, folder: Path) -> Score | None:
        days = window(time, 0, min(self.days, _SCORED_DAYS))
        if len(days) < 2 or not self.analyses.holds(days).all():
            return None
        observed_m = self.analyses.heights(days)[0]
        forecast_m = stored_field(folder, "z500")[1 : len(days)]
        forecast_m = np.where(np.isnan(observed_m[0]), np.nan, forecast_m)
        errors = rms_errors(forecast=forecast_m, initial=observed_m[0], observed=observed_m[1:])
        return None if np.isnan(errors.forecast) else Score(*errors)
