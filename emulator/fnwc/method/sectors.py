"""Correlations over the hemisphere and its four sectors (§5.2.1), and dates chosen by them."""

from collections.abc import Sequence

import numpy as np

from emulator.fnwc.constants import Constants
from emulator.fnwc.method.grid import SECTORS, sector_masks
from emulator.fnwc.method.selection import correlation
from formats.arrays import Bools, Floats, Ints
from formats.errors import InputError, option

_WEST_COAST_LON = -130, -114


def area_correlations(charts: Floats, base: Floats, points: Bools, fewest: int) -> Floats:
    """Return r as (parameter, chart, area), or NaN for a sector with too few points.

    `charts` is (parameter, chart, point) and `base` is (parameter, point).
    """
    r = np.full((*charts.shape[:2], 1 + len(SECTORS)), np.nan)
    for area, mask in enumerate(sector_masks(points)):
        if mask.sum() >= fewest:
            r[..., area] = correlation(base[:, None, mask], charts[..., mask])
    return r


def by_area(charts: Floats, base: Floats, points: Bools, fewest: int) -> Floats:
    """Return the mean of the parameters' r, as (chart, area)."""
    return np.asarray(area_correlations(charts, base, points, fewest).mean(axis=0).round(9))


def by_parameter(match: Floats, base: Floats, points: Bools, constants: Constants) -> Floats:
    """Return Table 1's initial match as (parameter, area). Both charts are (parameter, point)."""
    return area_correlations(match[:, None], base, points, constants.sector_points)[:, 0].round(9)


def usual_sectors(lon: float) -> tuple[int, ...]:
    """Return I and II on the American west coast (§5.2.2), and elsewhere the place's own."""
    if _WEST_COAST_LON[0] <= lon <= _WEST_COAST_LON[1]:
        return 1, 2
    return tuple(
        number for number, (west, width) in enumerate(SECTORS, 1) if (lon - west) % 360 < width
    )


def regional_choice(areas: Floats, passed: Bools, sectors: Sequence[int], count: int) -> Ints:
    """Return the survivors that match best in the sectors, or else the whole area (§5.2.2)."""
    for sector in sectors:
        if np.isnan(areas[:, sector]).all():
            advice = f"choose others with {option('sectors')}"
            raise InputError(f"the archive does not reach sector {sector}", advice=advice)
    strength = areas[:, list(sectors) or [0]].mean(axis=1)
    order = np.argsort(-strength, kind="stable")
    return order[passed[order]][:count]
