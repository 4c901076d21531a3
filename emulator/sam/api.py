"""SAM's public functions."""

from collections.abc import Sequence

from emulator.charts.scene import USUAL_DPI
from emulator.commands import registry
from emulator.commands.explain import ExplainRequest
from emulator.commands.request import documented_by
from emulator.core.calendar import When
from emulator.core.constants import Settings
from emulator.runs.operating.result import Operation
from emulator.runs.output import Listing
from emulator.sam import requests
from emulator.sam.constants import FORECAST_HOURS
from emulator.sam.operating import OperateRequest
from emulator.sam.output.result import Forecast, Verification
from formats.paths import Data, PathLike, Paths


@documented_by(requests.RunRequest)
def run(
    surface: Paths | None = None,
    upper: Paths | None = None,
    time: When | None = None,
    *,
    hours: int = FORECAST_HOURS,
    perfect_prog: bool = False,
    stations: Data | None = None,
    trace: str | None = None,
    settings: Settings | None = None,
    stand_ins: str | None = None,
) -> Forecast:
    """Forecast the pressure and the rain over the eastern United States.

    Returns
    -------
    The forecast, whose `printout` is the bulletin, with hourly `slp_hpa` and `deficit_m`.

    Examples
    --------
    >>> len(oldcast.sam.run().summary["stations"])
    79
    """
    return requests.RunRequest(**locals()).perform()


@documented_by(requests.VerifyRequest)
def verify(
    surface: Paths,
    upper: Paths | None = None,
    time: When | None = None,
    *,
    first: When | None = None,
    last: When | None = None,
    every: int = 1,
    hours: int = FORECAST_HOURS,
    perfect_prog: bool = False,
    stations: Data | None = None,
    settings: Settings | None = None,
    stand_ins: str | None = None,
) -> Verification:
    """Score one forecast, or many days', against the later reports in `surface`.

    Returns
    -------
    The scores: `pressure` by lead, and `table()` for the rain.

    Examples
    --------
    >>> scores = oldcast.sam.verify("hrcbob.sfc", "hrcbob.grd", "1991-08-19T07")  # doctest: +SKIP
    >>> scores.to_dataframe("pressure")  # doctest: +SKIP
    """
    return requests.VerifyRequest(**locals()).perform()


@documented_by(OperateRequest)
def operate(
    surface: Paths | None = None,
    upper: Paths | None = None,
    first: When | None = None,
    last: When | None = None,
    *,
    out: PathLike | None = None,
    hours: int = FORECAST_HOURS,
    perfect_prog: bool = False,
    stations: Data | None = None,
    charts: str | Sequence[str] | None = None,
    dpi: float = USUAL_DPI,
    settings: Settings | None = None,
    stand_ins: str | None = None,
) -> Operation:
    """Forecast at 07Z and 19Z by the clock, and keep each turn in a folder that resumes.

    Returns
    -------
    The operation, with its `turns` and those `skipped`. Its `printout` is the operator's log.

    Examples
    --------
    >>> reports = oldcast.sam.run().save("saved")
    >>> upper = oldcast.fnwc.run(date="2073-03-26", days=2)
    >>> oldcast.sam.operate(reports, upper, "2073-03-27").turns[0].folder
    '2073-03-27T07'
    """
    return OperateRequest(**locals()).perform()


def explain() -> Listing:
    """List each constant and rule, marked as printed, inferred or ours.

    Returns
    -------
    The list, as a `printout`, a `summary` and `to_dataframe()`.

    Examples
    --------
    >>> oldcast.sam.explain().to_dataframe().set_index("name").mark["coupling"]
    'printed'
    """
    return ExplainRequest(card=registry.programs()["sam"]).perform()
