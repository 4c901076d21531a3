"""The scores of pressure (Table 1) and of rain (Tables 2 to 8), pooled over some cases."""

import itertools
import operator
from collections.abc import Sequence
from functools import cached_property

import numpy as np
from attrs import frozen

from emulator.core import scores
from emulator.core.calendar import months_of
from emulator.sam.constants import PERIODS, SEASONS
from emulator.sam.method import scoring
from emulator.sam.method.coding import PERIOD_ENDS
from emulator.sam.verification.cases import Rivals, ScoredCase
from formats.arrays import Floats, Ints, Times

_BLOCK_DAYS = 4


@frozen
class PressureScore:
    """The driver's scores are NaN unless it gives a pressure wherever SAM is scored."""

    points: int
    s1: float
    rmse: float
    mae: float
    persistence_s1: float
    persistence_rmse: float
    persistence_mae: float
    driver_s1: float
    driver_rmse: float
    driver_mae: float


@frozen
class WindScore:
    winds: int
    rmse_kt: float
    persistence_rmse_kt: float


@frozen(eq=False, repr=False)
class Pool:
    """Cases that are scored together, point by point.

    A `period` is one of PERIODS, and a `rival` is "sam", "persistence" or "driver". With
    `appendix_a`, only the stations of the paper's Appendix A count.
    """

    cases: Sequence[ScoredCase]

    @property
    def starts(self) -> Times:
        return np.array([case.time for case in self.cases])

    @cached_property
    def days(self) -> list["Pool"]:
        return [Pool([case]) for case in self.cases]

    @cached_property
    def seasons(self) -> dict[str, "Pool"]:
        """A pool for each season that has a case."""
        case_months, pools = months_of(self.starts), {}
        for season, months in SEASONS.items():
            if in_season := list(itertools.compress(self.cases, np.isin(case_months, months))):
                pools[season] = Pool(in_season)
        return pools

    @cached_property
    def pressure(self) -> dict[int, PressureScore]:
        """Table 1's scores, by lead in hours."""
        leads = sorted({lead for case in self.cases for lead in case.pressure_hpa})
        return {lead: self._pressure_score(lead) for lead in leads}

    def _pressure_score(self, lead: int) -> PressureScore:
        charts = [case.pressure_hpa[lead] for case in self.cases if lead in case.pressure_hpa]
        observed, sam, persistence, driver = scoring.verified_points(np.stack(charts, axis=1))
        if np.isnan(driver[np.isfinite(observed)]).any():
            driver = np.full_like(driver, np.nan)
        return PressureScore(
            int(np.isfinite(observed).sum()),
            *scoring.pressure_errors(sam, observed),
            *scoring.pressure_errors(persistence, observed),
            *scoring.pressure_errors(driver, observed),
        )

    def _at_stations(self, name: str, period: str, appendix_a: bool) -> Floats:
        """Return a field of the cases, such as "rain.sam", at all their stations in one row."""
        field, row = operator.attrgetter(name), PERIODS.index(period)
        values = np.concatenate([field(case)[row] for case in self.cases])
        if appendix_a:
            values = values[np.concatenate([case.in_appendix_a for case in self.cases])]
        return values

    def table(self, period: str = "both", appendix_a: bool = False, rival: str = "sam") -> Ints:
        """Return Table 2, or zeros if the rival lacks a station at which SAM is scored."""
        observed = self._at_stations("rain.observed", period, appendix_a)
        scored = np.isfinite(observed + self._at_stations("rain.sam", period, appendix_a))
        forecast = self._at_stations(f"rain.{rival}", period, appendix_a)[scored]
        if np.isnan(forecast).any():
            return np.zeros((2, 2), np.int64)
        return scoring.rain_table(observed[scored], forecast)

    def threat(self, rival: str) -> float:
        """Return the threat score at all stations, over the twelve hours."""
        return scoring.rain_score(self.table(rival=rival)).threat

    def pop(self, period: str = "both", appendix_a: bool = False) -> scoring.PopScore:
        observed = self._at_stations("rain.observed", period, appendix_a)
        return scoring.pop_score(observed, self._at_stations("pop_pct", period, appendix_a))

    def reliability(self) -> list[scoring.PopClass]:
        """Return how often it rained for each class of 12-hour PoP, at all stations."""
        observed = self._at_stations("rain.observed", "both", appendix_a=False)
        return scoring.reliability(observed, self._at_stations("pop_pct", "both", appendix_a=False))

    def wind(self, leads: Sequence[int] = PERIOD_ENDS) -> WindScore:
        """Return the errors at some of the bulletin's times, where a wind was sent and analysed."""
        times = np.isin(PERIOD_ENDS, leads)
        wind = Rivals(*np.concatenate([case.wind for case in self.cases], axis=2)[:, times])
        sam = scoring.wind_errors_kt(wind.sam, wind.observed)
        persistence = scoring.wind_errors_kt(wind.persistence, wind.observed)
        scored = np.isfinite(sam)
        return WindScore(int(scored.sum()), scores.rms(sam), scores.rms(persistence[scored]))

    def wind_by_lead(self) -> dict[int, WindScore]:
        return {lead: score for lead in PERIOD_ENDS if (score := self.wind([lead])).winds}

    @cached_property
    def threat_gain(self) -> scores.Gain:
        """The gain in threat score over persistence, at all stations over the twelve hours."""
        sam = np.array([day.table() for day in self.days])
        persistence = np.array([day.table(rival="persistence") for day in self.days])

        def gain_of(rows: Ints) -> float:
            threat = scoring.rain_score(sam[rows].sum(axis=0)).threat
            return threat - scoring.rain_score(persistence[rows].sum(axis=0)).threat

        return scores.bootstrap_gain(gain_of, len(self.cases), _BLOCK_DAYS)
