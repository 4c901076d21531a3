"""BESK in service: every 12 hours an analysis, from a forecast of the one before (§4)."""

import functools
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

import numpy as np
from attrs import evolve, frozen

from emulator.besk import requests
from emulator.besk.constants import CYCLE_HOURS, GRIDS, PAPER_MINUTES, Constants
from emulator.besk.method.barotropic import forecast_heights
from emulator.besk.method.preliminary import Normals
from emulator.besk.output import tapes
from emulator.besk.running import inputs, series
from emulator.besk.running.given_charts import HeightChart, open_normals, read_forecast
from emulator.besk.running.reports_in_service import FEWEST_REPORTS, ReportsInService
from emulator.commands import options
from emulator.commands.operating import Operating
from emulator.commands.parameters import named, positional
from emulator.commands.request import declared_as
from emulator.core import provenance, scores
from emulator.core.calendar import iso
from emulator.core.constants import Entry
from emulator.core.kinds import Input
from emulator.core.polar import at_points
from emulator.runs.contents import PRINTOUT
from emulator.runs.operating.routine import Event, Routine, Score, Turn, fingerprint, stored_field
from formats.arrays import HOUR, Floats, Time
from formats.errors import InputError, counted
from formats.lineage import Lineage
from formats.memory import HeldBytes
from formats.paths import Data, Paths
from formats.period.besk_reading import read_tapes
from formats.period.besk_tape import Tape

_STEP = CYCLE_HOURS * HOUR
_REPORTS_IN, _TAPE_READY = 8 * 60, 9 * 60  # minutes
_as_in_run = functools.partial(declared_as, requests.RunRequest)


@frozen(kw_only=True)
class OperateRequest(Operating):
    """Analyse every 12 hours, by the clock, and keep each turn."""

    reports: Paths | None = positional(Input(repeated=True), "500 mb soundings, or tapes.", None)
    area: str | None = _as_in_run("area")
    normal: Paths | None = _as_in_run("normal")
    forecast: Paths | None = named(Input(), "The first guess for the first turn.")
    stations: Data | None = options.stations()
    arithmetic: str = _as_in_run("arithmetic")
    corrections: Data | None = _as_in_run("corrections")
    correct: tuple[str, ...] = _as_in_run("correct")
    passes: int = _as_in_run("passes")
    withhold: bool = _as_in_run("withhold")
    machine: bool = _as_in_run("machine")
    statistics_after: int = declared_as(requests.CycleRequest, "statistics_after")

    def routine(self) -> Routine:
        if self.reports is None:
            raise InputError(
                "the embedded soundings are of one time only; for a few days of them, run "
                "`oldcast fetch sample bob-1991`"
            )
        return _Routine(self)


class _Routine(Routine):
    timetable = (
        Entry("turns", "printed", "An analysis every 12 hours", "§4, in September 1954"),
        Entry(
            "reports",
            "printed",
            "The reports are in after 8 hours, and the tape is ready after 9",
            "§4, on 23 May 1955",
        ),
        Entry(
            "machine",
            "printed",
            f"The machine then takes {PAPER_MINUTES} minutes, unless the emulated one is timed",
            "§4",
        ),
        Entry("fewest", "ours", f"A turn needs {FEWEST_REPORTS} reports", "one batch"),
    )
    measure = "the rms error, in metres, of the 12-hour forecast at the next turn's stations"
    hands_on = True

    def __init__(self, request: OperateRequest) -> None:
        self.run = requests.RunRequest(
            arithmetic=request.arithmetic,
            passes=request.passes,
            withhold=request.withhold,
            machine=request.machine,
            settings=request.settings,
            stand_ins=request.stand_ins,
        )
        self.run.check_machine()  # so that a bad option is refused, and does not skip each turn
        self.statistics_after = request.statistics_after
        self.constants = Constants.with_settings(request.settings, request.stand_ins)
        rules = self.constants.stand_ins
        files = inputs.open_reports(request.reports, request.area, request.stations, rules)
        self.area, self.grid = files.area, GRIDS[files.area]
        self.times = files.cycle_times(request.first, request.last, CYCLE_HOURS)
        self.reports = ReportsInService(files, rules)
        if request.corrections is not None or request.correct:
            every = files.cycle_times(request.first, None, CYCLE_HOURS)
            self.reports.take_corrections(every, request.corrections, request.correct)
        self.normals_at = open_normals(request.normal, self.area, self.constants)
        self.first_guess: tuple[HeightChart, Lineage] | None = None
        if request.forecast is not None:
            with provenance.recording() as journal:
                chart = read_forecast(request.forecast, self.area, self.times[0], rules)
            self.first_guess = chart, Lineage.joined(journal.lineages)
        self.forecast_from = functools.lru_cache(maxsize=1)(self._forecast_from)
        self.guess_errors = functools.lru_cache(series.MOST_REMEMBERED)(self._guess_errors)

    def reads(self, time: Time) -> Mapping[str, str]:
        tape, normals = self.reports.tape(time), self.normals_at(time)
        weights = normals.forecast_weight, normals.normal_weight
        read = {
            "the reports": fingerprint(tape.rows),
            "the corrections": fingerprint(self.reports.corrections(time)),
            "the normal": fingerprint(normals.height_m, *weights),
        }
        if self.first_guess and time == self.times[0]:
            read["the first guess"] = fingerprint(self.first_guess[0].height_m)
        return read

    def turn(self, time: Time, earlier: Mapping[Time, Path]) -> Turn:
        tape, corrections = self.reports.tape(time), self.reports.corrections(time)
        guess, origin = self._guess(time, earlier)
        normals = self._normals(time, earlier)
        punched = tapes.tapes_handed_on(tape, normals, guess, self.constants.stand_ins)
        held = {kind: HeldBytes.called(f"{kind}.tape", rows) for kind, rows in punched.items()}
        analysis = evolve(
            self.run,
            reports=held["data"],
            normal=held["normals"],
            forecast=held.get("forecast"),
            correct=corrections,
        ).perform()
        minutes = round(analysis.machine_seconds / 60) if self.run.machine else PAPER_MINUTES
        suspects = sorted({flag.station for flag in analysis.flagged if flag.part == "VII"})
        typed = f"Analysis typed. In doubt: {', '.join(suspects) or 'none'}"
        events = [
            Event(_REPORTS_IN, f"{counted(tape.label.count, 'report')} in"),
            *(Event(_TAPE_READY, f"Correction {words}") for words in corrections),
            Event(_TAPE_READY, f"Tape ready. {origin}"),
            Event(_TAPE_READY + minutes, typed, PRINTOUT),
        ]
        return Turn(analysis, events)

    def _guess(
        self, time: Time, earlier: Mapping[Time, Path]
    ) -> tuple[tuple[HeightChart, Lineage] | None, str]:
        """Return the first guess with its lineage, if there is one, and the words for the log."""
        if self.first_guess and time == self.times[0]:
            return self.first_guess, "Starts from the given forecast"
        if not earlier:
            return None, "Starts from the normal"
        if (before := time - _STEP) not in earlier:
            return None, "After the gap, starts again from the normal"
        if (forecast_m := self.forecast_from(earlier[before])) is None:
            return None, "The forecast failed, so it starts again from the normal"
        last = _tape_in(earlier[before], "result")
        steps = last.lineage.steps[-1], f"besk forecast {iso(before)[:13]}"
        observed = last.lineage.latest_observation
        chart = HeightChart(forecast_m, time, self.area, last.label.simulated, observed=observed)
        return (chart, evolve(last.lineage, steps=steps)), "Starts from the 12-hour forecast"

    def _forecast_from(self, folder: Path) -> Floats | None:
        with suppress(InputError):
            analysis_m = stored_field(folder, "z500")[0]
            forecasts_m = forecast_heights(analysis_m, self.grid, [CYCLE_HOURS], self.constants)
            return np.asarray(forecasts_m[0].round(1))
        return None

    def _normals(self, time: Time, earlier: Mapping[Time, Path]) -> Normals:
        guessed = [when for when in earlier if (earlier[when] / "forecast.tape").exists()]
        if len(guessed) < self.statistics_after:
            return self.normals_at(time)
        recent = guessed[-series.MOST_REMEMBERED :]
        errors = [self.guess_errors(when, earlier[when]) for when in recent]
        return series.with_error_statistics(
            self.normals_at(time), errors, self.grid, self.constants
        )

    def _guess_errors(self, time: Time, folder: Path) -> series.GuessErrors:
        forecast_m = _tape_in(folder, "forecast").fields["height_m"]
        normal_m = self.normals_at(time).height_m
        return series.guess_errors(self.reports.stations(time), forecast_m, normal_m)

    def score(self, time: Time, folder: Path) -> Score | None:
        later = self.reports.stations(time + _STEP)
        if len(later) < FEWEST_REPORTS or (forecast_m := self.forecast_from(folder)) is None:
            return None
        rivals_m = np.stack([forecast_m, stored_field(folder, "z500")[0]])
        return Score(*map(scores.rms, later.height_m - at_points(rivals_m, later.x, later.y)))


def _tape_in(folder: Path, kind: str) -> Tape:
    path = folder / f"{kind}.tape"
    return next(iter(read_tapes(path.read_bytes(), path.name, kind)))[0]
