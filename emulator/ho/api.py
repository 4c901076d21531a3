"""Ho's public functions."""

from attrs import evolve

from emulator.core.calendar import When, iso_date, parse_time
from emulator.core.constants import Settings
from emulator.ho.constants import FIT_YEARS, NORMAL_YEARS, PRINCIPAL, TEST_YEARS, Constants
from emulator.ho.method.weeks import monday_by
from emulator.ho.output.result import Forecast, Tables
from emulator.ho.output.verification_result import Verification, verification
from emulator.ho.running import inputs
from emulator.ho.running.forecasting import tabulate, weekly_forecast
from emulator.ho.running.inputs import Fitting, Years, parse_years
from emulator.kit.call import replayable
from emulator.kit.documenting import describing
from formats.errors import InputError
from formats.paths import Data, Paths

_described = describing(
    daily="Daily temperatures of several stations. By default, the embedded tables stand for them.",
    week="The forecast is made from the week to the Monday at or before it. By default, the last.",
    test="The years to forecast, as (1925, 1934).",
    principal="The station to forecast for.",
    fit="The years from which the tables are counted.",
    normals="The years of the normals.",
    trace="A station whose table is to be worked through at the end of the printout.",
)


@replayable
@_described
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
    fitting = Fitting.checked(Constants.with_settings(settings, stand_ins), principal, fit, normals)
    if daily is None:
        counted = inputs.embedded_case(fitting).tables
    else:
        counted = tabulate(inputs.read_anomalies(daily, stations, units, fitting), fitting)
    return evolve(counted, traced=None if trace is None else counted.subject(trace))


@replayable
@_described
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
    fitting = Fitting.checked(Constants.with_settings(settings, stand_ins), principal, fit, normals)
    monday = None if week is None else monday_by(parse_time(week))
    if daily is None:
        forecast = inputs.embedded_case(fitting)
        if monday is not None and monday != forecast.week:
            raise InputError(
                f"only the week to {iso_date(forecast.week)} is embedded; others need a folder of "
                "daily files"
            )
    else:
        record = inputs.read_anomalies(daily, stations, units, fitting)
        forecast = weekly_forecast(record, tabulate(record, fitting), monday)
    return evolve(forecast, traced=None if trace is None else forecast.subject(trace))


@replayable
@_described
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
    years = parse_years(test, "test")
    fitting = Fitting.checked(Constants.with_settings(settings, stand_ins), principal, fit, normals)
    record = inputs.read_anomalies(daily, stations, units, fitting)
    return verification(record, tabulate(record, fitting), years)
