"""The groups of a run's bulletin, for `compare`."""

from collections.abc import Mapping

from formats.period.sam_bulletin import deficit_group, parse
from formats.period.wind import wind_group

_POPS = "pop for 12 hours", "pop for the first half", "pop for the second half"


def findings(records: Mapping[str, bytes]) -> dict[str, dict[str, str]]:
    if "bulletin.txt" not in records:
        return {}
    bulletin, groups = parse(records["bulletin.txt"], "bulletin.txt"), {}
    for row in bulletin.rows:
        for hour, period in zip(bulletin.hours, row.periods, strict=True):
            groups[f"{row.station} deficit {hour:02}Z"] = deficit_group(period.deficit_m)
            groups[f"{row.station} wind {hour:02}Z"] = wind_group(period.wind)
        for name, pop_pct in zip(_POPS, row.pop_pct, strict=True):
            if pop_pct is not None:
                groups[f"{row.station} {name}"] = f"{pop_pct}%"
    return {"group": groups}
