"""The scores that the paper has no table for: the probabilities, the winds, and each city."""

from collections.abc import Sequence

from emulator.pages.printing import columns, number, numbers, paragraph
from emulator.sam.constants import FIRST_PERIOD_STARTS, PERIODS
from emulator.sam.method.coding import PERIOD_ENDS
from emulator.sam.output.printout import POP_INFERRED
from emulator.sam.verification.cities import City, scored_period
from emulator.sam.verification.pooling import Pool, WindScore
from formats.period.wind import wind_group

_STUB = 29
_PERIOD_NAMES = {"both": "12 HOURS", "first": "FIRST 6", "second": "SECOND 6"}
_RAIN_WORDS = {True: "RAIN", False: "DRY", None: "///"}


def probability_lines(pool: Pool) -> list[str]:
    rows = []
    for appendix_a, stations in ((True, "APPENDIX A"), (False, "ALL STATIONS")):
        for period in PERIODS:
            score = pool.pop[period, appendix_a]
            if count := pool.tables[period, appendix_a, "sam"].sum():
                stub = f"  {stations}, {_PERIOD_NAMES[period]}".ljust(_STUB)
                briers = numbers((score.brier, score.climatology_brier), 12, 3, bare=True)
                rows.append(stub + number(count, 12) + briers)
    if not rows:
        return []
    heading = "POP - BRIER SCORE, 0 IS BEST".ljust(_STUB)
    return [
        "",
        heading + columns(("FORECASTS", "SAM", "FREQUENCY"), 12),
        *rows,
        "FREQUENCY IS A FORECAST, EVERYWHERE, OF THE SHARE THAT DID HAVE RAIN.",
        *paragraph(POP_INFERRED),
    ]


def reliability_lines(pool: Pool) -> list[str]:
    if not pool.reliability:
        return []
    heading = "RELIABILITY OF 12-HOUR POP".ljust(_STUB)
    lines = ["", heading + columns(("FORECASTS", "MEAN POP", "PCT RAINED"), 12)]
    for tenth in pool.reliability:
        stub = f"  {tenth.from_pct:2} TO {tenth.to_pct:2}".ljust(_STUB)
        lines.append(stub + numbers((tenth.forecasts, tenth.mean_pct, tenth.observed_pct), 12))
    return lines


def wind_lines(pool: Pool) -> list[str]:
    def row(name: str, score: WindScore) -> str:
        errors = numbers((score.rmse_kt, score.persistence_rmse_kt), 12, 1)
        return f"  {name}".ljust(_STUB) + number(score.winds, 12) + errors

    if not pool.wind.winds:
        return []
    return [
        "",
        "WIND - RMS VECTOR ERROR, KT".ljust(_STUB) + columns(("WINDS", "SAM", "PERSISTENCE"), 12),
        *(row(f"AT {lead} HOURS", score) for lead, score in pool.wind_by_lead.items()),
        row("ALL", pool.wind),
    ]


def city_lines(cities: Sequence[City], hours: int) -> list[str]:
    """Return each city's rain, and its winds at the last time that has an analysis."""
    if all(city.forecast is None for city in cities):
        return []
    by_time = zip(*(city.analysed_wind for city in cities), strict=True)
    analysed = [time for time, winds in enumerate(by_time) if set(winds) != {wind_group(None)}]
    time = max(analysed, default=0)
    lines = [
        "",
        f"CITY BY CITY - RAIN IN HOURS {FIRST_PERIOD_STARTS + 1} TO {scored_period(hours)[1]}, "
        f"AND WIND AT {PERIOD_ENDS[time]} HOURS",
        "CITY  FORECAST   POP  FELL  OUTCOME        WIND SENT  ANALYSED",
    ]
    for city in cities:
        lines.append(
            f"{city.id:6}{_RAIN_WORDS[city.forecast]:8}{number(city.pop, 6)}  "
            f"{_RAIN_WORDS[city.observed]:6}{city.outcome.upper():15}"
            f"{city.wind[time]:>9}{city.analysed_wind[time]:>10}"
        )
    return lines
