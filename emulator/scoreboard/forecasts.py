"""The forecasts that are to be scored, and the climatology that they are scored against."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from attrs import frozen

from emulator.core.archive import Archive, open_archive
from emulator.core.calendar import by_year, midnight, months_of, years_of
from emulator.core.regrid import interpolator
from emulator.core.scores import ratio
from formats.arrays import HOUR, Floats, Ints, Times
from formats.errors import InputError
from formats.memory import InMemory
from formats.modern.gridded.source import GridSource, Source
from formats.modern.gridded.weatherbench import Axes


@frozen(eq=False)
class _Part:
    """One file's charts, each known by its start and its lead."""

    members: Sequence[Source]
    keys: Ints  # in order
    indexes: Ints


def _keys(starts: Times, lead_hours: Ints) -> Ints:
    return np.asarray(starts.astype(np.int64) * 2**20 + lead_hours)


class Forecast:
    """One forecast system. Its starts may be spread over a folder of files."""

    def __init__(self, name: str, given: Any) -> None:
        self.name, self.archive = name, open_archive(given)
        self.archive.times("z500")
        self._parts, starts, leads = [], [], []
        for source in self.archive.sources:
            contents = source.contents
            if contents.quantity == "z500" and contents.leads is not None:
                starts.append(contents.times - contents.leads)
                leads.append(contents.leads // HOUR)
                on_the_hour = np.flatnonzero(contents.leads % HOUR == 0 * HOUR)
                keys, firsts = np.unique(
                    _keys(starts[-1], leads[-1])[on_the_hour], return_index=True
                )
                members = source.members() if isinstance(source, GridSource) else [source]
                self._parts.append(_Part(members, keys, on_the_hour[firsts]))
        if not any(hours.any() for hours in leads):
            raise InputError(
                f"{self.archive.name}: holds analyses, and no forecasts with a start and a lead"
            )
        self.starts: Times = np.unique(np.concatenate(starts))
        self.lead_hours: Ints = np.unique(np.concatenate(leads))
        self.members = min(len(part.members) for part in self._parts)
        self.grid = self._parts[0].members[0].contents

    def is_on(self, axes: Axes) -> bool:
        own = np.sort(self.grid.lat), np.sort(self.grid.lon % 360)
        theirs = np.sort(axes.lat), np.sort(axes.lon % 360)
        return all(
            a.shape == b.shape and np.allclose(a, b) for a, b in zip(own, theirs, strict=True)
        )

    def read(self, starts: Times, lead_hours: Ints, axes: Axes) -> Floats:
        """Return the heights as (member, start, lead, point), with NaN where it has none."""
        wanted, (lat, lon) = _keys(starts[:, None], lead_hours).ravel(), map(np.ravel, axes.points)
        values = np.full((self.members, len(wanted), lat.size), np.nan)
        for part in self._parts:
            at = np.searchsorted(part.keys, wanted).clip(0, len(part.keys) - 1)
            places = np.flatnonzero(part.keys[at] == wanted)
            if not places.size:
                continue
            places = places[np.argsort(part.indexes[at[places]])]
            grid = part.members[0].contents
            to_points = interpolator(grid.lat, grid.lon, lat, lon)
            for number, member in enumerate(part.members[: self.members]):
                values[number, places] = to_points(
                    member.read(part.indexes[at[places]], to_points.rows, to_points.columns)
                )
        return values.reshape(self.members, len(starts), len(lead_hours), -1)


def name_of(given: Any, place: int) -> str:
    return f"forecast-{place}" if isinstance(given, InMemory) else Path(given).absolute().stem


class Climatology:
    """Monthly means of the archive, at the valid hours, over the years before a start's own."""

    def __init__(self, archive: Archive, valid: Times, last_year: int, axes: Axes) -> None:
        times = archive.times("z500")
        wanted = np.isin(times - midnight(times), np.unique(valid - midnight(valid)))
        wanted &= np.isin(months_of(times), np.unique(months_of(valid)))
        wanted &= years_of(times) < last_year
        sums, counts = np.zeros((2, 12, axes.points[0].size))
        self._years, self._means = [], [ratio(sums, counts)]
        for year in by_year(times[wanted]) if wanted.any() else ():
            charts = archive.read("z500", year, *axes.points).reshape(len(year), -1)
            months = months_of(year)
            in_month, present = 1.0 * (months == np.arange(1, 13)[:, None]), np.isfinite(charts)
            sums += in_month @ (charts if present.all() else np.where(present, charts, 0))
            counts += in_month.sum(axis=1, keepdims=True) if present.all() else in_month @ present
            self._years.append(int(years_of(year)[0]))
            self._means.append(ratio(sums, counts))

    def of(self, year: int) -> Floats:
        """Return the means as (month, point), over the years before this one."""
        return np.asarray(self._means[int(np.searchsorted(self._years, year))])
