"""Looking through folders for the data that bear on a date."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from attrs import define, field

from emulator.core.already_read import FileContents
from emulator.core.archive import survey_file
from emulator.core.calendar import midnight
from emulator.core.progress import track
from emulator.runs.day_part import DayData, StationSet
from emulator.tools.day.group_grids import Gridded, choices_of, of_the_season
from formats.arrays import DAY, HOUR, Time
from formats.errors import InputError, counted, gathering, warn
from formats.files import File, stamp
from formats.identify import identify
from formats.modern.gempak_reports import is_of_other_days
from formats.modern.hints import Hints
from formats.modern.layouts import UNDATED, Layout
from formats.modern.station_lists import placed, read_station_list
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


class _UsefulFile(NamedTuple):
    file: File
    folder: Path  # the reports and station lists of one folder are taken together
    kind: str  # as `identify` gives it
    data: Any  # a Gridded, the reports near the date, or a list of stations


@define
class FoundFiles:
    """What the user's own files, or the downloads, hold for a date."""

    date: Time
    is_named: bool
    contents: dict[File, FileContents] = field(factory=dict)  # for the runs to reuse
    _by_version: dict[tuple[Path, object], list[_UsefulFile]] = field(factory=dict)

    def update(self, files: dict[Path, bool]) -> None:
        """List these files, reading those that are new or changed. A bad one is passed over."""
        earlier, self._by_version, faults = self._by_version, {}, []
        for path, outright in track(list(files.items()), "looking"):
            version = path.resolve(), stamp(path)
            if version in earlier:
                self._by_version[version] = earlier[version]
            elif version not in self._by_version:
                useful = self._by_version[version] = []
                try:
                    for file in expand(path):
                        useful += self._read(file, outright, version[1])
                except InputError as error:
                    faults.append(error)
        if faults:
            warn(f"{faults[0]}; {counted(len(faults), 'such file')} passed over")

    def _read(self, file: File, outright: bool, file_stamp: object) -> Iterator[_UsefulFile]:
        """Yield the file if it is of use. Its warnings wait for a run that uses it."""
        identity = identify(file)
        data: Any = None
        with gathering() as warnings:
            if identity.container and (survey := survey_file(file)):
                self.contents[file] = FileContents(survey, file_stamp, warnings)
                data = Gridded.of(file.path, survey)
            elif identity.layout:
                # In a folder, reports that give no month might be of any.
                if outright or identity.layout not in UNDATED:
                    data = self._reports_near_date(file, identity.layout, file_stamp, warnings)
            elif identity.kind == "stations":
                data = read_station_list(file)
            elif outright:
                raise InputError(
                    identity.refusal or "is in no layout that oldcast reads", file=file
                )
        if data is not None:
            folder = _NAMED if outright else file.path.parent.resolve()
            yield _UsefulFile(file, folder, str(identity.kind), data)

    def _reports_near_date(
        self, file: File, layout: Layout, file_stamp: object, warnings: list[str]
    ) -> Any:
        """Return the reports of three days, or a daily record that spans the date, or None."""
        first, last = self.date - 2 * HOUR, self.date + 3 * DAY
        if is_of_other_days(file, (first, last)):
            return None
        hints = Hints(near=self.date + 7 * HOUR, period=(first, last))
        near = reports = layout.read(file, hints)
        if reports.kind != "daily":
            near = reports[(reports.time >= first) & (reports.time <= last)]
        if not len(near) or near.time.min() >= last or near.time.max() < first:
            return None
        self.contents[file] = FileContents(reports, file_stamp, warnings, hints)
        return near

    def _of_kind(self, *kinds: str) -> list[_UsefulFile]:
        files = (useful for in_path in self._by_version.values() for useful in in_path)
        return [useful for useful in files if useful.kind in kinds]

    def gridded(self) -> list[Gridded]:
        return [useful.data for useful in self._of_kind("grid")]

    def reports(self) -> dict[tuple[str, Path], dict[File, Any]]:
        """Return each file's reports, by their kind and folder."""
        grouped: dict[tuple[str, Path], dict[File, Any]] = {}
        for file, folder, kind, reports in self._of_kind("sounding", "surface", "daily"):
            grouped.setdefault((kind, folder), {})[file] = reports
        return grouped

    def station_lists(self, folder: Path) -> dict[Path, Any]:
        lists = self._of_kind("stations")
        return {useful.file.path: useful.data for useful in lists if useful.folder == folder}


def _station_sets(own: FoundFiles, downloaded: FoundFiles) -> dict[str, list[StationSet]]:
    by_kind: dict[str, list[StationSet]] = {}
    for inventory in (own, downloaded):
        for (kind, folder), files in inventory.reports().items():
            lists = downloaded.station_lists(folder) | own.station_lists(folder)
            lists |= own.station_lists(_NAMED)
            places = {name: place for listed in lists.values() for name, place in listed.items()}
            parts = list(files.values())
            reports = placed(type(parts[0]).joined(parts), places)
            if (midnight(reports.time) <= own.date).any() and (reports.time >= own.date).any():
                paths = [*dict.fromkeys(file.path for file in files), *lists]
                by_kind.setdefault(kind, []).append(StationSet(paths, reports, inventory.is_named))
    return by_kind


def day_data(own: FoundFiles, downloaded: FoundFiles) -> DayData:
    """Return the choices of data for the date, with the user's own before any download."""
    files = own.gridded(), of_the_season(downloaded.gridded(), own.date)
    normals = choices_of("normals", *files, own.date)
    return DayData(
        own.date,
        analyses=choices_of("analyses", *files, own.date),
        forecasts=choices_of("forecasts", *files, own.date),
        normals=[grids for grids in normals if not grids.archive.simulated],
        stations=_station_sets(own, downloaded),
    )
