"""The scores of pressure (Table 1) and of precipitation (Tables 2 to 8).

The paper does not score the probabilities and the winds of Figure 3, so those scores are ours.
"""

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
    """Table 3's columns: A, B and the two parts of C."""

    threat: float
    heidke: float
    post_agreement: float
    prefigurance: float

    @property
    def c(self) -> float:
        return (self.post_agreement + self.prefigurance) / 2

    @property
    def row(self) -> tuple[float, ...]:
        """The five scores in the order that the paper prints them."""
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


def outcome(observed: float, forecast: float) -> str:
    """Return the cell of Table 2 in which one station counts."""
    cells = {(1, 1): "hit", (1, 0): "miss", (0, 1): "false alarm", (0, 0): "dry"}
    if np.isnan(observed) or np.isnan(forecast):
        return "not known"
    return cells[int(observed), int(forecast)]


@frozen
class PopScore:
    brier: float
    climatology_brier: float  # of forecasting the observed frequency everywhere


def pop_score(observed: Floats, pop_pct: Floats) -> PopScore:
    """Return Brier's score, the mean squared error of the probability, where both are known."""
    known = np.isfinite(observed) & np.isfinite(pop_pct)
    rained, probability = observed[known], pop_pct[known] / 100
    frequency = scores.mean(rained)
    return PopScore(scores.mean((probability - rained) ** 2), frequency * (1 - frequency))


@frozen
class PopClass:
    from_pct: int
    to_pct: int
    forecasts: int
    mean_pct: float
    observed_pct: float


def reliability(observed: Floats, pop_pct: Floats) -> list[PopClass]:
    """Return how often it rained when the PoP was 0 to 9 per cent, 10 to 19, and so on."""
    classes = []
    for lowest in range(0, 100, 10):
        within = np.isfinite(observed) & (pop_pct >= lowest) & (pop_pct < lowest + 10)
        if count := int(within.sum()):
            mean_pct, frequency = scores.mean(pop_pct[within]), scores.mean(observed[within])
            classes.append(PopClass(lowest, lowest + 9, count, mean_pct, 100 * frequency))
    return classes


def wind_errors_kt(forecast: Floats, observed: Floats) -> Floats:
    """Return the length of each vector error. The last axis is degrees, then knots."""
    angle = np.radians(forecast[..., 0] - observed[..., 0])
    along = forecast[..., 1] * np.cos(angle) - observed[..., 1]
    across = forecast[..., 1] * np.sin(angle)
    return np.asarray(np.hypot(along, across))
