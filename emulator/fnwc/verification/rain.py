"""Daily rain at a station, scored as Table 4."""

from collections.abc import Sequence

import numpy as np
from attrs import frozen

from emulator.core import scores
from emulator.core.calendar import anniversaries, window, years_of
from emulator.fnwc.running.station_record import StationRecord
from emulator.fnwc.verification.cases import ScoredCase
from formats.arrays import DAY, Floats, Times
from formats.errors import InputError

METHODS = ("climatology", "persistence", "hemispheric", "regional")
_DAYS = 14


@frozen
class RainTable:
    station: str
    days: int
    percent_correct: dict[str, tuple[float, float]]  # in the first week, and in the second


def _chance(record: StationRecord, starts: Times) -> Floats:
    """Return the share of the dates that had rain, on each of the 14 days from them."""
    rain = record.on(window(starts[:, None], 0, _DAYS - 1), "weather")[..., 0]
    return np.asarray(scores.ratio(np.nansum(rain, axis=0), np.isfinite(rain).sum(axis=0)))


def rain_table(
    record: StationRecord, cases: Sequence[ScoredCase], threshold_pct: float
) -> RainTable:
    """Return Table 4, over the days on which every method has a forecast and there is a report."""
    right, first_year = [], years_of(record.days.time)[0]
    for case in cases:
        assert case.regional_members is not None
        today = np.array([case.date])
        years = np.arange(first_year, years_of(today)[0])
        earlier, last_fortnight = anniversaries(case.date, years), today - _DAYS * DAY
        by_method = earlier, last_fortnight, case.members, case.regional_members
        chances = np.array([_chance(record, starts) for starts in by_method])
        observed = _chance(record, today)
        known = np.isfinite(chances.sum(axis=0) + observed)
        right.append(np.where(known, (chances >= threshold_pct / 100) == (observed == 1), np.nan))
    weeks = np.array(right).reshape(len(cases), len(METHODS), 2, 7)
    if not (days := int(np.isfinite(weeks[:, 0]).sum())):
        cause = "has no rain reports for both the cases and their analogs"
        raise InputError(cause, file=record.files)
    table = {
        method: (100 * scores.mean(weeks[:, row, 0]), 100 * scores.mean(weeks[:, row, 1]))
        for row, method in enumerate(METHODS)
    }
    return RainTable(record.name, days, table)
