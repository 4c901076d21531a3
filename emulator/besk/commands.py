"""BESK's commands, but for `operate`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any, Literal

from emulator.besk.constants import CYCLE_HOURS, LONGEST_FORECAST_HOURS, STATISTICS_AFTER, Constants
from emulator.besk.machine.forecast_program import forecast_given_names
from emulator.besk.machine.given_names import GivenName
from emulator.besk.machine.machine_program import MachineProgram
from emulator.besk.machine.program import given_names, given_settings
from emulator.besk.method.parts import Code
from emulator.besk.method.weights import STAGES
from emulator.besk.output.cycle import Cycle, Verification
from emulator.besk.output.operator_prompt import Asking
from emulator.besk.output.result import Analysis, Forecast, Punched
from emulator.besk.panel import exhibit
from emulator.besk.panel.job import Job, open_job
from emulator.besk.running.analysing import attended_analysis
from emulator.besk.running.attending import Operator, answering, check_machine, needed_answers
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
from emulator.commands.parameters import Argument, Option
from emulator.commands.recording import program_hindcast, program_run, record_instead
from emulator.core.archive import open_archive
from emulator.core.calendar import When
from emulator.core.constants import Stages
from emulator.core.kinds import Input, Location, Several, Text, Time, Whole, Wholes
from emulator.core.workers import workers
from emulator.runs.hindcasts import Hindcast, Plan, axes_for, hindcast_starts
from emulator.runs.output import Listing
from formats.errors import InputError, option
from formats.modern.soundings.corrections import TYPED_FORMS, dated_correction
from formats.modern.stations import station_id
from formats.paths import Data, PathLike, Paths
from formats.period.besk_words import COLUMNS

Reports = Annotated[
    Paths | None,
    Argument(
        "500 mb soundings, or data tapes. By default, the embedded ones of 8 December 2008.",
        Input(repeated=True),
    ),
]
AnalysisTime = Annotated[
    When | None, Option("The time of the analysis, if the reports hold several.", Time())
]
Area = Annotated[
    Literal["atlantic", "north-america"] | None,
    Option("The grid. By default that of a tape or a result, or else atlantic."),
]
Normal = Annotated[
    Paths | None,
    Option(
        "Monthly normals, any archive, or a normals tape. By default, the embedded normal.",
        Input(),
    ),
]
FirstGuess = Annotated[
    Paths | None,
    Option("The first guess: any 500 mb forecast for that time which covers the grid.", Input()),
]
Corrections = Annotated[
    Data | None, Option("A table or tape that removes or corrects reports.", Input())
]
Correct = Annotated[
    Sequence[str],
    Option(
        "A correction, as 02963=5400, or for one time 02963@2008-12-08T12=5400. The change is "
        f"{TYPED_FORMS}.",
        Several(Text("STATION=CHANGE", dated_correction)),
    ),
]
Passes = Annotated[
    int, Option("How many times to analyse, each from the last result.", Whole(1, 10))
]
Arithmetic = Annotated[Literal["besk", "float"], Option("BESK's 40-bit fractions, or floats.")]
Withhold = Annotated[bool, Option("Give the error at stations that are left out in turn.")]
Against = Annotated[
    Paths | None, Option("Independent analyses, to compare as Tables I and III.", Input())
]
OnMachine = Annotated[bool, Option("Run it as our order code, on the emulated BESK.")]
OwnProgram = Annotated[
    Paths | None,
    Option("Your own order code for --machine, such as a run's machine/source.", Input()),
]
OwnWeights = Annotated[Stages | None, options.stages_of(*STAGES)]
StatisticsAfter = Annotated[
    int,
    Option(
        "After so many forecasts, take the weights from their errors (equations 2 and 3).",
        Whole(1, 100_000),
    ),
]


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
    reports: Reports = None,
    time: AnalysisTime = None,
    *,
    area: Area = None,
    normal: Normal = None,
    forecast: FirstGuess = None,
    late: Annotated[
        Paths | None,
        Option("Soundings or a data tape that arrive after the densities are counted.", Input()),
    ] = None,
    corrections: Corrections = None,
    correct: Correct = (),
    stations: options.Stations = None,
    passes: Passes = 1,
    arithmetic: Arithmetic = "besk",
    withhold: Withhold = False,
    against: Against = None,
    operator: Annotated[
        Operator | None,
        Option(
            "Stop at each flag for a decision. In Python, a function that is shown the flag, and "
            "returns a correction or None.",
            Asking(),
            flag="ask",
            recorded=False,
        ),
    ] = None,
    trace: Annotated[
        Sequence[int] | None,
        Option(
            "A grid point, to which every contribution is to be listed.",
            Wholes(0, COLUMNS - 1, "I,J"),
        ),
    ] = None,
    machine: OnMachine = False,
    program: OwnProgram = None,
    answers: Annotated[
        Sequence[str],
        Option(
            "The operator's answer at the machine's next stop, as --ask records them: keep, or a "
            "change.",
            Several(Text("ANSWER")),
        ),
    ] = (),
    settings: options.Settings = None,
    stages: OwnWeights = None,
) -> Analysis:
    """Analyse the 500 mb surface from one time's soundings.

    Returns
    -------
    The analysis, with `z500_m`, `flagged`, `guess_rms_m`, `fit_rms_m`, `by_batch()` and
    `estimates()`.

    Examples
    --------
    >>> oldcast.besk.run().z500_m.shape
    (32, 41)
    """
    if answers and (operator or not machine):
        raise InputError(f"{option('answers')} needs {option('machine')}, and no operator")
    own, its_settings = _own_program(
        program, machine, given_names(DEFAULT_AREA, Constants(), passes)
    )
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
        raise InputError(f"{option('answers')} has {len(answers)}, for {len(given)} stops")
    record_instead(correct=[*correct, *analysis.typed_corrections], answers=needed_answers(given))
    return Analysis.of(analysis, withhold, against).tracing(point)


@command()
def punch(
    reports: Annotated[Paths, Argument("500 mb soundings.", Input(repeated=True))],
    tape: Annotated[
        PathLike, Argument("The file to write. Only another data tape is replaced.", Location())
    ],
    time: AnalysisTime = None,
    *,
    area: Area = None,
    stations: options.Stations = None,
) -> Punched:
    """Punch one time's soundings on a data tape.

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
    start: Annotated[
        Data | None,
        Argument(
            "An analysis to start from: a result, its run folder, fields.nc or tape.", Input()
        ),
    ] = None,
    hours: Annotated[
        int, Option("The length of the forecast.", Whole(1, LONGEST_FORECAST_HOURS))
    ] = LONGEST_FORECAST_HOURS,
    area: Area = None,
    machine: OnMachine = False,
    program: OwnProgram = None,
    settings: options.Settings = None,
) -> Forecast:
    """Forecast with our barotropic model, from an analysis or from the archive.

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
    reports: Reports = None,
    first: options.First = None,
    last: options.Last = None,
    *,
    area: Area = None,
    normal: Normal = None,
    forecast: FirstGuess = None,
    corrections: Corrections = None,
    correct: Correct = (),
    stations: options.Stations = None,
    passes: Passes = 1,
    arithmetic: Arithmetic = "besk",
    withhold: Withhold = False,
    hours: Annotated[Literal[12, 24], Option("The hours between analyses.")] = 12,
    statistics_after: StatisticsAfter = STATISTICS_AFTER,
    against: Against = None,
    settings: options.Settings = None,
    stages: OwnWeights = None,
) -> Cycle:
    """Analyse and forecast in turn, every 12 hours.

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
    reports: Reports = None,
    first: options.First = None,
    last: options.Last = None,
    *,
    time: Annotated[
        When | None, Option("The one time to score, in place of a period.", Time())
    ] = None,
    area: Area = None,
    normal: Normal = None,
    forecast: FirstGuess = None,
    stations: options.Stations = None,
    station: Annotated[
        str | None,
        Option("Where to plant the error. By default 02963, near Helsingfors.", Text("ID")),
    ] = None,
    arithmetic: Arithmetic = "besk",
    against: Against = None,
    settings: options.Settings = None,
    stages: OwnWeights = None,
) -> Verification:
    """Work out Table II's figures, and the Helsingfors experiment.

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
    area: Area = None,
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
    program: Annotated[
        Path | None,
        Argument("Source, its folder, or a tape. By default, the embedded analysis.", Location()),
    ] = None,
    *,
    forecast: Annotated[bool, Option("Load the embedded forecast, and its starting tape.")] = False,
) -> Listing:
    """Work the emulated BESK by hand, with commands from standard input. Type help for them."""
    if program and forecast:
        raise InputError(f"{option('forecast')} loads our program, so it cannot be given another")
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
    reports: Annotated[
        Paths | None,
        Argument(
            "500 mb soundings, or data tapes. By default, a short exhibit of simulated weather.",
            Input(repeated=True),
        ),
    ] = None,
    time: AnalysisTime = None,
    *,
    area: Area = None,
    normal: Normal = None,
    forecast: FirstGuess = None,
    program: Annotated[
        Paths | None, Option("Your own order code for the analysis.", Input())
    ] = None,
    hours: Annotated[
        int, Option("The length of the forecast.", Whole(1, LONGEST_FORECAST_HOURS))
    ] = CYCLE_HOURS,
    out: Annotated[
        Path | None, Option("Write each finished analysis as a run folder.", Location("DIR"))
    ] = None,
    port: Annotated[int, Option("The port to listen on. 0 is any free one.", Whole(0, 65535))] = 0,
    no_browser: Annotated[bool, Option("Only print the address.")] = False,
) -> Listing:
    """Watch the emulated BESK in a browser, and be its operator. Ctrl-C ends it."""
    from emulator.besk.panel.panel import Panel
    from emulator.besk.panel.server import serve

    given = {"reports": reports, "time": time, "area": area, "normal": normal, "forecast": forecast}
    serve(Panel(panel_job(given, hours, program, out)), port, not no_browser)
    return Listing([], {})


explain = explain_command(Constants)


COMMANDS = run, punch, forecast, cycle, verify, hindcast, console, panel, explain
