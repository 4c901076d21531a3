"""Ho's public functions."""

from emulator.commands import registry
from emulator.commands.explain import ExplainRequest
from emulator.commands.request import documented_by
from emulator.core.calendar import When
from emulator.core.constants import Settings
from emulator.ho import requests
from emulator.ho.constants import FIT_YEARS, NORMAL_YEARS, PRINCIPAL, TEST_YEARS
from emulator.ho.output.result import Forecast, Tables, Verification
from emulator.ho.running.inputs import Years
from emulator.runs.output import Listing
from formats.paths import Data, Paths


@documented_by(requests.TablesRequest)
def tables(
    daily: Paths | None = None,
    *,
    principal: str = PRINCIPAL,
    fit: Years = FIT_YEARS,
    normals: Years = NORMAL_YEARS,
    stations: Data | None = None,
    units: str | None = None,
    trace: str | None = None,
    settings: Settings | None = None,
    stand_ins: str | None = None,
) -> Tables:
    """Count Table I and the contingency tables, and work out their deviates.

    Returns
    -------
    The tables, with `weeks`, `frequencies` and `deviates`.

    Examples
    --------
    >>> oldcast.ho.tables().deviates.shape
    (25, 5, 5)
    """
    return requests.TablesRequest(**locals()).perform()


@documented_by(requests.RunRequest)
def run(
    daily: Paths | None = None,
    week: When | None = None,
    *,
    principal: str = PRINCIPAL,
    fit: Years = FIT_YEARS,
    normals: Years = NORMAL_YEARS,
    stations: Data | None = None,
    units: str | None = None,
    trace: str | None = None,
    settings: Settings | None = None,
    stand_ins: str | None = None,
) -> Forecast:
    """Forecast the class of next week's mean temperature.

    Returns
    -------
    The forecast: a `category` from 1, well above normal, to 5, and the `evidence` for each.

    Examples
    --------
    >>> len(oldcast.ho.run(principal="Boston").evidence)
    5
    """
    return requests.RunRequest(**locals()).perform()


@documented_by(requests.VerifyRequest)
def verify(
    daily: Paths,
    test: Years = TEST_YEARS,
    *,
    principal: str = PRINCIPAL,
    fit: Years = FIT_YEARS,
    normals: Years = NORMAL_YEARS,
    stations: Data | None = None,
    units: str | None = None,
    settings: Settings | None = None,
    stand_ins: str | None = None,
) -> Verification:
    """Forecast from each winter week of the test years, and score as Appendix III.

    Returns
    -------
    The scores, with `heidke` and `persistence_heidke`.

    Examples
    --------
    >>> oldcast.ho.verify("oldcast-data/us-daily", (1925, 1934)).heidke  # doctest: +SKIP
    """
    return requests.VerifyRequest(**locals()).perform()


def explain() -> Listing:
    """List each constant and rule, marked as printed, inferred or ours.

    Returns
    -------
    The list, as a `printout`, a `summary` and `to_dataframe()`.

    Examples
    --------
    >>> oldcast.ho.explain().to_dataframe().set_index("name").mark["near_edge_f"]
    'inferred'
    """
    return ExplainRequest(card=registry.programs()["ho"]).perform()
