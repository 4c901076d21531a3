"""BESK's public functions."""

from collections.abc import Sequence
from pathlib import Path

from attrs import asdict, evolve

from emulator.besk.constants import (
    CYCLE_HOURS,
    LONGEST_FORECAST_HOURS,
    STATISTICS_AFTER,
    USUAL_HOUR,
    Constants,
)
from emulator.besk.meanings import described
from emulator.besk.method.parts import Code
from emulator.besk.method.update import STORES
from emulator.besk.output.result import Analysis, Forecast, Punched
from emulator.besk.output.verification_result import Cycle, Verification
from emulator.besk.running import given_charts, inputs
from emulator.besk.running.analysing import Operator, consult
from emulator.besk.running.forecasting import barotropic_forecast
from emulator.besk.running.hindcasting import hindcast as hindcast
from emulator.besk.running.series import analyses_in_turn, with_comparisons
from emulator.besk.verification import experiments
from emulator.core.archive import open_archive
from emulator.core.calendar import When, choose_time
from emulator.core.constants import Settings, check_choice, check_range
from emulator.kit.arguments import checking
from emulator.kit.call import replayable
from formats.errors import InputError, option
from formats.files import File
from formats.modern.stations import station_id
from formats.paths import Data, PathLike, Paths
from formats.period import besk_tape
from formats.period.tape_reader import start_of
from formats.writing import replacing

EMBEDDED_FORECAST_DATE = "2073-12-01T12"
_MOST_PASSES = 10


@replayable
@described
def run(
    reports: Paths | None = None,
    time: When | None = None,
    *,
    area: str | None = None,
    normal: Paths | None = None,
    forecast: Paths | None = None,
    corrections: Data | None = None,
    correct: Sequence[str] = (),
    stations: Data | None = None,
    passes: int = 1,
    arithmetic: str = "besk",
    withhold: bool = False,
    against: Paths | None = None,
    operator: Operator | None = None,
    trace: Sequence[int] | None = None,
    settings: Settings | None = None,
    stand_ins: str | None = None,
) -> Analysis:
    """Analyse the 500 mb surface from one time's soundings.

    Returns
    -------
    The analysis, with `z500_m`, `flagged`, `guess_rms_m`, `fit_rms_m` and `by_batch()`.

    Examples
    --------
    >>> oldcast.besk.run().z500_m.shape
    (32, 41)
    """
    code = _code(Constants.with_settings(settings, stand_ins), arithmetic, passes)
    point = None if trace is None else inputs.grid_point(trace)
    tape = inputs.open_reports(reports, area, stations, code.constants.stand_ins).tape(time)
    (tape,) = inputs.corrected([tape], inputs.read_corrections(corrections, correct))
    (analysis,) = analyses_in_turn(code, [tape], forecast, normal, STATISTICS_AFTER)
    answers: list[str] = []
    if operator:
        analysis, answers = consult(analysis, operator)
    if withhold:
        analysis = experiments.with_withheld(analysis)
    (analysis,) = with_comparisons([analysis], against)
    return evolve(analysis, traced=point, typed_corrections=(*correct, *answers))


@checking
@described
def punch(
    reports: Paths,
    tape: PathLike,
    time: When | None = None,
    *,
    area: str | None = None,
    stations: Data | None = None,
) -> Punched:
    """Punch one time's soundings on a data tape. It replaces nothing but another tape.

    Returns
    -------
    The tape's label, with the `count` of its reports.

    Examples
    --------
    >>> folder = oldcast.besk.run().save("saved")
    >>> oldcast.besk.punch(folder / "data.tape", "copy.tape").count
    213
    """
    punched, target = inputs.open_reports(reports, area, stations).tape(time), Path(tape)
    if target.is_file() and target.stat().st_size and not besk_tape.is_tape(start_of(File(target))):
        raise InputError(f"{target}: exists and is not a tape, so it is left alone")
    with replacing(target) as stream:
        stream.write(punched.mount().read())
    return Punched(**asdict(punched.label, recurse=False))


@replayable
@described
def forecast(
    archive: Paths | None = None,
    date: When | None = None,
    *,
    start: Data | None = None,
    hours: int = LONGEST_FORECAST_HOURS,
    area: str | None = None,
    settings: Settings | None = None,
    stand_ins: str | None = None,
) -> Forecast:
    """Make a barotropic forecast, from an earlier analysis or from the archive's chart.

    Returns
    -------
    The forecast, with `z500_m` every 12 hours, and `scores` where the archive goes on.

    Examples
    --------
    >>> oldcast.besk.forecast(start=oldcast.besk.run(), hours=24).earlier_steps
    ['besk run 2008-12-08T12']
    """
    constants = Constants.with_settings(settings, stand_ins)
    check_range(option("hours"), hours, 1, LONGEST_FORECAST_HOURS)
    inputs.check_area(area)
    if start is not None:
        chart = given_charts.read_start(start, area, date, constants.stand_ins)
        opened = None if archive is None else open_archive(archive, only_verifies=True)
    elif mounted := inputs.mount(archive, "result", "forecast"):
        chart, opened = given_charts.chart_on_tape(mounted, area, date), None
    else:
        opened = open_archive(archive)
        date = EMBEDDED_FORECAST_DATE if archive is None and date is None else date
        time = choose_time(date, USUAL_HOUR, opened.times("z500"), "date")
        chart = given_charts.chart_in_archive(
            opened, area or given_charts.usual_area(opened), time, constants.stand_ins
        )
    return barotropic_forecast(chart, hours, opened, constants)


@replayable
@described
def cycle(
    reports: Paths | None = None,
    first: When | None = None,
    last: When | None = None,
    *,
    area: str | None = None,
    normal: Paths | None = None,
    forecast: Paths | None = None,
    corrections: Data | None = None,
    correct: Sequence[str] = (),
    stations: Data | None = None,
    passes: int = 1,
    arithmetic: str = "besk",
    withhold: bool = False,
    hours: int = CYCLE_HOURS,
    statistics_after: int = STATISTICS_AFTER,
    against: Paths | None = None,
    settings: Settings | None = None,
    stand_ins: str | None = None,
) -> Cycle:
    """Analyse every 12 hours, starting each time from a forecast of the analysis before.

    Returns
    -------
    The cycle, with the errors of each analysis in `turns`.

    Examples
    --------
    >>> oldcast.besk.cycle().turns[0].stations
    213
    """
    code = _code(Constants.with_settings(settings, stand_ins), arithmetic, passes)
    check_choice(option("hours"), str(hours), ("12", "24"))
    check_range(option("statistics_after"), statistics_after, 1, 100_000)
    files = inputs.open_reports(reports, area, stations, code.constants.stand_ins)
    tapes = files.cycle_tapes(first, last, hours)
    tapes = inputs.corrected(tapes, inputs.read_corrections(corrections, correct))
    analyses = with_comparisons(
        analyses_in_turn(code, tapes, forecast, normal, statistics_after), against
    )
    if withhold:
        analyses = [experiments.with_withheld(analysis) for analysis in analyses]
    return Cycle(constants=code.constants, simulated=analyses[0].simulated, analyses=analyses)


@replayable
@described
def verify(
    reports: Paths | None = None,
    first: When | None = None,
    last: When | None = None,
    *,
    time: When | None = None,
    area: str | None = None,
    normal: Paths | None = None,
    forecast: Paths | None = None,
    stations: Data | None = None,
    station: str | None = None,
    arithmetic: str = "besk",
    against: Paths | None = None,
    settings: Settings | None = None,
    stand_ins: str | None = None,
) -> Verification:
    """Work out Table II for each time of the reports, and the Helsingfors experiment on the last.

    Returns
    -------
    The scores, with the experiment's outcome in `planted`.

    Examples
    --------
    >>> oldcast.besk.verify().planted.added_m
    270.0
    """
    code = _code(Constants.with_settings(settings, stand_ins), arithmetic, passes=1)
    if time is not None:
        first = last = time
    files = inputs.open_reports(reports, area, stations, code.constants.stand_ins)
    tapes = files.cycle_tapes(first, last, CYCLE_HOURS)
    analyses = with_comparisons(
        analyses_in_turn(code, tapes, forecast, normal, STATISTICS_AFTER), against
    )
    if not (usable := [analysis for analysis in analyses if len(analysis.stations)]):
        raise InputError(
            f"{tapes[0].name}: no report lies on the grid; try another {option('area')}"
        )
    return Verification(
        constants=code.constants,
        simulated=analyses[0].simulated,
        analyses=[experiments.with_withheld(analysis) for analysis in analyses],
        second_pass_rms_m=[experiments.second_pass_rms_m(analysis) for analysis in analyses],
        planted=experiments.plant_error(usable[-1], station and station_id(station)),
    )


def _code(constants: Constants, arithmetic: str, passes: int) -> Code:
    check_choice(option("arithmetic"), arithmetic, tuple(STORES))
    check_range(option("passes"), passes, 1, _MOST_PASSES)
    return Code(constants, arithmetic, passes)
