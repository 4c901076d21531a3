"""`method.maps.forecast_map` for many bases at once. A property test holds the two equal.

Single-precision products make a short list for each target and base. Equation 1 itself, in double
precision, then ranks that list.
"""

import numpy as np
from numpy.typing import NDArray

from emulator.dool.method.forecast import weighted_mean
from emulator.dool.method.search import best_analogues
from formats.arrays import Bools, Floats, Ints

_SPARE = 3  # analogues beyond those wanted, since the products rank only to a rounding
_GROUP = 32  # candidates; the best few must lie in the few groups that have the best minima
_PRODUCTS_AT_ONCE = 400_000  # few enough to stay in the processor's cache
_BARRED = np.float32(1e12)


class ManyMaps:
    """Candidates, with the charts that followed them, each (candidate, point).

    `circles` is (point, points of its circle), with -1 for those that the charts lack. `allowed`
    is (base, candidate).
    """

    def __init__(
        self, then_m: Floats, next_m: Floats, circles: Ints, allowed: Bools, count: int
    ) -> None:
        self._then_m, self._next_m, self._circles = then_m, next_m, circles
        self._allowed, self._count = allowed, count
        # The products lose digits unless the heights are small.
        self._typical_m = np.nan_to_num(np.fmax.reduce(then_m) + np.fmin.reduce(then_m)) / 2
        padding = -len(then_m) % _GROUP + _GROUP * max(0, count + _SPARE - len(then_m) // _GROUP)
        # The last row, which -1 picks, is all zero.
        small = np.pad((then_m - self._typical_m).T.astype(np.float32), ((0, 1), (0, padding)))
        squares = sum(np.square(small)[points] for points in circles.T)
        squares = squares + np.pad(0 * next_m.T.astype(np.float32), ((0, 0), (0, padding)))
        self._terms = np.vstack([np.nan_to_num(squares, nan=float(_BARRED)), np.nan_to_num(small)])
        self._rows = np.column_stack(
            [np.where(circles < 0, -1, circles + len(circles)), np.arange(len(circles))]
        )
        self._barred = np.where(np.pad(allowed, ((0, 0), (0, padding))), np.float32(0), _BARRED)

    def forecasts(self, bases_m: Floats) -> Floats:
        """(base, point), from the same."""
        small = np.pad(np.nan_to_num(bases_m - self._typical_m), ((0, 0), (0, 1)))
        factors = np.pad(-2 * small[:, self._circles], ((0, 0), (0, 0), (0, 1)), constant_values=1)
        factors = factors.transpose(1, 0, 2).astype(np.float32)
        at_once = max(1, _PRODUCTS_AT_ONCE // self._barred.size)
        parts = [slice(first, first + at_once) for first in range(0, len(self._circles), at_once)]
        listed = np.concatenate(
            [self._short_lists(factors[part], self._rows[part]) for part in parts]
        )
        return np.stack(
            [self._exactly(base, chart, listed[:, base]) for base, chart in enumerate(bases_m)]
        )

    def _short_lists(self, factors: NDArray[np.float32], rows: Ints) -> Ints:
        """(target, base, place). Q² is b² + c² - 2bc, and b² is the same for every candidate."""
        length = self._count + _SPARE
        products = factors @ self._terms[rows]
        products += self._barred
        groups = products.shape[-1] // _GROUP
        minima = products.reshape(-1, _GROUP, groups).min(axis=1)
        best_groups = minima.argpartition(length - 1)[:, :length]
        within = (best_groups[:, :, None] + groups * np.arange(_GROUP)).reshape(len(minima), -1)
        values = products.take(within + products.shape[-1] * np.arange(len(minima))[:, None])
        best = np.take_along_axis(within, values.argpartition(length - 1)[:, :length], axis=1)
        return best.reshape(*products.shape[:2], length)

    def _exactly(self, base: int, base_m: Floats, listed: Ints) -> Floats:
        listed, inside = np.sort(listed), self._circles >= 0
        is_padding = listed >= len(self._then_m)
        listed = np.where(is_padding, 0, listed)
        places = listed[:, :, None] * len(base_m) + self._circles[:, None, :] % len(base_m)
        differences = np.where(
            inside[:, None], self._then_m.take(places) - base_m[self._circles][:, None], 0
        )
        q_m = np.sqrt(
            np.einsum("tlp,tlp->tl", differences, differences) / inside.sum(axis=1)[:, None]
        )
        sequels_m = self._next_m[listed, np.arange(len(base_m))[:, None]]
        q_m[is_padding | ~self._allowed[base, listed] | np.isnan(sequels_m)] = np.nan
        best = best_analogues(q_m, self._count)
        return weighted_mean(
            np.take_along_axis(sequels_m, best, 1), np.take_along_axis(q_m, best, 1), self._count
        )
