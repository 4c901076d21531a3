"""From the stations' anomalies to the tables, and from the tables to a forecast."""

import numpy as np

from emulator.core.calendar import iso_date
from emulator.ho.method import matching, technique
from emulator.ho.method.anomalies import classes_of
from emulator.ho.method.weeks import WEEK, in_winter, monday_by, winter_weeks
from emulator.ho.output.result import Forecast, Tables
from emulator.ho.running.inputs import Anomalies, Fitting
from emulator.ho.running.network import find_station
from formats.arrays import Time
from formats.errors import InputError, option, warn


def tabulate(record: Anomalies, fitting: Fitting) -> Tables:
    """Each week is paired by the calendar, so a gap never joins two that are not consecutive."""
    mondays, constants = winter_weeks(fitting.fit), fitting.constants
    before = classes_of(record.weekly_f(mondays, constants), constants)
    after = classes_of(record.weekly_f(mondays + WEEK, constants), constants)
    tables = Tables(
        constants=constants,
        simulated=record.simulated,
        stations=record.stations,
        principal=find_station(record.stations, fitting.principal),
        fit=fitting.fit,
        normals=fitting.normals,
        bulletins=len(mondays),
        frequencies=matching.frequencies(before),
        counts=matching.contingency_tables(before, after),
    )
    if tables.pairs < 2:
        raise InputError(
            f"{record.name}: {record.stations[tables.principal].name} has {tables.pairs} pairs of "
            f"winter weeks in {fitting.fit[0]}:{fitting.fit[1]}; choose other years with "
            f"{option('fit')}"
        )
    return tables


def weekly_forecast(record: Anomalies, tables: Tables, monday: Time | None) -> Forecast:
    """From the week that ends on that Monday; by default the last whole one."""
    constants = tables.constants
    mondays = np.array([monday_by(record.last_day) if monday is None else monday])
    known = record.weekly_f(mondays, constants)[0]
    if 2 * np.isfinite(known).sum() < len(known):
        raise InputError(
            f"{record.name}: only {np.isfinite(known).sum()} of {len(known)} stations have the "
            f"week to {iso_date(mondays[0])}; the files run from {iso_date(record.first_day)} to "
            f"{iso_date(record.last_day)}"
        )
    if not in_winter(mondays).size:
        warn(
            f"the week to {iso_date(mondays[0])} is outside the winter for which the tables are "
            "made"
        )
    return Forecast(
        constants=constants,
        simulated=tables.simulated,
        tables=tables,
        week=mondays[0],
        classes=classes_of(known, constants),
        observed_next=classes_of(record.weekly_f(mondays + WEEK, constants)[0], constants),
        areas=technique.combined(known, tables.places, constants),
    )
