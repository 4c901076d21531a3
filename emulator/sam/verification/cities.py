"""What the bulletin told each of its cities, beside what happened there."""

import numpy as np
from attrs import frozen

from emulator.sam.constants import FORECAST_HOURS, PERIODS
from emulator.sam.method.coding import PERIOD_ENDS
from emulator.sam.method.scoring import outcome
from emulator.sam.running.network import bulletin_stations
from emulator.sam.verification.cases import ScoredCase
from formats.period.sam_bulletin import is_rain
from formats.period.wind import wind_group


@frozen
class City:
    """One city's forecast and outcome; None where unknown. The winds are the bulletin's groups."""

    id: str
    name: str
    report: str | None  # the station whose reports stand for the city
    forecast: bool | None  # of rain
    pop: int | None
    observed: bool | None
    outcome: str
    wind: list[str]
    analysed_wind: list[str]


def scored_period(hours: int) -> tuple[int, int]:
    """Return which of PERIODS a run is shown for, and its last hour. A short run has the first."""
    if hours == FORECAST_HOURS:
        return PERIODS.index("both"), PERIOD_ENDS[-1]
    return PERIODS.index("first"), PERIOD_ENDS[1]


def city_by_city(case: ScoredCase, hours: int) -> list[City]:
    period, last_hour = scored_period(hours)
    cities = []
    for index, station in enumerate(bulletin_stations()):
        row, report = case.bulletin.rows[index], case.report_of_city.get(index)
        groups = [sent.deficit_m for sent in row.periods[: PERIOD_ENDS.index(last_hour) + 1]]
        signs = [np.nan if group is None else is_rain(group) for group in groups]
        forecast = np.max(signs)
        observed = np.nan if report is None else case.rain.observed[period, report]
        analysed = case.wind.observed[:, index]
        cities.append(
            City(
                id=station.call,
                name=station.name,
                report=None if report is None else str(case.stations[report]),
                forecast=None if np.isnan(forecast) else bool(forecast),
                pop=row.pop_pct[period],
                observed=None if np.isnan(observed) else bool(observed),
                outcome=outcome(observed, forecast),
                wind=[wind_group(sent.wind) for sent in row.periods],
                analysed_wind=[
                    wind_group(None if np.isnan(wind).any() else tuple(wind)) for wind in analysed
                ],
            )
        )
    return cities
