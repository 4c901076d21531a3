"""FNWC's model in service, as it stood on each date (§4.1 to §4.3), with a bank that grows."""

import functools
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np
from attrs import frozen

from emulator.core import provenance, scores
from emulator.core.calendar import (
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
from emulator.fnwc import requests
from emulator.fnwc.constants import FORECAST_DAYS, HISTORY_DAYS, USUAL_HOUR, Constants
from emulator.fnwc.output.result import Forecast
from emulator.fnwc.running.growing_bank import GrowingBank
from emulator.fnwc.running.inputs import candidate_windows, open_analyses
from emulator.kit import kinds
from emulator.kit.operating.request import Operating
from emulator.kit.operating.routine import Event, Routine, Score, Turn, fingerprint, stored_field
from emulator.kit.parameters import named
from emulator.kit.request import declared_as
from formats.arrays import DAY, HOUR, Time
from formats.errors import InputError
from formats.paths import Paths

_MONDAY, _THURSDAY = 0, 3
_MESSAGE_SENT = 6 * 60  # minutes after the chart's time
_SCORED_DAYS = 5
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
        return _Service(self)


class _Service(Routine):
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
        self.request = request
        self.constants = Constants.with_settings(request.settings, request.stand_ins)
        self.analyses = open_analyses(request.archive)
        self.bank = GrowingBank(self.analyses)
        period = request.first, request.last
        if request.archive is None and period == (None, None):
            period = _EMBEDDED_PERIOD
        start, end = parse_period(*period, self.analyses.times)
        if period[0] is None:  # the first year has nothing to search
            start = max(start, (start.astype("M8[Y]") + 1).astype("M8[m]"))
        days = np.arange(midnight(np.array([start]))[0], end + np.timedelta64(1, "m"), DAY)
        times = [
            day + time_of_day(self.analyses.times[:10], self._model(day).hour)
            for day in days
            if day.item().weekday() in self._model(day).weekdays
        ]
        self.times = np.array([time for time in times if start <= time <= end], "M8[m]")

    def _model(self, time: Time) -> Model:
        return model_in_service(parse_time(self.request.as_of) if self.request.as_of else time)

    def _run(self, time: Time) -> requests.RunRequest:
        """Return the turn's request, and have the bank hold just the charts that it may read."""
        request, model = self.request, self._model(time)
        bank_hour = request.bank_hour
        is_midnight = iso(time).endswith("00:00")
        if bank_hour is None and is_midnight and model.hour == 0:
            has_noon = time - USUAL_HOUR * HOUR in self.analyses.times
            bank_hour = USUAL_HOUR if has_noon else None
        run = requests.RunRequest(
            archive=request.archive,
            date=iso(time),
            days=request.days,
            history=request.history,
            composite=request.composite or model.composite,
            bank_hour=bank_hour,
            initial_match=request.initial_match,
            settings=request.settings,
            stand_ins=request.stand_ins,
        )
        seasons = candidate_windows(self.analyses, time, run.choices())
        sequel_days = max(request.days, FORECAST_DAYS)
        needed = [window(days[0], HISTORY_DAYS, len(days) - 1 + sequel_days) for days in seasons]
        self.bank.hold(np.concatenate([*needed, window(time, HISTORY_DAYS, 0)]), until=time)
        return run

    def reads(self, time: Time) -> Mapping[str, str]:
        self._run(time)
        return {"the charts": fingerprint(*self.bank.checksums())}

    def turn(self, time: Time, earlier: Mapping[Time, Path]) -> Turn:
        run = self._run(time)
        if time not in self.analyses.times:
            raise InputError("the archive has no chart of that time")

        def compute(job: requests.RunRequest) -> Forecast:
            provenance.note_lineage(self.analyses.archive.lineage)
            return job.forecast_from(self.bank.as_analyses(time), time)

        try:
            forecast = run.perform(compute)
        except InputError as error:
            raise InputError(str(error).removeprefix(f"{self.analyses.name}: ")) from None
        searched = (
            f"{len(forecast.candidates.dates)} dates searched for the {self._model(time).name}"
        )
        best = period_date(forecast.funnel().members[0])
        added = "Charts added to the bank"
        if int(iso(time)[11:13]) != self._model(time).hour:
            added += ". The archive has no other hour"
        events = [
            Event(0, added),
            Event(_MESSAGE_SENT, f"{searched}. First choice {best}"),
            Event(_MESSAGE_SENT, "Message sent", "dates_message.txt"),
        ]
        return Turn(forecast, events)

    def score(self, time: Time, folder: Path) -> Score | None:
        days = window(time, 0, min(self.request.days, _SCORED_DAYS))
        if len(days) < 2 or not self.analyses.holds(days).all():
            return None
        observed_m = self.analyses.heights(days)[0]
        errors_m = stored_field(folder, "z500")[1 : len(days)] - observed_m[1:]
        changes_m = observed_m[1:] - observed_m[0]
        if not (known := np.isfinite(errors_m + changes_m)).any():
            return None
        return Score(scores.rms(errors_m[known]), scores.rms(changes_m[known]))
