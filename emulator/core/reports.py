"""Any number of station files, seen as one set of reports."""

from collections.abc import Sequence
from typing import Any

from attrs import evolve, frozen

from emulator.core.already_read import read_reports
from emulator.core.archive import describe
from emulator.core.progress import track
from emulator.core.provenance import note_weather
from formats.errors import InputError, counted, first_few, warn
from formats.files import File
from formats.identify import identify
from formats.modern.bulletins import date_in_name
from formats.modern.hints import NO_HINTS, Hints
from formats.modern.layouts import USUAL, Layout
from formats.modern.records import AnyReports, Reports
from formats.modern.station_lists import ListedPlace, StationList, placed, read_station_list
from formats.paths import Data, Paths, expand, single


@frozen
class StationFiles:
    name: str
    layouts: Sequence[tuple[File, Layout]]
    listed: StationList

    def holds(self, record: type[Reports]) -> bool:
        return any(layout.record is record for _, layout in self.layouts)

    def read(self, record: type[AnyReports], hints: Hints = NO_HINTS) -> AnyReports:
        # One time cannot date files whose names give different dates.
        named_dates = {date_in_name(file) for file, _ in self.layouts}
        beats_name = hints.beats_name and len(named_dates) == 1
        hints = evolve(hints, listed=self.listed, beats_name=beats_name)
        parts: list[Any] = []
        noted: dict[str, list[File]] = {}
        for file, layout in track(self.layouts, "reading"):
            if layout.record is record:
                parts.append(read_reports(file, layout, hints))
                note_weather(file.location, parts[-1].simulated)
                for note in parts[-1].notes:
                    noted.setdefault(note, []).append(file)
        for note, files in noted.items():  # what was inferred is told once for all the files
            where = f"{files[0]} and {len(files) - 1} more" if len(files) > 1 else files[0]
            warn(f"{where}: {note}")
        reports: Any = placed(record.joined(parts), self.listed)
        if not len(reports) and not reports.passed_over.size:
            raise InputError("has no rows of reports", file=self.name)
        if reports.renamed:
            pairs = [f"{other} is {kept}" for other, kept in reports.renamed.items()]
            warn(f"{self.name}: a station under two names counts once ({first_few(pairs, 3)})")
        if record.kind == "daily":
            reports = reports.one_row_a_day()
        whole: AnyReports = reports
        return whole


def open_station_files(
    paths: Paths, stations: Data | None, *records: type[Reports]
) -> StationFiles:
    """Return the files with their layouts. A station list among them counts as `stations`."""
    files, kinds = expand(paths), " or ".join(record.kind for record in records)
    layouts: list[tuple[File, Layout]] = []
    passed_over, causes = [], []
    listed: dict[str, ListedPlace] = {}
    for file in files:
        identity = identify(file)
        layout = identity.layout
        if layout and layout.record in records:
            layouts.append((file, layout))
        elif layout or identity.container:
            if file.named:
                holds = layout.name if layout else "gridded data"
                raise InputError(f"holds {holds}, where {kinds} reports are needed", file=file)
        elif len(files) > 1 and identity.kind == "stations":
            listed |= read_station_list(file)
        elif cause := identity.refusal:
            if file.named:
                raise InputError(cause, file=file)
            causes.append(f"{file}: {cause}")
        elif file.named:
            layouts.append((file, USUAL[records[0].kind]))
        else:
            passed_over.append(file)
    if not layouts:
        raise InputError(causes[0] if causes else f"{describe(files)}: holds no {kinds} reports")
    if causes:
        warn(f"{causes[0]}; {counted(len(causes), 'such file')} passed over")
    if passed_over:
        warn(
            f"{describe(passed_over)}: {counted(len(passed_over), 'file')} in no known layout "
            "passed over"
        )
    if stations is not None:
        listed |= read_station_list(single(stations))
    return StationFiles(describe(files), layouts, listed)
