"""The groups of the bulletin, in plain words."""

from emulator.core.calendar import long_time
from emulator.pages.annotations import Annotations
from emulator.runs.decoding import wind_words
from emulator.sam.method.coding import PERIOD_ENDS
from emulator.sam.running.network import station_called
from formats.arrays import HOUR, Time
from formats.period import sam_bulletin

_HEADING_LINE = 3


def _deficit_words(deficit_m: float | None) -> str:
    if deficit_m is None:
        return "no forecast"
    if sam_bulletin.is_rain(deficit_m):
        return f"rain. The hours' negative saturation deficits add to {abs(deficit_m):g} m"
    return f"dry. The saturation deficit is {deficit_m:g} m"


def annotate_bulletin(
    bulletin: sam_bulletin.Bulletin, start: Time, annotations: Annotations
) -> None:
    times = [long_time(start + end * HOUR) for end in PERIOD_ENDS]
    annotations.explain(0, ["The start of a teletype message"])
    sent = f"Sent at {long_time(start + HOUR)}"
    annotations.explain(1, ["A forecast (FO) for the United States (US)", "From Washington", sent])
    rows = []
    for row in bulletin.rows:
        place = station_called(row.station).name
        meanings = [place]
        for time, period in zip(times, row.periods, strict=True):
            meanings.append(
                f"{place}, the three hours to {time}: {_deficit_words(period.deficit_m)}"
            )
            meanings.append(f"{place}, {time}: geostrophic wind {wind_words(period.wind)}")
        for hours, pop in zip(("twelve", "first six", "last six"), row.pop_pct, strict=True):
            chance = "no forecast" if pop is None else f"{pop} per cent, by an inferred equation"
            meanings.append(f"{place}, the probability of rain in the {hours} hours: {chance}")
        rows.append(meanings)
    annotations.table(_HEADING_LINE, 1, rows)
    annotations.explain(annotations.find("NNNN"), ["The end of the message"])
