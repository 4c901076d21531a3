"""BESK's commands, but for `operate`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any

from emulator.besk import parameters
from emulator.besk.constants import CYCLE_HOURS, LONGEST_FORECAST_HOURS, STATISTICS_AFTER, Constants
from emulator.besk.machine.forecast_program import forecast_given_names
from emulator.besk.machine.given_names import GivenName
from emulator.besk.machine.machine_program import MachineProgram
from emulator.besk.machine.program import given_names, given_settings
from emulator.besk.method.parts import Code
from emulator.besk.output.cycle import Cycle, Verification
from emulator.besk.output.forecast import Forecast
from emulator.besk.output.result import Analysis, Punched
from emulator.besk.panel import exhibit
from emulator.besk.panel.job import Job, open_job
from emulator.besk.running.analysing import attended_analysis
from emulator.besk.running.attending import answering, check_machine, needed_answers
from emulator.besk.running.console_session import sit
from emulator.besk.running.correcting import corrected
from emulator.besk.running.forecast_session import ForecastSession
from emulator.besk.running.forecasting import barotropic_forecast, open_start
from emulator.besk.running.given_charts import read_forecast, usual_area
from emulator.besk.running.hindcasting import blocks
from emulator.besk.running.inputs import (
    DEFAULT_AREA,
    TAPE_FILE,
    grid_point,
    open_reports,
    with_late_reports,
)
from emulator.besk.running.normals import open_normals
from emulator.besk.running.series import analyses_in_turn
from emulator.besk.verification import experiments
from emulator.besk.verification.comparison import comparisons
from emulator.besk.verification.scored import turn_errors
from emulator.commands import options
from emulator.commands.command import command
from emulator.commands.delivery import NoDelivery, ScoreDelivery
from emulator.commands.explain import explain_command
from emulator.commands.recording import program_hindcast, program_run, record_instead
from emulator.core.archive import open_archive
from emulator.core.workers import workers
from emulator.runs.hindcasts import Hindcast, Plan, axes_for, hindcast_starts
from emulator.runs.output import Listing
from formats.errors import InputError, option
from formats.modern.stations import station_id
from formats.paths import Paths


def _own_program(
    program: Paths | None, machine: bool, given: Sequence[GivenName]
) -> tuple[MachineProgram | None, dict[str, float]]:
    """Return any program of the user's, which the run keeps, and the constants that it sets."""
    if program is None:
        return None, {}
    if not machine:
        raise InputError(f"{option('program')} needs {option('machine')}")
    own = MachineProgram.read(program)
    record_instead(program=own.held_files())
    return own, given_settings(own, given)


@program_run()
def run(
    reports: parameters.Reports = None,
    time: parameters.AnalysisTime = None,
    *,
    area: parameters.Area = None,
    normal: parameters.Normal = None,
    forecast: parameters.FirstGuess = None,
    late: parameters.Late = None,
    corrections: parameters.Corrections = None,
    correct: parameters.Correct = (),
    stations: options.Stations = None,
    passes: parameters.Passes = 1,
    arithmetic: parameters.Arithmetic = "besk",
    withhold: parameters.Withhold = False,
    against: parameters.Against = None,
    operator: parameters.Operator = None,
    trace: parameters.Trace = None,
    machine: parameters.OnMachine = False,
    program: parameters.OwnProgram = None,
    answers: parameters.Answers = (),
    settings: options.Settings = None,
    stages: parameters.OwnWeights = None,
) -> Analysis:
    """Analyse the 500 mb height from one time's soundings.

    Returns
    -------
    The analysis, with `z500_m`, `flagged`, `guess_rms_m`, `fit_rms_m`, `by_batch()` and
    `estimates()`.

    Examples
    --------
    >>> oldcast.besk.run().z500_m.shape
    (32, 41)
    """
    if answers and not machine:
        raise InputError(f"{option('answers')} needs {option('machine')}")
    if answers and operator:
        raise InputError(f"give {option('answers')} or an operator to ask, but not both")
    names = given_names(DEFAULT_AREA, Constants(), passes)
    own, its_settings = _own_program(program, machine, names)
    constants = Constants.with_settings({**its_settings, **(settings or {})}, stages)
    code = Code(constants, arithmetic, passes, machine)
    check_machine(code, withhold=withhold, trace=trace is not None, stages=bool(stages))
    point = None if trace is None else grid_point(trace)
    tape = open_reports(reports, area, stations, constants, time).tape(time)
    tape = with_late_reports(tape, late, stations, constants)
    tape = corrected([tape], corrections, correct, constants)[0]
    normals_at = open_normals(normal, tape.label.area, constants, simulated=tape.label.simulated)
    guess = read_forecast(forecast, tape.label.area, tape.time)
    operator = answering(answers) if answers else operator
    analysis = attended_analysis(code, tape, guess, normals_at(tape.time), operator, own)
    given = analysis.machine.answers if analysis.machine else ()
    if len(answers) > len(given):
        cause = f"{option('answers')} has {len(answers)}, for {len(given)} stops"
        raise InputError(cause, advice="give at most one answer for each stop of the machine")
    record_instead(correct=[*correct, *analysis.typed_corrections], answers=needed_answers(given))
    return Analysis.of(analysis, withhold, against).tracing(point)


@command()
def punch(
    reports: parameters.ReportsToPunch,
    tape: parameters.TapeToWrite,
    time: parameters.AnalysisTime = None,
    *,
    area: parameters.Area = None,
    stations: options.Stations = None,
) -> Punched:
    """Write one time's soundings to a file, as BESK's paper data tape.

    Returns
    -------
    The tape's `label`, and the `count` of its reports.

    Examples
    --------
    >>> folder = oldcast.besk.run().save("saved")
    >>> oldcast.besk.punch(folder / "data.tape", "copy.tape").count
    213
    """
    punched = open_reports(reports, area, stations, Constants(), time).tape(time)
    with TAPE_FILE.open(Path(tape)) as stream:
        stream.write(punched.rows)
    return Punched(punched.label)


@program_run()
def forecast(
    archive: options.Archive = None,
    date: options.Date = None,
    *,
    start: parameters.Start = None,
    hours: parameters.Hours = LONGEST_FORECAST_HOURS,
    area: parameters.Area = None,
    machine: parameters.OnMachine = False,
    program: parameters.OwnProgram = None,
    settings: options.Settings = None,
) -> Forecast:
    """Make a barotropic forecast, from an analysis or from a chart in the archive.

    Returns
    -------
    The forecast, with `z500_m` every 12 hours, and `scores` where the archive goes on.

    Examples
    --------
    >>> oldcast.besk.forecast(start=oldcast.besk.run(), hours=24).earlier_steps
    ['besk run 2008-12-08T12']
    """
    given = forecast_given_names(DEFAULT_AREA, Constants(), hours)
    own, its_settings = _own_program(program, machine, given)
    constants = Constants.with_settings({**its_settings, **(settings or {})})
    check_machine(Code(constants, on_machine=machine))
    chart, verifying = open_start(start, archive, area, date)
    simulated = chart.simulated or (verifying is not None and verifying.simulated)
    made = ForecastSession(own, hours, constants, start=chart).finish() if machine else None
    computed = barotropic_forecast(chart, hours, verifying, constants, made)
    return Forecast(computed=computed, constants=constants, simulated=simulated)


@program_run(ScoreDelivery)
def cycle(
    reports: parameters.Reports = None,
    first: options.First = None,
    last: options.Last = None,
    *,
    area: parameters.Area = None,
    normal: parameters.Normal = None,
    forecast: parameters.FirstGuess = None,
    corrections: parameters.Corrections = None,
    correct: parameters.Correct = (),
    stations: options.Stations = None,
    passes: parameters.Passes = 1,
    arithmetic: parameters.Arithmetic = "besk",
    withhold: parameters.Withhold = False,
    hours: parameters.CycleHours = 12,
    statistics_after: parameters.StatisticsAfter = STATISTICS_AFTER,
    against: parameters.Against = None,
    settings: options.Settings = None,
    stages: parameters.OwnWeights = None,
) -> Cycle:
    """Analyse a series of times, each from a forecast made from the analysis before.

    Returns
    -------
    The cycle, with the errors of each analysis in `turns`.

    Examples
    --------
    >>> oldcast.besk.cycle().turns[0].stations
    213
    """
    constants = Constants.with_settings(settings, stages)
    files = open_reports(reports, area, stations, constants, period=(first, last))
    tapes = files.cycle_tapes(first, last, hours)
    tapes = corrected(tapes, corrections, correct, constants)
    code = Code(constants, arithmetic, passes)
    analyses = analyses_in_turn(code, tapes, forecast, normal, statistics_after, hours)
    return Cycle(
        constants=constants,
        simulated=analyses[0].simulated,
        analyses=analyses,
        comparisons=comparisons(analyses, against),
        turns=turn_errors(analyses, withhold),
    )


@program_run(ScoreDelivery)
def verify(
    reports: parameters.Reports = None,
    first: options.First = None,
    last: options.Last = None,
    *,
    time: parameters.OneTime = None,
    area: parameters.Area = None,
    normal: parameters.Normal = None,
    forecast: parameters.FirstGuess = None,
    stations: options.Stations = None,
    station: parameters.PlantedAt = None,
    arithmetic: parameters.Arithmetic = "besk",
    against: parameters.Against = None,
    settings: options.Settings = None,
    stages: parameters.OwnWeights = None,
) -> Verification:
    """Score the analyses as the paper did, and show its figures beside ours.

    The scores are the fit to the stations (Table II), and the effect of one wrong height that is
    planted in the reports (the Helsingfors experiment).

    Returns
    -------
    The scores, with the experiment's outcome in `planted`.

    Examples
    --------
    >>> oldcast.besk.verify().planted.added_m
    270.0
    """
    if time and (first or last):
        advice = f"for many, give only {option('first')} and {option('last')}"
        raise InputError(f"{option('time')} is for one case", advice=advice)
    constants = Constants.with_settings(settings, stages)
    files = open_reports(reports, area, stations, constants, time, (first, last))
    tapes = files.cycle_tapes(time or first, time or last, CYCLE_HOURS)
    code = Code(constants, arithmetic)
    analyses = analyses_in_turn(code, tapes, forecast, normal, STATISTICS_AFTER, CYCLE_HOURS)
    return Verification(
        constants=constants,
        simulated=analyses[0].simulated,
        analyses=analyses,
        planted=experiments.plant_error(analyses, station and station_id(station)),
        comparisons=comparisons(analyses, against),
        turns=turn_errors(analyses, withhold=True),
        second_pass_rms_m=list(map(experiments.second_pass_rms_m, analyses)),
    )


@program_hindcast
def hindcast(
    file: options.HindcastFile = None,
    archive: options.Archive = None,
    first: options.First = None,
    last: options.Last = None,
    *,
    every: options.Every = 7,
    days: Annotated[int, options.last_day_from(1, LONGEST_FORECAST_HOURS // 24)] = 3,
    grid: options.Grid = None,
    area: parameters.Area = None,
    scheduler: options.Scheduler = None,
    settings: options.Settings = None,
) -> Hindcast:
    """Write many barotropic forecasts as fields, in WeatherBench 2's layout.

    Returns
    -------
    The `file`, if any, the count of its `starts`, and the fields from `to_xarray()`.

    Examples
    --------
    >>> oldcast.besk.hindcast("besk.nc", first="2073-01-01", last="2073-01-08", days=1).starts
    2
    """
    constants, opened = Constants.with_settings(settings), open_archive(archive)
    starts = hindcast_starts(opened, opened.times("z500"), first, last, every)
    leads = range(0, 24 * days + 1, CYCLE_HOURS)
    plan = Plan("besk", file, opened, axes_for(opened, grid), starts, leads, constants)
    with workers(scheduler) as pool:
        return plan.write(blocks(plan, area or usual_area(opened), constants, pool))


@command(NoDelivery)
def console(
    program: parameters.ConsoleProgram = None,
    *,
    forecast: parameters.ConsoleForecast = False,
) -> Listing:
    """Operate the emulated BESK by hand.

    Commands come from the keyboard or a piped script. Type help to list them.
    """
    if program and forecast:
        raise InputError(f"{option('forecast')} loads our program, so you cannot name another")
    sit(program, forecast)
    return Listing([], {})


def panel_job(
    given: dict[str, Any], hours: int, program: Paths | None = None, out: Path | None = None
) -> Job:
    """Open what `run(**given)` would read. With nothing given, it is the exhibit."""
    truth = None
    if all(value is None for value in given.values()):
        previous = run(exhibit.reports(exhibit.PREVIOUS_TURN), passes=2)
        first_guess = forecast(start=previous, hours=CYCLE_HOURS)
        given = {"reports": exhibit.reports(exhibit.TURN), "forecast": first_guess}
        truth = open_archive(None)
    return open_job(run, {**given, "program": program}, hours, truth, out)


@command(NoDelivery)
def panel(
    reports: parameters.PanelReports = None,
    time: parameters.AnalysisTime = None,
    *,
    area: parameters.Area = None,
    normal: parameters.Normal = None,
    forecast: parameters.FirstGuess = None,
    program: parameters.PanelProgram = None,
    hours: parameters.Hours = CYCLE_HOURS,
    out: parameters.PanelFolder = None,
    port: parameters.Port = 0,
    no_browser: parameters.NoBrowser = False,
) -> Listing:
    """Watch and operate the emulated BESK in a browser. Ctrl-C ends it."""
    from emulator.besk.panel.panel import Panel
    from emulator.besk.panel.server import serve

    given = {"reports": reports, "time": time, "area": area, "normal": normal, "forecast": forecast}
    serve(Panel(panel_job(given, hours, program, out)), port, not no_browser)
    return Listing([], {})


explain = explain_command(Constants)


COMMANDS = run, punch, forecast, cycle, verify, hindcast, console, panel, explain
