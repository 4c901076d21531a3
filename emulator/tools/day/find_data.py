"""Looking through folders for the data that bear on a date."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from attrs import define, field

from emulator.core.archive import survey_file
from emulator.core.calendar import midnight
from emulator.core.progress import track
from emulator.runs.day_part import DayData, StationSet
from emulator.tools.day.group_grids import Gridded, choices_of, of_the_season
from formats.arrays import DAY, HOUR, Time
from formats.errors import InputError, counted, gathering, warn
from formats.files import File
from formats.modern import foreign
from formats.modern.gempak_reports import is_of_other_days
from formats.modern.hints import Hints
from formats.modern.layouts import UNDATED, layout_of
from formats.modern.station_lists import Place, is_station_list, placed, read_station_list
from formats.modern.text import Start
from formats.paths import PathLike, expand, found

_NAMED = Path()  # stands for the folder of the files that were named one by one


def named_files(paths: Sequence[PathLike], downloads: Path) -> dict[Path, bool]:
    """Return the user's own files, and whether each was named outright; if so, it comes first."""
    files: dict[Path, bool] = {}
    for given in paths:
        has_downloads = downloads.resolve().is_relative_to(Path(given).expanduser().resolve())
        for path, outright in sorted(found(given).items()):
            if not (has_downloads and path.resolve().is_relative_to(downloads.resolve())):
                files[path] = outright or files.get(path, False)
    return dict(sorted(files.items(), key=lambda file: not file[1]))


def downloaded_files(downloads: Path) -> dict[Path, bool]:
    # A folder whose first download was interrupted holds only hidden files.
    has_any = any(path.is_file() for path in downloads.rglob("[!.]*"))
    entries = sorted(downloads.glob("[!.]*")) if has_any else []
    return {
        path: False
        for entry in entries
        if entry.is_file() or any(entry.glob("[!.]*"))
        for path in sorted(found(entry))
    }


@define
class Found:
    """The user's own data, or the downloads. Reports are grouped by their folder."""

    date: Time
    is_named: bool
    seen: set[Path] = field(factory=set)
    gridded: list[Gridded] = field(factory=list)
    reports: dict[tuple[str, Path], dict[File, Any]] = field(factory=dict)
    lists: dict[Path, dict[Path, Any]] = field(factory=dict)

    def look_in(self, files: dict[Path, bool]) -> None:
        """Add what the files hold, passing over any that cannot be read."""
        faults = []
        for path, outright in track(list(files.items()), "looking"):
            if path.resolve() in self.seen:
                continue
            self.seen.add(path.resolve())
            try:
                with gathering():  # the run that uses a file gives its warnings
                    for file in expand(path):
                        self._add(file, outright)
            except InputError as error:
                faults.append(error)
        if faults:
            warn(f"{faults[0]}; {counted(len(faults), 'such file')} passed over")

    def _add(self, file: File, outright: bool) -> None:
        folder, start = _NAMED if outright else file.path.parent.resolve(), Start.of(file)
        if (survey := survey_file(File(file.path, file.member, False))) is not None:
            self.gridded += filter(None, [Gridded.of(file.path, survey)])
        elif layout := layout_of(start):
            period = self.date - 2 * HOUR, self.date + 3 * DAY
            is_dated = outright or layout not in UNDATED  # in a folder, those might be of any month
            if is_dated and not is_of_other_days(file, period):
                read = layout.read(file, Hints(near=self.date + 7 * HOUR, period=period))
                self._add_reports(file, folder, read, period)
        elif is_station_list(start):
            self.lists.setdefault(folder, {})[file.path] = read_station_list(file)
        elif outright:
            raise InputError(
                f"{file}: {foreign.refusal(start) or 'is in no layout that oldcast reads'}"
            )

    def _add_reports(self, file: File, folder: Path, read: Any, period: tuple[Time, Time]) -> None:
        if read.kind != "daily":
            read = read[(read.time >= period[0]) & (read.time <= period[1])]
        if len(read) and read.time.min() < self.date + 3 * DAY and read.time.max() >= period[0]:
            self.reports.setdefault((read.kind, folder), {})[file] = read


def day_data(own: Found, downloaded: Found) -> DayData:
    """Return the choices of data for the date, with the user's own before any download."""
    date = own.date
    stations: dict[str, list[StationSet]] = {}
    for side in (own, downloaded):
        for (kind, folder), files in side.reports.items():
            lists = downloaded.lists.get(folder, {}) | own.lists.get(folder, {})
            lists |= own.lists.get(_NAMED, {})
            places: dict[str, Place] = {
                name: place for listed in lists.values() for name, place in listed.items()
            }
            parts = list(files.values())
            reports = placed(type(parts[0]).joined(parts), places)
            if (midnight(reports.time) <= date).any() and (reports.time >= date).any():
                paths = [*dict.fromkeys(file.path for file in files), *lists]
                stations.setdefault(kind, []).append(StationSet(paths, reports, side.is_named))
    of_use = of_the_season(downloaded.gridded, date)
    analyses, forecasts, normals = (
        choices_of(role, own.gridded, of_use, date) for role in ("analyses", "forecasts", "normals")
    )
    normals = [grids for grids in normals if not grids.archive.simulated]
    return DayData(date, analyses, forecasts, normals, stations)
