"""BESK's public functions."""

from collections.abc import Sequence

from emulator.besk import requests
from emulator.besk.constants import CYCLE_HOURS, LONGEST_FORECAST_HOURS, STATISTICS_AFTER
from emulator.besk.operating import OperateRequest
from emulator.besk.output.result import Analysis, Forecast, Punched
from emulator.besk.output.verification_result import Cycle, Verification
from emulator.besk.running.attending import Operator
from emulator.charts.scene import USUAL_DPI
from emulator.commands import registry
from emulator.commands.explain import ExplainRequest
from emulator.commands.hindcasting import Hindcast
from emulator.commands.request import documented_by
from emulator.core.calendar import When
from emulator.core.constants import Settings
from emulator.runs.operating.result import Operation
from emulator.runs.output import Listing
from formats.paths import Data, PathLike, Paths


@documented_by(requests.RunRequest)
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
    machine: bool = False,
    answers: Sequence[str] = (),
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
    return requests.RunRequest(**locals()).perform()


@documented_by(requests.PunchRequest)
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
    return requests.PunchRequest(**locals()).perform()


@documented_by(requests.ForecastRequest)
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
    return requests.ForecastRequest(**locals()).perform()


@documented_by(requests.CycleRequest)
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
    return requests.CycleRequest(**locals()).perform()


@documented_by(requests.VerifyRequest)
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
    return requests.VerifyRequest(**locals()).perform()


@documented_by(requests.HindcastRequest)
def hindcast(
    file: PathLike,
    archive: Paths | None = None,
    first: When | None = None,
    last: When | None = None,
    *,
    every: int = 7,
    days: int = LONGEST_FORECAST_HOURS // 24,
    grid: Paths | None = None,
    area: str | None = None,
    scheduler: str | None = None,
    settings: Settings | None = None,
    stand_ins: str | None = None,
) -> Hindcast:
    """Write barotropic forecasts from many of an archive's charts, as fields.

    Returns
    -------
    The `file`, and the count of its `starts`.

    Examples
    --------
    >>> oldcast.besk.hindcast("besk.nc", first="2073-01-01", last="2073-01-08", days=1).starts
    2
    """
    return requests.HindcastRequest(**locals()).perform()


@documented_by(OperateRequest)
def operate(
    reports: Paths | None = None,
    first: When | None = None,
    last: When | None = None,
    *,
    out: PathLike | None = None,
    area: str | None = None,
    normal: Paths | None = None,
    forecast: Paths | None = None,
    corrections: Data | None = None,
    correct: Sequence[str] = (),
    stations: Data | None = None,
    passes: int = 1,
    arithmetic: str = "besk",
    withhold: bool = False,
    machine: bool = False,
    statistics_after: int = STATISTICS_AFTER,
    charts: str | Sequence[str] | None = None,
    dpi: float = USUAL_DPI,
    settings: Settings | None = None,
    stand_ins: str | None = None,
) -> Operation:
    """Analyse every 12 hours by the clock, and keep each turn in a folder that resumes.

    Returns
    -------
    The operation, with its `turns` and those `skipped`. Its `printout` is the operator's log.

    Examples
    --------
    >>> tape = oldcast.besk.run().save("saved") / "data.tape"
    >>> oldcast.besk.operate(tape, out="service").turns[0].folder
    '2008-12-08T12'
    """
    return OperateRequest(**locals()).perform()


def explain() -> Listing:
    """List each constant and rule, marked as printed, inferred or ours.

    Returns
    -------
    The list, as a `printout`, a `summary` and `to_dataframe()`.

    Examples
    --------
    >>> oldcast.besk.explain().to_dataframe().set_index("name").mark["wind_radius"]
    'printed'
    """
    return ExplainRequest(card=registry.programs()["besk"]).perform()
