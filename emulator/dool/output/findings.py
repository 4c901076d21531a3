"""The ranks of the analogues in a printout of any release, for `compare`."""

import re
from collections.abc import Mapping

from emulator.runs.record import PRINTOUT

# A row of Table 1. The base and its neighbours in time have a word after theirs.
_ROW = re.compile(r"^ +(\d{4}) +(\d+) +(\d+) +(\d+) +\d+\.\d *$", re.MULTILINE)


def findings(records: Mapping[str, bytes]) -> dict[str, dict[str, str]]:
    _, _, rest = records[PRINTOUT].decode(errors="replace").partition("YEAR MONTH   DAY  HOUR")
    rows = _ROW.findall(rest.partition("\n\n")[0])
    dates = [f"{year}-{month:0>2}-{day:0>2}T{hour:0>2}:00" for year, month, day, hour in rows]
    return {"analog": {date: f"rank {rank}" for rank, date in enumerate(dates, 1)}}
