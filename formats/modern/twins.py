"""Finding the stations that go by several names, so that each is counted once."""

from collections.abc import Collection, Iterator

import numpy as np
from attrs import evolve

from formats.arrays import Floats, Ints, Texts
from formats.longitude import wrap_longitude
from formats.modern.records import AnyReports, Reports
from formats.modern.stations import identity

_SAME_SITE = 0.02  # degrees of arc: positions are rounded, but a city's airports are further apart
_SAME_DISTRICT = 0.5  # a station keeps its identifier through a short move
_MOST_AT_A_SITE = 8  # more names than this share a stopgap for a position
_SHARE_AGREEING = 0.9  # two archives of one station differ in a few corrections


def under_one_name(
    reports: AnyReports, names: Texts, of_row: Ints, preferred: Collection[str]
) -> AnyReports:
    """Return the reports with one name for each station: a preferred one, or else the shortest.

    Two names are one station's if they spell one identifier and are not far apart, or if they
    give the same reports from the same site.
    """
    lat, lon = np.full((2, len(names)), np.nan)
    rows = np.flatnonzero(np.isfinite(reports.lat))
    lat[of_row[rows]], lon[of_row[rows]] = reports.lat[rows], reports.lon[rows]
    phi, lam = np.radians([lat, lon])
    places = np.degrees([np.cos(phi) * np.cos(lam), np.cos(phi) * np.sin(lam), np.sin(phi)]).T
    sites = places.copy()
    moved = np.abs(reports.lat - lat[of_row]) + np.abs(wrap_longitude(reports.lon - lon[of_row]))
    sites[of_row[moved > _SAME_DISTRICT]] = np.nan  # a ship has no site
    groups = {name: {name} for name in range(len(names))}
    for a, b in (*_spelled_alike(names), *_reporting_alike(reports, of_row, sites)):
        both = groups[a] | groups[b]
        own = places[list(both)]
        if not (np.linalg.norm(own[:, None] - own, axis=2) > _SAME_DISTRICT).any():
            groups |= dict.fromkeys(both, both)
    kept = np.array(
        [
            min(group, key=lambda at: (names[at] not in preferred, len(names[at]), names[at]))
            for group in groups.values()
        ]
    )
    if not (renamed := np.flatnonzero(kept != np.arange(len(names)))).size:
        return reports
    for name in renamed[np.isnan(lat[kept[renamed]])]:
        lat[kept[name]], lon[kept[name]] = lat[name], lon[name]
    of_row = kept[of_row]
    unplaced = np.isnan(reports.lat) & np.isin(of_row, kept[renamed])
    merged = evolve(
        reports,
        station=names[of_row],
        lat=np.where(unplaced, lat[of_row], reports.lat),
        lon=np.where(unplaced, lon[of_row], reports.lon),
        renamed={str(names[name]): str(names[kept[name]]) for name in renamed},
    )
    return merged[np.lexsort((merged.station, merged.time))]


def _spelled_alike(names: Texts) -> Iterator[tuple[int, int]]:
    seen: dict[str, list[int]] = {}
    for b, name in enumerate(names.tolist()):
        alike = seen.setdefault(identity(name), [])
        # KYKM and CYKM are in two countries.
        yield from ((a, b) for a in alike if not len(names[a]) == len(name) == 4)
        alike.append(b)


def _reporting_alike(reports: Reports, of_row: Ints, sites: Floats) -> Iterator[tuple[int, int]]:
    by_x = np.argsort(sites[:, 0])[: np.isfinite(sites[:, 0]).sum()]
    x = sites[by_x, 0]
    starts, ends = np.searchsorted(x, [x - _SAME_SITE, x + _SAME_SITE])
    for at in np.flatnonzero(ends - starts > 1):
        a, near = by_x[at], by_x[starts[at] : ends[at]]
        near = near[np.linalg.norm(sites[near] - sites[a], axis=1) < _SAME_SITE]
        for b in near[near > a] if len(near) <= _MOST_AT_A_SITE else ():
            if _agree(reports, np.flatnonzero(of_row == a), np.flatnonzero(of_row == b)):
                yield int(a), int(b)


def _agree(reports: Reports, a: Ints, b: Ints) -> bool:
    """Return whether two sets of rows have hours in common, and the same values at them."""
    hours_a, hours_b = ((reports.time[rows].astype(np.int64) + 30) // 60 for rows in (a, b))
    _, in_a, in_b = np.intersect1d(hours_a, hours_b, return_indices=True)
    agreeing = compared = 0
    for name, rounding in reports.rounding.items():
        apart = np.abs(getattr(reports, name)[a[in_a]] - getattr(reports, name)[b[in_b]])
        agreeing += int((apart <= rounding).sum())
        compared += int(np.isfinite(apart).sum())
    return agreeing > _SHARE_AGREEING * compared
