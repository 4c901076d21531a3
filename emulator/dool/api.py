"""Van den Dool's public functions."""

from collections.abc import Sequence

from emulator.commands import registry
from emulator.commands.explain import ExplainRequest
from emulator.commands.hindcasting import Hindcast
from emulator.commands.request import documented_by
from emulator.core.calendar import When
from emulator.core.constants import Settings
from emulator.core.places import Where
from emulator.dool import requests
from emulator.dool.constants import HINDCAST_DAYS, USUAL_PLACE, USUAL_RADIUS
from emulator.dool.output.result import Forecast, Verification
from emulator.runs.output import Listing
from formats.paths import PathLike, Paths


@documented_by(requests.RunRequest)
def run(
    archive: Paths | None = None,
    date: When | None = None,
    *,
    at: Where = USUAL_PLACE,
    radius: float = USUAL_RADIUS,
    steps: int = 1,
    area: str | tuple[float, float, float, float] | None = None,
    research: bool = False,
    antilogues: bool = False,
    gradients: bool = False,
    trace: When | None = None,
    settings: Settings | None = None,
    stand_ins: str | None = None,
) -> Forecast:
    """Find the best analogues at a place, and forecast its 500 mb height from what followed them.

    Returns
    -------
    The forecast, with the analogues of each step in `steps`, and the maps in `z500_m`.

    Examples
    --------
    >>> oldcast.dool.run(at=(50, -10), area=(42, 58, -20, 0)).z500_m.shape
    (2, 5, 5)
    """
    return requests.RunRequest(**locals()).perform()


@documented_by(requests.VerifyRequest)
def verify(
    archive: Paths | None = None,
    first: When | None = None,
    last: When | None = None,
    *,
    at: Where = USUAL_PLACE,
    radius: float = USUAL_RADIUS,
    months: Sequence[int] | None = None,
    research: bool = False,
    antilogues: bool = False,
    gradients: bool = False,
    scheduler: str | None = None,
    settings: Settings | None = None,
    stand_ins: str | None = None,
) -> Verification:
    """Forecast from every chart of some months, and score as Tables 2, 4, 5 and 6.

    Returns
    -------
    The scores, with `table_2()`.

    Examples
    --------
    >>> oldcast.dool.verify(first="2073-01-01", last="2073-01-05").summary["cases"]
    10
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
    days: int = HINDCAST_DAYS,
    grid: Paths | None = None,
    radius: float = USUAL_RADIUS,
    scheduler: str | None = None,
    settings: Settings | None = None,
    stand_ins: str | None = None,
) -> Hindcast:
    """Write the forecast maps from many starts as fields, by default through the last year.

    Returns
    -------
    The `file`, and the count of its `starts`.

    Examples
    --------
    >>> oldcast.dool.hindcast("dool.nc", first="2050-01-01", last="2050-01-08", days=1).starts
    2
    """
    return requests.HindcastRequest(**locals()).perform()


def explain() -> Listing:
    """List each constant and rule, marked as printed, inferred or ours.

    Returns
    -------
    The list, as a `printout`, a `summary` and `to_dataframe()`.

    Examples
    --------
    >>> oldcast.dool.explain().to_dataframe().set_index("name").mark["window_days"]
    'printed'
    """
    return ExplainRequest(card=registry.programs()["dool"]).perform()
