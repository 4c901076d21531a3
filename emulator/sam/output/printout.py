"""The bulletin as it is printed: the meaning of each group, and the remarks that end it."""

from collections.abc import Sequence

from emulator.core.calendar import long_time
from emulator.pages.printing import SIMULATED, paragraph, typeable
from emulator.pages.printout import Block, Meaning, Table, explained
from emulator.sam.constants import HIGHEST_PRINTED_POP_PCT
from emulator.sam.method.coding import PERIOD_ENDS
from emulator.sam.running.forecasting import HourlyForecast
from emulator.sam.running.network import place_names
from formats.arrays import HOUR, Time
from formats.period import baudot, sam_bulletin
from formats.period.sam_bulletin import Bulletin, Row
from formats.period.wind import wind_words

PERFECT_PROG = "PERFECT PROG - THE 500 MB HEIGHTS ARE ANALYSES AND NOT FORECASTS"
POP_INFERRED = (
    "POP IS INFERRED FROM FIGURE 3 OF THE PAPER. THAT REACHES ONLY "
    f"{HIGHEST_PRINTED_POP_PCT} PER CENT - HIGHER VALUES ARE EXTRAPOLATED"
)


def remarks(forecast: HourlyForecast, others: Sequence[str]) -> tuple[str, ...]:
    """Return the forecast's own cautions, then the other remarks, then the note on the PoP."""
    applies = {
        SIMULATED: forecast.simulated,
        PERFECT_PROG: forecast.driver.perfect_prog,
        "EXPERIMENT - CONSTANTS CHANGED": bool(forecast.constants.changed()),
    }
    texts = [remark for remark in applies if applies[remark]]
    texts += [remark for remark in others if remark not in texts]
    if forecast.hours >= PERIOD_ENDS[1]:
        texts.append(POP_INFERRED)
    lines = []
    for remark in texts:
        signs = baudot.in_code(typeable(remark).replace(" = ", " IS "), "weather")[0]
        lines += paragraph(" ".join(signs.split()), "  ")
    # Only a line that cannot pass for a damaged row may stand in the bulletin.
    return tuple(filter(sam_bulletin.is_remark, lines))


def bulletin_lines(bulletin: Bulletin, start: Time) -> list[Block]:
    opening, address, title, heading, *body, end = (
        sam_bulletin.build(bulletin).decode().splitlines()
    )
    times = [long_time(start + hours * HOUR) for hours in PERIOD_ENDS]
    rows = [
        explained(line, _row_meanings(row, times))
        for line, row in zip(body, bulletin.rows, strict=False)  # the remarks follow the rows
    ]
    sent = f"Sent at {long_time(start + HOUR)}"
    return [
        explained(opening, ["The start of a teletype message"]),
        explained(address, ["A forecast (FO) for the United States (US)", "From Washington", sent]),
        title,
        Table([heading], rows),
        *bulletin.remarks,
        explained(end, ["The end of the message"]),
    ]


def _row_meanings(row: Row, times: Sequence[str]) -> list[Meaning]:
    place = place_names()[row.station]
    meanings: list[Meaning] = [place]
    for time, period in zip(times, row.periods, strict=True):
        meanings.append(f"{place}, the three hours to {time}: {_deficit_words(period.deficit_m)}")
        meanings.append(f"{place}, {time}: geostrophic wind {wind_words(period.wind)}")
    for hours, pop in zip(("twelve", "first six", "last six"), row.pop_pct, strict=True):
        chance = "no forecast" if pop is None else f"{pop} per cent, by an inferred equation"
        meanings.append(f"{place}, the probability of rain in the {hours} hours: {chance}")
    return meanings


def _deficit_words(deficit_m: float | None) -> str:
    if deficit_m is None:
        return "no forecast"
    if sam_bulletin.is_rain(deficit_m):
        return f"rain. The hours' negative saturation deficits add to {abs(deficit_m):g} m"
    return f"dry. The saturation deficit is {deficit_m:g} m"
