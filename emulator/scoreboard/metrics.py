"""The scores' arithmetic. Fields are (..., point), and hold only the points that are scored."""

from typing import NamedTuple

import numpy as np

from emulator.core.scores import ratio
from formats.arrays import Bools, Floats, Ints


class Region(NamedTuple):
    """The points that are scored."""

    points: Ints  # in the flattened grid
    weights: Floats  # by area, adding to 1
    pairs: tuple[Ints, Ints]  # of neighbours, as places among the points

    @classmethod
    def of(cls, shared: Bools, lat: Floats) -> "Region":
        places = np.where(shared, np.cumsum(shared).reshape(shared.shape) - 1, -1)
        behind = np.concatenate([places[:-1].ravel(), places[:, :-1].ravel()])
        ahead = np.concatenate([places[1:].ravel(), places[:, 1:].ravel()])
        both = (behind >= 0) & (ahead >= 0)
        weights = np.cos(np.radians(lat[shared]))
        return cls(np.flatnonzero(shared), weights / weights.sum(), (behind[both], ahead[both]))

    def gradients(self, field: Floats) -> Floats:
        return field.take(self.pairs[1], axis=-1) - field.take(self.pairs[0], axis=-1)


class Sums(NamedTuple):
    """What is kept of each start and lead."""

    squared_error: Floats
    anomaly_correlation: Floats
    gradient_error: Floats  # S1 is 100 times the sum of these, over the sum of the next
    larger_gradient: Floats
    crps: Floats


def crps(members: Floats, observed: Floats) -> Floats:
    """Return the ensemble's CRPS: its mean error, less half its members' mean difference."""
    count = len(members)
    ranks = (2 * np.arange(count) + 1 - count) / count**2
    return np.asarray(
        np.abs(members - observed).mean(axis=0) - np.tensordot(ranks, np.sort(members, axis=0), 1)
    )


class Truth:
    """The verifying charts, and what every forecast's scores need of them."""

    def __init__(self, observed: Floats, climate: Floats, region: Region) -> None:
        self.observed, self.climate, self.region = observed, climate, region
        self._anomaly = observed - climate
        self._variance = np.square(self._anomaly) @ region.weights
        self._gradients = region.gradients(observed)
        self._steepness = np.abs(self._gradients)

    def sums(self, members: Floats) -> Sums:
        """Return a forecast's sums. All but the CRPS are those of the ensemble's mean."""
        weights = self.region.weights
        forecast = members[0] if len(members) == 1 else members.mean(axis=0)
        anomaly, gradients = forecast - self.climate, self.region.gradients(forecast)
        squared_error = np.square(forecast - self.observed) @ weights
        spreads = np.square(anomaly) @ weights * self._variance
        return Sums(
            squared_error=squared_error,
            anomaly_correlation=ratio((anomaly * self._anomaly) @ weights, np.sqrt(spreads)),
            gradient_error=np.abs(gradients - self._gradients).sum(axis=-1),
            larger_gradient=np.maximum(np.abs(gradients), self._steepness).sum(axis=-1),
            crps=crps(members, self.observed) @ weights
            if len(members) > 1
            else np.full_like(squared_error, np.nan),
        )
