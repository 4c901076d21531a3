"""The scores' arithmetic. Fields are (..., point), and hold only the points that are scored."""

from typing import NamedTuple

import numpy as np

from emulator.core.scores import ratio
from formats.arrays import Bools, Floats, Ints
from formats.modern.gridded.quantities import Quantity

Points = tuple[Floats, Floats]  # latitudes and longitudes


class Region(NamedTuple):
    """The points that are scored."""

    points: Points
    weights: Floats  # by area, adding to 1
    pairs: tuple[Ints, Ints]  # of neighbours, as places among the points

    @classmethod
    def of(cls, shared: Bools, lat: Floats, lon: Floats) -> "Region":
        places = np.where(shared, np.cumsum(shared).reshape(shared.shape) - 1, -1)
        behind = np.concatenate([places[:-1].ravel(), places[:, :-1].ravel()])
        ahead = np.concatenate([places[1:].ravel(), places[:, 1:].ravel()])
        both = (behind >= 0) & (ahead >= 0)
        weights = np.cos(np.radians(lat[shared]))
        points = lat[shared], lon[shared]
        return cls(points, weights / weights.sum(), (behind[both], ahead[both]))

    def gradients(self, field: Floats) -> Floats:
        rises = field.take(self.pairs[1], axis=-1)
        rises -= field.take(self.pairs[0], axis=-1)
        return rises


class Sums(NamedTuple):
    """What is kept of each start and lead."""

    squared_error: Floats
    anomaly_correlation: Floats
    gradient_error: Floats  # S1 is 100 times the sum of these, over the sum of the next
    larger_gradient: Floats
    crps: Floats
    fair_crps: Floats
    members: Floats  # that have a chart
    blown_up: Floats  # 1 if any of them has an impossible value, and otherwise 0


NO_CHART = np.array([np.nan] * 6 + [0, 0])  # the sums at a lead that a forecast lacks


def crps(members: Floats, observed: Floats, count: Ints) -> tuple[Floats, Floats]:
    """Return the CRPS and the fair CRPS of `count` members, of which any others are NaN.

    Each is the members' mean error, less half their mean difference. The fair one leaves out of
    that mean each member's difference from itself.
    """
    error = ratio(np.nansum(np.abs(members - observed), axis=0), count)
    rank = np.arange(len(members)).reshape(-1, *[1] * count.ndim)
    differences = np.nansum((2 * rank + 1 - count) * np.sort(members, axis=0), axis=0)
    return (
        error - ratio(differences, count**2),
        error - differences / np.maximum(count * (count - 1), 1),
    )


class Truth:
    """The verifying charts, and what every forecast's scores need of them."""

    def __init__(self, observed: Floats, climate: Floats, region: Region, bounds: Quantity) -> None:
        self._bounds = bounds
        self.observed, self.climate, self.region = observed, climate, region
        self._anomaly = observed - climate
        self._variance = np.square(self._anomaly) @ region.weights
        self._gradients = region.gradients(observed)
        self._steepness = np.abs(self._gradients)

    def sums(self, members: Floats) -> Sums:
        """Return a forecast's sums. All but the CRPS are those of the ensemble's mean."""
        weights = self.region.weights
        present = ~np.isnan(members).all(axis=-1, keepdims=True)
        count, forecast = present.sum(axis=0), members[0]
        plain = fair = np.full(len(forecast), np.nan)
        if len(members) > 1:
            forecast = ratio(np.where(present, members, 0).sum(axis=0), count)
            plain, fair = (score @ weights for score in crps(members, self.observed, count))
        blown_up = self._bounds.excludes(members).any(axis=(0, -1))
        # The fair CRPS forgives one wild member, and a correlation is blind to size.
        fair = np.where(blown_up, plain, fair)
        anomaly, gradients = forecast - self.climate, self.region.gradients(forecast)
        squared_error = np.square(forecast - self.observed) @ weights
        spreads = np.square(anomaly) @ weights * self._variance
        correlation = ratio((anomaly * self._anomaly) @ weights, np.sqrt(spreads))
        # S1's arrays are the largest, so they are worked on in place.
        errors = gradients - self._gradients
        larger = np.maximum(np.abs(gradients, out=gradients), self._steepness, out=gradients)
        return Sums(
            squared_error=squared_error,
            anomaly_correlation=np.where(blown_up & np.isfinite(correlation), -1, correlation),
            gradient_error=np.abs(errors, out=errors).sum(axis=-1),
            larger_gradient=larger.sum(axis=-1),
            crps=plain,
            fair_crps=fair,
            members=count[..., 0],
            blown_up=np.asarray(blown_up, float),
        )
