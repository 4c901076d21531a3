"""Ho's commands."""

from typing import Annotated

from threadpoolctl import threadpool_limits

from emulator.commands import options
from emulator.commands.delivery import ScoreDelivery
from emulator.commands.explain import explain_command
from emulator.commands.parameters import Argument, Option
from emulator.commands.recording import program_run
from emulator.core.calendar import When, parse_time
from emulator.core.kinds import Input, Text, Time
from emulator.ho.constants import FIT_YEARS, NORMAL_YEARS, PRINCIPAL, TEST_YEARS, Constants
from emulator.ho.method.weeks import monday_by
from emulator.ho.output.result import Forecast, Tables, Verification
from emulator.ho.running.counting import counted_tables, embedded_tables
from emulator.ho.running.forecasting import embedded_forecast, weekly_forecast
from emulator.ho.running.inputs import (
    Fitting,
    Years,
    parse_years,
    read_anomalies,
    refuse_file_options,
)
from emulator.ho.verification.winters import scored_winters
from formats.paths import Paths

_YEARS = Text("YEAR:YEAR")

DailyFiles = Annotated[
    Paths | None,
    Argument(
        "Files or a folder of daily temperatures at several stations. By default, the embedded "
        "tables of Ho's 25 stations are used.",
        Input(repeated=True),
    ),
]
Principal = Annotated[str, Option("The station to forecast for, by name or id.", Text("STATION"))]
FitYears = Annotated[Years, Option("The years from whose winters the tables are made.", _YEARS)]
NormalYears = Annotated[
    Years, Option("The years from which the normal temperatures are computed.", _YEARS)
]
Trace = Annotated[
    str | None, Option("Show the working for one station, equation by equation.", Text("STATION"))
]


@program_run()
def tables(
    daily: DailyFiles = None,
    *,
    principal: Principal = PRINCIPAL,
    fit: FitYears = FIT_YEARS,
    normals: NormalYears = NORMAL_YEARS,
    stations: options.Stations = None,
    units: options.Units = None,
    trace: Trace = None,
    settings: options.Settings = None,
) -> Tables:
    """Print the thesis's Table I, the contingency tables and their z-scores (normal deviates).

    Returns
    -------
    The tables, with `weeks`, `frequencies` and `deviates`.

    Examples
    --------
    >>> oldcast.ho.tables().deviates.shape
    (25, 5, 5)
    """
    fitting = Fitting.checked(settings, principal, fit, normals)
    if daily is None:
        refuse_file_options(stations=stations, units=units)
        computed = embedded_tables(fitting)
    else:
        computed = counted_tables(read_anomalies(daily, stations, units, fitting), fitting)
    result = Tables(computed, constants=fitting.constants, simulated=computed.simulated)
    return result.tracing(trace)


@program_run()
def run(
    daily: DailyFiles = None,
    week: Annotated[
        When | None,
        Option(
            "Forecast from the week that ends on this Monday, or on the Monday before this date. "
            "It must be in winter. By default, the last winter week in the data.",
            Time("DATE", is_day=True),
        ),
    ] = None,
    *,
    principal: Principal = PRINCIPAL,
    fit: FitYears = FIT_YEARS,
    normals: NormalYears = NORMAL_YEARS,
    stations: options.Stations = None,
    units: options.Units = None,
    trace: Trace = None,
    settings: options.Settings = None,
) -> Forecast:
    """Forecast next week's mean temperature at each station, as one of five classes.

    Returns
    -------
    The forecast: a `category` from 1, well above normal, to 5, and the `evidence` for each.

    Examples
    --------
    >>> len(oldcast.ho.run(principal="Boston").evidence)
    5
    """
    fitting = Fitting.checked(settings, principal, fit, normals)
    monday = None if week is None else monday_by(parse_time(week))
    if daily is None:
        refuse_file_options(stations=stations, units=units)
        computed = embedded_forecast(fitting, monday)
    else:
        computed = weekly_forecast(read_anomalies(daily, stations, units, fitting), fitting, monday)
    result = Forecast(computed, constants=fitting.constants, simulated=computed.tables.simulated)
    return result.tracing(trace)


@program_run(ScoreDelivery)
def verify(
    daily: Annotated[
        Paths,
        Argument(
            "Files or a folder of daily temperatures at several stations.", Input(repeated=True)
        ),
    ],
    test: Annotated[
        Years, Option("The years whose winter weeks are forecast and scored.", _YEARS)
    ] = TEST_YEARS,
    *,
    principal: Principal = PRINCIPAL,
    fit: FitYears = FIT_YEARS,
    normals: NormalYears = NORMAL_YEARS,
    stations: options.Stations = None,
    units: options.Units = None,
    settings: options.Settings = None,
) -> Verification:
    """Score the forecasts of several winters, as in the thesis's Appendix III.

    Returns
    -------
    The scores, with `heidke` and `persistence_heidke`.

    Examples
    --------
    >>> oldcast.ho.verify("oldcast-data/us-daily", (1925, 1934)).heidke  # doctest: +SKIP
    """
    years = parse_years(test, "test")
    fitting = Fitting.checked(settings, principal, fit, normals)
    with threadpool_limits(1):  # its matrices are so small that more threads only wait
        computed = scored_winters(read_anomalies(daily, stations, units, fitting), fitting, years)
    return Verification(computed, constants=fitting.constants, simulated=computed.tables.simulated)


explain = explain_command(Constants)

COMMANDS = tables, run, verify, explain
