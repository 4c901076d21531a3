"""The class that a printout of any release forecasts, for `compare`.

No release stores the class in run.json, so it is read from the printout.
"""

import re
from collections.abc import Mapping

from emulator.runs.record import PRINTOUT

_FORECAST = re.compile(r"^FORECAST (FOR THE WEEK ENDING .+): (.+)", re.MULTILINE)


def findings(records: Mapping[str, bytes]) -> dict[str, dict[str, str]]:
    found = _FORECAST.findall(records[PRINTOUT].decode(errors="replace"))
    return {"class": {week.lower(): category for week, category in found}}
