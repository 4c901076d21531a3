"""FNWC's model in service, as it stood on each date (§4.1 to §4.3), with a bank that grows."""

import functools
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np
from attrs import evolve, frozen

from emulator.commands.operating import Operating
from emulator.commands.parameters import named
from emulator.commands.request import declared_as
from emulator.core import kinds, provenance
from emulator.core.calendar import (
    as_datetime,
    iso,
    iso_date,
    midnight,
    parse_period,
    parse_time,
    period_date,
    time_of_day,
    window,
)
from emulator.core.constants import Entry
from emulator.core.scores import rms_errors
from emulator.fnwc import requests
from emulator.fnwc.constants import FORECAST_DAYS, HISTORY_DAYS, USUAL_HOUR
from emulator.fnwc.output.result import Forecast
from emulator.fnwc.running.growing_bank import GrowingBank
from emulator.fnwc.running.inputs import candidate_windows, open_analyses, require_hour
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
from formats.errors import InputError
from formats.paths import Paths

_MONDAY, _THURSDAY = 0, 3
_MESSAGE_SENT = 6 * 60  # minutes after the chart's time
_SCORED_DAYS = 5
_CHARTS_THAT_SHOW_THE_HOURS = 10
_EMBEDDED_PERIOD = "2073-12-01", "2073-12-14"
_as_in_run = functools.partial(declared_as, requests.RunRequest)


class Model(NamedTuple):
    since: str
    name: str
    composite: str | None
    weekdays: tuple[int, ...]
    hour: int


_MODELS = (
    Model("1969-03-01", "single analog", "1", (_MONDAY,), 0),
    Model("1970-07-01", "composite", None, (_MONDAY,), 0),
    Model("1971-10-01", "composite", None, (_MONDAY, _THURSDAY), 0),
    Model("1972-11-01", "composite", None, (_MONDAY, _THURSDAY), USUAL_HOUR),
)


def model_in_service(time: Time) -> Model:
    """Return the model of that date: the first one in early 1969, and before 1969 the last."""
    date = iso_date(time)
    begun = [model for model in _MODELS if model.since <= date]
    if begun:
        return begun[-1]
    return _MODELS[0] if date >= "1969" else _MODELS[-1]


@frozen(kw_only=True)
class OperateRequest(Operating):
    """Send the Analog Dates Message once or twice a week, by the clock, and keep each turn."""

    archive: Paths | None = _as_in_run("archive")
    as_of: str | None = named(
        kinds.Time("DATE"), "Run the model of this date. By default, that of each turn's own."
    )
    days: int = _as_in_run("days")
    history: str = _as_in_run("history")
    composite: str | None = _as_in_run("composite")
    bank_hour: int | None = _as_in_run("bank_hour")
    initial_match: bool = _as_in_run("initial_match")

    def routine(self) -> Routine:
        return _Routine(self)


class _Routine(Routine):
    timetable = (
        Entry(
            "models",
            "printed",
            "A single analog from March 1969, and the composite from July 1970; weekly, and twice "
            "weekly from October 1971; from 00Z, and from 12Z since November 1972",
            "§4.1 to §4.3",
        ),
        Entry("monday", "inferred", "A turn on Mondays", "the three examples of 1971"),
        Entry("thursday", "ours", "The second on Thursdays", "the days are not given"),
        Entry("sent", "ours", "The message goes after 6 hours", "no time is given"),
    )
    measure = f"the rms error, in metres, of the 500 mb height over the first {_SCORED_DAYS} days"

    def __init__(self, request: OperateRequest) -> None:
        self.as_of = None if request.as_of is None else parse_time(request.as_of)
        self.run = requests.RunRequest(
            archive=request.archive,
            days=request.days,
            history=request.history,
            composite=request.composite,
            bank_hour=request.bank_hour,
            initial_match=request.initial_match,
            settings=request.settings,
            stand_ins=request.stand_ins,
        )
        self.run.choices()  # so that a bad option is refused, and does not just skip each turn
        self.analyses = open_analyses(request.archive)
        if request.bank_hour is not None:
            require_hour(self.analyses, midnight(self.analyses.times)[0] + request.bank_hour * HOUR)
        self.bank = GrowingBank(self.analyses)
        self.times = self._turns(request.first, request.last)

    def _turns(self, first: str | None, last: str | None) -> Times:
        if self.run.archive is None and first is None and last is None:
            first, last = _EMBEDDED_PERIOD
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

    def _run_at(self, time: Time) -> requests.RunRequest:
        model = self._model(time)
        run = evolve(self.run, date=iso(time), composite=self.run.composite or model.composite)
        if run.bank_hour is None and as_datetime(time).hour == model.hour == 0:
            from_noon = evolve(run, bank_hour=USUAL_HOUR)  # the Navy's bank was of 12Z
            if self.analyses.holds(self._seasons(from_noon, time)).any():
                return from_noon
        return run

    def _seasons(self, run: requests.RunRequest, time: Time) -> Times:
        return candidate_windows(self.analyses, time, run.choices())

    def _fill_bank(self, run: requests.RunRequest, time: Time) -> None:
        """Have the bank hold just the charts that this turn may read."""
        if time not in self.analyses.times:
            raise InputError("the archive has no chart of that time")
        sequel_days = max(run.days, FORECAST_DAYS)
        needed = [
            window(days[0], HISTORY_DAYS, len(days) - 1 + sequel_days)
            for days in self._seasons(run, time)
        ]
        self.bank.hold(np.concatenate([*needed, window(time, HISTORY_DAYS, 0)]), until=time)

    def reads(self, time: Time) -> Mapping[str, str]:
        self._fill_bank(self._run_at(time), time)
        return {"the charts": fingerprint(*self.bank.checksums())}

    def turn(self, time: Time, earlier: Mapping[Time, Path]) -> Turn:
        run = self._run_at(time)
        self._fill_bank(run, time)

        def compute(job: requests.RunRequest) -> Forecast:
            provenance.note_lineage(self.analyses.archive.lineage)
            return job.forecast_from(self.bank.as_analyses(time), time)

        forecast = run.perform(compute)
        added = "Charts added to the bank"
        if as_datetime(time).hour != self._model(time).hour:
            added += ". The archive has no other hour"
        product = "single analog" if forecast.computed.choices.members == 1 else "composite"
        searched = f"{len(forecast.computed.candidates.dates)} dates searched for the {product}"
        best = period_date(forecast.funnel().members[0])
        events = [
            Event(0, added),
            Event(_MESSAGE_SENT, f"{searched}. First choice {best}"),
            Event(_MESSAGE_SENT, "Message sent", "dates_message.txt"),
        ]
        return Turn(forecast, events)

    def score(self, time: Time, folder: Path) -> Score | None:
        days = window(time, 0, min(self.run.days, _SCORED_DAYS))
        if len(days) < 2 or not self.analyses.holds(days).all():
            return None
        observed_m = self.analyses.heights(days)[0]
        forecast_m = stored_field(folder, "z500")[1 : len(days)]
        forecast_m = np.where(np.isnan(observed_m[0]), np.nan, forecast_m)
        errors = rms_errors(forecast=forecast_m, initial=observed_m[0], observed=observed_m[1:])
        return None if np.isnan(errors.forecast) else Score(*errors)
