"""From the tables and one week's anomalies to the forecast of the next week."""

import numpy as np
from attrs import evolve, frozen

from emulator.core.calendar import iso_date
from emulator.ho.method import technique
from emulator.ho.method.anomalies import classes_of
from emulator.ho.method.weeks import WEEK, in_winter, winter_monday_by, winter_of
from emulator.ho.running.counting import MatchingTables, embedded_tables, without_own_winter
from emulator.ho.running.inputs import Anomalies, Fitting, read_embedded
from emulator.ho.running.network import places_of
from formats.arrays import Floats, Ints, Time
from formats.errors import InputError, option


@frozen(eq=False, kw_only=True, repr=False)
class WeeklyForecast:
    tables: MatchingTables
    week: Time  # the Monday that ends the known week
    classes: Ints  # each station's in that week, from 0, well above normal
    areas: Ints  # the same after rule (e)
    weights: Floats
    contributions: Floats  # (station, class)
    evidence: Floats  # for each class
    category: int  # the principal's forecast, from 1, well above normal, to 5
    next_week: Ints  # each station's forecast class, by rule (j)
    observed_next: Ints  # for the charts and the verdict alone; MISSING where the files end
    anomalies_f: Floats | None = None  # of the known week; the embedded one has only classes


def weekly_forecast(anomalies: Anomalies, fitting: Fitting, monday: Time | None) -> WeeklyForecast:
    """Return the forecast from the week to that Monday, or else from the last winter week."""
    week = winter_monday_by(anomalies.days[-1]) if monday is None else monday
    if not in_winter(np.array([week]))[0]:
        raise InputError(
            f"the week to {iso_date(week)} is not in winter, and Ho's tables are for winter only",
            advice=f"give {option('week')} a Monday from 30 November to the end of February",
        )
    winter, constants = int(winter_of(np.array([week]))[0]), fitting.constants
    anomalies, tables = without_own_winter(anomalies, fitting, winter)
    known_f, later_f = anomalies.weekly_f(np.array([week, week + WEEK]), constants)
    if 2 * np.isfinite(known_f).sum() < len(known_f):
        raise InputError(
            f"only {np.isfinite(known_f).sum()} of {len(known_f)} stations have "
            f"the week to {iso_date(week)}; the files run from {iso_date(anomalies.days[0])} to "
            f"{iso_date(anomalies.days[-1])}",
            file=anomalies.name,
        )
    classes, observed_next = classes_of(known_f, constants), classes_of(later_f, constants)
    areas = technique.combined(known_f, places_of(tables.stations), constants)
    return evolve(_by_the_rules(tables, week, classes, areas, observed_next), anomalies_f=known_f)


def embedded_forecast(fitting: Fitting, monday: Time | None) -> WeeklyForecast:
    tables, stored = embedded_tables(fitting), read_embedded(fitting)
    week = np.datetime64(stored["week"], "m")
    if monday is not None and monday != week:
        raise InputError(
            f"only the week to {iso_date(week)} is embedded; others need a folder of daily files"
        )
    classes, areas = np.array(stored["classes"]), np.array(stored["areas"])
    return _by_the_rules(tables, week, classes, areas, np.array(stored["observed_next"]))


def _by_the_rules(
    tables: MatchingTables, week: Time, classes: Ints, areas: Ints, observed_next: Ints
) -> WeeklyForecast:
    places, constants = places_of(tables.stations), tables.constants
    contributions = technique.contributions(tables.deviates, areas, places, constants)
    evidence = contributions.sum(axis=0)
    return WeeklyForecast(
        tables=tables,
        week=week,
        classes=classes,
        areas=areas,
        weights=technique.weights(areas, places, constants),
        contributions=contributions,
        evidence=evidence,
        category=int(technique.likeliest(evidence)) + 1,
        next_week=technique.every_principal(tables.counts, areas, places, constants),
        observed_next=observed_next,
    )
