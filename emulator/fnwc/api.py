"""FNWC's public functions."""

from collections.abc import Sequence

from emulator.charts.scene import USUAL_DPI
from emulator.commands import registry
from emulator.commands.explain import ExplainRequest
from emulator.commands.hindcasting import Hindcast
from emulator.commands.request import documented_by
from emulator.core.calendar import When
from emulator.core.constants import Settings
from emulator.core.places import Where
from emulator.fnwc import requests
from emulator.fnwc.constants import FORECAST_DAYS, VERIFIED_DAYS, WEATHER_DAYS
from emulator.fnwc.operating import OperateRequest
from emulator.fnwc.output.regional_result import SeaForecast, WeatherForecast
from emulator.fnwc.output.result import Forecast
from emulator.fnwc.output.verification_result import Verification
from emulator.fnwc.running.packing import Packed
from emulator.runs.operating.result import Operation
from emulator.runs.output import Listing
from formats.paths import Data, PathLike, Paths


@documented_by(requests.RunRequest)
def run(
    archive: Paths | None = None,
    date: When | None = None,
    *,
    days: int = FORECAST_DAYS,
    history: str = "operational",
    composite: int | str | None = None,
    research: bool = False,
    bank_hour: int | None = None,
    initial_match: bool = False,
    trace: When | None = None,
    settings: Settings | None = None,
    stand_ins: str | None = None,
) -> Forecast:
    """Find the ten best analogs of a date, and forecast the mean of what followed them.

    Returns
    -------
    The forecast, with the best 40 in `analogs`, daily `z500_m` and `slp_hpa`, and `funnel()`.

    Examples
    --------
    >>> oldcast.fnwc.run(days=5).z500_m.shape
    (6, 63, 63)
    """
    return requests.RunRequest(**locals()).perform()


@documented_by(requests.VerifyRequest)
def verify(
    archive: Paths | None = None,
    first: When | None = None,
    last: When | None = None,
    *,
    every: int = 7,
    history: str = "operational",
    composite: int | str | None = None,
    research: bool = False,
    bank_hour: int | None = None,
    initial_match: bool = False,
    station: Paths | None = None,
    sectors: Sequence[int] | None = None,
    call: str | None = None,
    stations: Data | None = None,
    units: str | None = None,
    scheduler: str | None = None,
    settings: Settings | None = None,
    stand_ins: str | None = None,
) -> Verification:
    """Forecast every few days, by default through the last year, and score as Tables 2 and 3.

    Returns
    -------
    The scores, with `percent_of_perfect()`.

    Examples
    --------
    >>> scores = oldcast.fnwc.verify(first="2073-01-01", last="2073-01-15")
    >>> scores.to_dataframe("percent_of_perfect").shape
    (3, 6)
    """
    return requests.VerifyRequest(**locals()).perform()


@documented_by(requests.WeatherRequest)
def weather(
    station_file: Paths,
    archive: Paths | None = None,
    date: When | None = None,
    *,
    dates: Sequence[When] | PathLike | None = None,
    message: PathLike | None = None,
    sectors: Sequence[int] | None = None,
    call: str | None = None,
    stations: Data | None = None,
    units: str | None = None,
    days: int = FORECAST_DAYS,
    history: str = "operational",
    composite: int | None = None,
    research: bool = False,
    bank_hour: int | None = None,
    settings: Settings | None = None,
    stand_ins: str | None = None,
) -> WeatherForecast:
    """Forecast fifteen days of weather at a station, from what it had after the analog dates.

    Returns
    -------
    The forecast, with its analog `dates` and its `days`.

    Examples
    --------
    >>> import pandas
    >>> record = pandas.DataFrame({"tmax_f": 60, "tmin_f": 40}, pandas.date_range("1960", "1962"))
    >>> analogs = ["1960-12-18", "1961-12-05"]
    >>> oldcast.fnwc.weather(record, date="1971-12-20", dates=analogs).days[0].mean_f
    50.0
    """
    return requests.WeatherRequest(**locals()).perform()


@documented_by(requests.SeaRequest)
def sea(
    at: Where,
    archive: Paths | None = None,
    date: When | None = None,
    *,
    sectors: Sequence[int] | None = None,
    days: int = WEATHER_DAYS,
    history: str = "operational",
    composite: int | None = None,
    research: bool = False,
    bank_hour: int | None = None,
    settings: Settings | None = None,
    stand_ins: str | None = None,
) -> SeaForecast:
    """Forecast the chances of each height and direction of sea at a place, day by day.

    Returns
    -------
    The forecast, with `height_pct` and `direction_pct` for each day.

    Examples
    --------
    >>> float(oldcast.fnwc.sea((45, -40)).height_pct[0].sum())
    100.0
    """
    return requests.SeaRequest(**locals()).perform()


@documented_by(requests.BankRequest)
def bank(file: PathLike, archive: Paths | None = None, *, scheduler: str | None = None) -> Packed:
    """Pack an archive into a data bank, or add the dates that the bank lacks.

    Returns
    -------
    The bank's count of `records`, and its `first` and `last` times.

    Examples
    --------
    >>> oldcast.fnwc.bank("small.bank", oldcast.fnwc.run(days=1)).records
    4
    """
    return requests.BankRequest(**locals()).perform()


@documented_by(requests.HindcastRequest)
def hindcast(
    file: PathLike,
    archive: Paths | None = None,
    first: When | None = None,
    last: When | None = None,
    *,
    every: int = 7,
    days: int = VERIFIED_DAYS,
    grid: Paths | None = None,
    members: bool = False,
    history: str = "operational",
    composite: int | None = None,
    bank_hour: int | None = None,
    scheduler: str | None = None,
    settings: Settings | None = None,
    stand_ins: str | None = None,
) -> Hindcast:
    """Write the forecasts from many starts as fields, by default through the archive's last year.

    Returns
    -------
    The `file`, and the count of its `starts`.

    Examples
    --------
    >>> oldcast.fnwc.hindcast("fnwc.nc", first="2073-01-01", last="2073-01-15", days=3).starts
    3
    """
    return requests.HindcastRequest(**locals()).perform()


@documented_by(OperateRequest)
def operate(
    archive: Paths | None = None,
    first: When | None = None,
    last: When | None = None,
    *,
    out: PathLike | None = None,
    as_of: When | None = None,
    days: int = FORECAST_DAYS,
    history: str = "operational",
    composite: int | str | None = None,
    bank_hour: int | None = None,
    initial_match: bool = False,
    charts: str | Sequence[str] | None = None,
    dpi: float = USUAL_DPI,
    settings: Settings | None = None,
    stand_ins: str | None = None,
) -> Operation:
    """Run the model that was in service, by the clock, and keep each turn in a folder that resumes.

    Returns
    -------
    The operation, with its `turns` and those `skipped`. Its `printout` is the operator's log.

    Examples
    --------
    >>> len(oldcast.fnwc.operate(first="2073-12-04", last="2073-12-10", as_of="1970-08-01").turns)
    1
    """
    return OperateRequest(**locals()).perform()


def explain() -> Listing:
    """List each constant and rule, marked as printed, inferred or ours.

    Returns
    -------
    The list, as a `printout`, a `summary` and `to_dataframe()`.

    Examples
    --------
    >>> oldcast.fnwc.explain().to_dataframe().set_index("name").mark["window_days"]
    'printed'
    """
    return ExplainRequest(card=registry.programs()["fnwc"]).perform()
