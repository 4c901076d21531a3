"""The scores of pressure (Table 1) and of precipitation (Tables 2 to 8)."""

import numpy as np
from attrs import frozen

from emulator.core import scores
from formats.arrays import Floats, Ints


def verified_points(fields: Floats) -> Floats:
    """Return every third point, which is about NMC's own grid."""
    return fields[..., ::3, ::3]


def pressure_errors(forecast_hpa: Floats, observed_hpa: Floats) -> tuple[float, float, float]:
    """Return Table 1's S1, RMSE and MAE, over any number of charts."""
    errors = forecast_hpa - observed_hpa
    return scores.s1(forecast_hpa, observed_hpa), scores.rms(errors), scores.mean(np.abs(errors))


def rain_in_hours(deficits_m: Floats) -> Floats:
    """Return 1 where any hour along the first axis has a negative deficit, and otherwise 0."""
    return np.asarray((deficits_m.round(6) < 0).any(axis=0), float)


def rain_in_either(first: Floats, second: Floats) -> Floats:
    """Return 1 if either half had rain, 0 if both are known to be dry, and otherwise NaN."""
    return np.where((first == 1) | (second == 1), 1.0, np.maximum(first, second))


def rain_table(observed: Floats, forecast: Floats) -> Ints:
    """Return Table 2, over the stations at which both are known."""
    known = np.isfinite(observed) & np.isfinite(forecast)
    return scores.contingency(observed[known] == 0, forecast[known] == 0, 2)


@frozen
class RainScore:
    """These are Table 3's columns: A, B and the two parts of C."""

    threat: float
    heidke: float
    post_agreement: float
    prefigurance: float

    @property
    def c(self) -> float:
        return (self.post_agreement + self.prefigurance) / 2

    @property
    def row(self) -> tuple[float, ...]:
        """These are the five scores in the order that the paper prints them."""
        return self.threat, self.heidke, self.c, self.post_agreement, self.prefigurance


def rain_score(table: Ints) -> RainScore:
    """Return the scores of a Table 2: observed down and forecast across, precipitation first."""
    (hits, misses), (false_alarms, _) = table
    return RainScore(
        threat=float(scores.ratio(hits, hits + misses + false_alarms)),
        heidke=scores.heidke(table),
        post_agreement=float(scores.ratio(hits, hits + false_alarms)),
        prefigurance=float(scores.ratio(hits, hits + misses)),
    )
