"""Looking through folders for the data that bear on a date."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from attrs import define, field

from emulator.core.archive import Archive, describe, survey_file
from emulator.core.calendar import are_monthly, midnight
from emulator.core.progress import track
from emulator.kit.day import DayData, Grids, StationSet
from formats.arrays import DAY, HOUR, Time
from formats.errors import InputError, counted, gathering, warn
from formats.files import File
from formats.modern import foreign
from formats.modern.gridded.survey import Survey
from formats.modern.hints import Hints
from formats.modern.layouts import UNDATED, layout_of
from formats.modern.station_lists import Place, is_station_list, placed, read_station_list
from formats.modern.text import Start
from formats.paths import PathLike, expand, found

_NAMED = Path()  # stands for the folder of the files that were named one by one


def find_data(date: Time, paths: Sequence[PathLike], downloads: Path) -> DayData:
    """Return the date's data in the paths and the downloads, passing over unreadable files."""
    listed = found(paths)
    if downloads.is_dir() and any(path.is_file() for path in downloads.rglob("[!.]*")):
        for folder in sorted(downloads.glob("[!.]*")):
            if folder.is_file() or any(folder.glob("[!.]*")):
                listed |= {path: False for path in sorted(found(folder)) if path not in listed}
    found_data, faults = _FoundData(date), []
    distinct = {path.resolve(): (path, named) for path, named in reversed(listed.items())}
    for path, named in track(list(reversed(distinct.values())), "looking"):
        try:
            with gathering():  # the run that uses a file gives its warnings
                for file in expand(path):
                    found_data.add(file, named)
        except InputError as error:
            faults.append(error)
    if faults:
        warn(f"{faults[0]}; {counted(len(faults), 'such file')} passed over")
    return found_data.data()


@define
class _FoundData:
    """The data found so far. Gridded files are grouped by their grid, and reports by folder."""

    date: Time
    grids: dict[tuple[Any, ...], Survey] = field(factory=dict)
    reports: dict[tuple[str, Path], dict[File, Any]] = field(factory=dict)
    lists: dict[Path, dict[Path, Any]] = field(factory=dict)

    def add(self, file: File, named: bool) -> None:
        folder, start = _NAMED if named else file.path.parent.resolve(), Start.of(file)
        if (survey := survey_file(File(file.path, file.member, False))) is not None:
            self._add_grids(survey)
        elif layout := layout_of(start):
            if named or layout not in UNDATED:  # in a folder, those might be of any month
                period = self.date - 2 * HOUR, self.date + 3 * DAY
                read = layout.read(file, Hints(near=self.date + 7 * HOUR, period=period))
                self._add_reports(file, folder, read, period)
        elif is_station_list(start):
            self.lists.setdefault(folder, {})[file.path] = read_station_list(file)
        elif named:
            raise InputError(
                f"{file}: {foreign.refusal(start) or 'is in no layout that oldcast reads'}"
            )

    def _add_grids(self, survey: Survey) -> None:
        dated = [
            source.contents for source in survey.sources if source.contents.quantity != "terrain"
        ]
        if dated:
            role = "analyses"
            if any(contents.leads is not None and contents.leads.any() for contents in dated):
                role = "forecasts"
            elif are_monthly(dated[0].times):
                role = "normals"
            key = role, dated[0].simulated, dated[0].lat.tobytes(), dated[0].lon.tobytes()
            self.grids.setdefault(key, Survey()).add(survey)

    def _add_reports(self, file: File, folder: Path, read: Any, period: tuple[Time, Time]) -> None:
        if read.kind != "daily":
            read = read[(read.time >= period[0]) & (read.time <= period[1])]
        if len(read) and read.time.min() < self.date + 3 * DAY and read.time.max() >= period[0]:
            self.reports.setdefault((read.kind, folder), {})[file] = read

    def data(self) -> DayData:
        stations: dict[str, list[StationSet]] = {}
        for (kind, folder), files in self.reports.items():
            lists = self.lists.get(folder, {}) | self.lists.get(_NAMED, {})
            places: dict[str, Place] = {
                name: place for listed in lists.values() for name, place in listed.items()
            }
            parts = list(files.values())
            reports = placed(type(parts[0]).joined(parts), places)
            if (midnight(reports.time) <= self.date).any() and (reports.time >= self.date).any():
                paths = [*dict.fromkeys(file.path for file in files), *lists]
                stations.setdefault(kind, []).append(StationSet(paths, reports))
        analyses = list(self._grids("analyses"))
        real = [survey for key, survey in self.grids.items() if key[:2] == ("analyses", False)]
        if len(real) > 1:  # as the reanalysis, and the GFS after its end
            analyses += _as_one_archive(*real)
        normals = [grids for grids in self._grids("normals") if not grids.archive.simulated]
        return DayData(self.date, analyses, list(self._grids("forecasts")), normals, stations)

    def _grids(self, role: str) -> Iterator[Grids]:
        for key, survey in self.grids.items():
            if key[0] == role:
                yield from _as_one_archive(survey)


def _as_one_archive(*surveys: Survey) -> list[Grids]:
    """Return the files as one archive in a list, which is empty if they lack 500 mb heights."""
    whole = Survey()
    for survey in surveys:
        whole.add(survey)
    files = list(dict.fromkeys(source.contents.file for source in whole.sources))
    archive = Archive(whole, describe(files))
    return [Grids(sorted({file.path for file in files}), archive)] if archive.has("z500") else []
