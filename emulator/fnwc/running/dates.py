"""The dates of an Analog Dates Message, as a forecaster at a station would have taken them."""

from collections.abc import Sequence

import numpy as np

from emulator.core.calendar import When, iso, midnight, parse_time
from emulator.fnwc.method.sectors import regional_choice
from emulator.fnwc.output.codecs import read_dates_message
from emulator.fnwc.output.regional_result import Dates
from emulator.fnwc.running.station_record import StationRecord
from emulator.kit.printing import SIMULATED
from formats.arrays import Time
from formats.errors import InputError, option
from formats.files import File


def _in_century(dtg: str, last_year: int) -> Time:
    """The latest year, up to that one, that ends in the group's two figures."""
    year = last_year - (last_year - int(dtg[:2])) % 100
    return parse_time(f"{year}-{dtg[2:4]}-{dtg[4:6]}T{dtg[6:]}")


def dates_in_message(
    file: File, date: When | None, sectors: Sequence[int] | None, record: StationRecord
) -> tuple[Dates, bool]:
    """Those marked YES, or as many that match best in the sectors; and whether it is simulated."""
    message = read_dates_message(file)
    rows, remark = (
        [row for row in message.rows if row.accepted],
        "DATES AS ACCEPTED IN THE DATES MESSAGE.",
    )
    if not rows:
        raise InputError(f"{file}: no date in it is marked YES")
    if sectors:
        areas = np.array([row.correlations for row in message.rows], float)
        rows = [
            message.rows[place]
            for place in regional_choice(areas, np.ones(len(areas), bool), sectors, len(rows))
        ]
        remark = (
            f"DATES CHOSEN FROM THE DATES MESSAGE, BY SECTOR {' AND '.join(map(str, sectors))}."
        )
    years_ahead = 30 if any("LATER YEARS" in line for line in message.remarks) else 0

    def dated(base: Time) -> Dates:
        last_year = int(iso(base)[:4]) + years_ahead
        return Dates(base, np.sort([_in_century(row.dtg, last_year) for row in rows]), (remark,))

    is_simulated = SIMULATED in message.remarks
    if date is not None:
        base = _in_century(message.dtg, int(iso(asked := parse_time(date))[:4]))
        if iso(base)[:10] != iso(asked)[:10]:
            raise InputError(
                f"{file}: is for {message.dtg} (YYMMDDHH), which is not that {option('date')}"
            )
        return dated(base), is_simulated
    # The message gives no century, so the one is taken in which the station has most of its dates.
    choices = [dated(_in_century(message.dtg, last_year)) for last_year in (2047, 2147)]
    return max(
        choices, key=lambda dates: np.isin(midnight(dates.analogs), record.days.time).sum()
    ), is_simulated
