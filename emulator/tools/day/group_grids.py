"""Which gridded files are taken together, and in what order they are tried."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, Self

import numpy as np
from attrs import frozen

from emulator.core.archive import Archive, describe
from emulator.core.calendar import anniversaries, are_monthly, midnight, window, years_of
from emulator.runs.day_part import Grids
from emulator.tools.download.samples import all_samples
from emulator.tools.download.services import SEASON_DAYS
from formats.arrays import Time, Times
from formats.modern.gridded.survey import Survey


@frozen(eq=False)
class Gridded:
    """One file of charts."""

    path: Path
    survey: Survey
    role: str  # analyses, forecasts or normals
    simulated: bool
    grid: tuple[bytes, bytes]
    times: dict[str, Times]  # by quantity

    @classmethod
    def of(cls, path: Path, survey: Survey) -> Self | None:
        dated = [
            source.contents for source in survey.sources if source.contents.quantity != "terrain"
        ]
        if not dated:
            return None
        role = "analyses"
        if any(contents.has_leads for contents in dated):
            role = "forecasts"
        elif are_monthly(dated[0].times):
            role = "normals"
        times: dict[str, Times] = {}
        for contents in dated:
            quantity = "slp" if contents.quantity == "z1000" else contents.quantity
            times[quantity] = np.union1d(times.get(quantity, contents.times), contents.times)
        grid = dated[0].lat.tobytes(), dated[0].lon.tobytes()
        return cls(path, survey, role, dated[0].simulated, grid, times)


def of_the_season(files: Sequence[Gridded], date: Time) -> list[Gridded]:
    """Return the files that a run of this date could use, and not those of other dates."""

    def is_of_use(file: Gridded) -> bool:
        times = np.concatenate(list(file.times.values()))
        if file.role == "forecasts":
            return bool((midnight(times) == date).any())
        first, last = years_of(np.array([times.min(), date]))
        days = window(anniversaries(date, np.arange(first - 1, last + 1))[:, None], *SEASON_DAYS)
        return file.role == "normals" or bool(np.isin(midnight(times), days).any())

    return list(filter(is_of_use, files))


def choices_of(
    role: str, own: Sequence[Gridded], downloaded: Sequence[Gridded], date: Time
) -> list[Grids]:
    """Return the user's files, then those filled out with downloads, then the downloads alone."""
    own = [file for file in own if file.role == role]
    downloaded = [file for file in downloaded if file.role == role]
    mine, others = _by_grid(own), _by_grid(downloaded)
    if role == "analyses":
        real, samples = [file for file in own if not file.simulated], all_samples()
        mine.append(real)
        # The reanalysis is joined to the GFS after its end; a sample is whole in itself.
        joined = [
            file for file in downloaded if not (file.simulated or file.path.parent.name in samples)
        ]
        others = sorted([*others, joined], key=lambda files: -_days_before(files, date))
        if of_the_season(real, date):  # omit any download that could displace a chart of the user's
            others.insert(0, real + _without_overlaps(joined, real))
    groups = dict.fromkeys(frozenset(files) for files in mine + others if files)
    archives = (_as_one_archive(files, files.issubset(own)) for files in groups)
    return [grids for grids in archives if grids.archive.has("z500")]


def _without_overlaps(files: Sequence[Gridded], others: Sequence[Gridded]) -> list[Gridded]:
    def charts(file: Gridded) -> set[tuple[str, Any]]:
        return {(name, time) for name, times in file.times.items() for time in times.tolist()}

    taken = set().union(*map(charts, others)) if files else set()
    return [file for file in files if taken.isdisjoint(charts(file))]


def _by_grid(files: Sequence[Gridded]) -> list[list[Gridded]]:
    groups: dict[Any, list[Gridded]] = {}
    for file in files:
        groups.setdefault((file.simulated, file.grid), []).append(file)
    return list(groups.values())


def _days_before(files: Sequence[Gridded], date: Time) -> int:
    """Return how many days of 500 mb charts there are, up to a date that they hold."""
    times = [file.times["z500"] for file in files if "z500" in file.times]
    days = np.unique(midnight(np.concatenate([np.empty(0, "M8[m]"), *times])))
    return int((days <= date).sum()) if date in days else 0


def _as_one_archive(files: frozenset[Gridded], is_named: bool) -> Grids:
    whole = Survey()
    for file in sorted(files, key=lambda file: file.path):
        whole.add(file.survey)
    members = list(dict.fromkeys(source.contents.file for source in whole.sources))
    return Grids(sorted({file.path for file in files}), Archive(whole, describe(members)), is_named)
