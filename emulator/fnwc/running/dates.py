"""The analog dates behind a regional product, and reading them from an Analog Dates Message."""

import os
from collections.abc import Sequence

import numpy as np
from attrs import frozen

from emulator.core.calendar import When, as_datetime, iso_date, midnight, parse_time
from emulator.fnwc.constants import USUAL_HOUR
from emulator.fnwc.method.sectors import regional_choice
from emulator.pages.printing import SIMULATED
from formats.arrays import Time, Times
from formats.errors import InputError, option
from formats.files import File
from formats.paths import PathLike, single
from formats.period import circuit, dates_message
from formats.period.rows import whole_record

_CAUTIONS = "EXPERIMENT: ", "CONSTANT CHANGED"
_RESEARCH_YEARS_AHEAD = 30  # how long after its base an analog's two-figure year may fall


@frozen(eq=False)
class Dates:
    base: Time
    analogs: Times  # in order of time
    remarks: tuple[str, ...] = ()
    departures: tuple[str, ...] = ()  # the cautions of the search or message that gave them
    simulated: bool = False


def dates_as_given(
    dates: Sequence[When] | PathLike,
    date: When | None,
    sectors: Sequence[int] | None,
    station_days: Times,
) -> Dates:
    """Return the dates that the user lists, or those of the message at that path."""
    if isinstance(dates, str | os.PathLike):
        return _dates_in_message(single(dates), date, sectors, station_days)
    if date is None or sectors or not dates:
        raise InputError(
            f"a list of {option('dates')} needs a {option('date')}, and takes the place of "
            f"{option('archive')} and {option('sectors')}"
        )
    return Dates(parse_time(date, USUAL_HOUR), np.sort([parse_time(day) for day in dates]))


def read_dates_message(file: File, date: When | None = None) -> dates_message.DatesMessage:
    """Return the file's dates message or, of several, the one that is for the date."""
    whole = whole_record(file)
    texts = circuit.typed_messages(whole)
    texts = [text for text in texts if dates_message.is_message(text)] if len(texts) > 1 else []
    messages = [dates_message.parse(text, str(file)) for text in texts or [whole]]
    if date is not None:
        day = as_datetime(parse_time(date)).strftime("%y%m%d")
        messages = [message for message in messages if message.dtg[:6] == day] or messages[:1]
    if len(set(messages)) > 1:
        advice = f"choose one with {option('date')}, or give it a file of its own"
        raise InputError(f"holds {len(messages)} dates messages", file=file, advice=advice)
    dates_message.warn_if_cut_short(messages[0], str(file))
    return messages[0]


def _in_century(dtg: str, last_year: int) -> Time:
    """Return a date-time group's time, in the latest century that keeps it within `last_year`."""
    year = last_year - (last_year - int(dtg[:2])) % 100
    return parse_time(f"{year}-{dtg[2:4]}-{dtg[4:6]}T{dtg[6:]}")


def _dates_in_message(
    file: File, date: When | None, sectors: Sequence[int] | None, station_days: Times
) -> Dates:
    """Return the dates marked YES, or the same number of those that match best in the sectors."""
    message = read_dates_message(file, date)
    rows = [row for row in message.rows if row.accepted]
    remark = "DATES AS ACCEPTED IN THE DATES MESSAGE."
    if not rows:
        raise InputError("no date in it is marked YES", file=file)
    if sectors:
        areas = np.array([row.correlations for row in message.rows], float)
        places = regional_choice(areas, np.ones(len(areas), bool), sectors, len(rows))
        rows = [message.rows[place] for place in places]
        numbers = " AND ".join(map(str, sectors))
        remark = f"DATES CHOSEN FROM THE DATES MESSAGE, BY SECTOR {numbers}."
    is_research = any("LATER YEARS" in line for line in message.remarks)
    years_ahead = _RESEARCH_YEARS_AHEAD if is_research else 0
    cautions = tuple(line for line in message.remarks if line.startswith(_CAUTIONS))

    def dated(base: Time) -> Dates:
        last_year = as_datetime(base).year + years_ahead
        analogs = np.sort([_in_century(row.dtg, last_year) for row in rows])
        return Dates(base, analogs, (remark,), cautions, simulated=SIMULATED in message.remarks)

    if date is not None:
        asked = parse_time(date)
        base = _in_century(message.dtg, as_datetime(asked).year)
        if midnight(base) != midnight(asked):
            cause = f"is for {message.dtg} (YYMMDDHH), but {option('date')} is {iso_date(asked)}"
            raise InputError(cause, file=file)
        return dated(base)
    # The message gives no century, so the one is taken in which the station has most of its dates.
    centuries = [dated(_in_century(message.dtg, last_year)) for last_year in (2047, 2147)]
    return max(centuries, key=lambda dates: np.isin(midnight(dates.analogs), station_days).sum())
