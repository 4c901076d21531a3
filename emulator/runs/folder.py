"""A run folder, which appears whole or not at all."""

import functools
from collections.abc import Mapping, Sequence
from pathlib import Path

from attrs import evolve, field, frozen

from emulator.charts.scene import Chart
from emulator.pages.in_site import InSite
from emulator.runs.bundle import bundle_files, bundle_memory
from emulator.runs.chart_files import painting
from emulator.runs.input_files import InputFile, changed_since_read, paths_on_disk
from emulator.runs.record import FIELDS, PRINTOUT, REPORT, RunRecord
from emulator.runs.report import report_page
from emulator.runs.result_base import ResultBase
from emulator.runs.target import RUN_FOLDER, Saving, file_names
from formats.netcdf_writing import writing_netcdf
from formats.paths import RUN_RECORD
from formats.writing import OutputKind


@frozen(eq=False, slots=False)
class RunFolder:
    """A folder that is to be written."""

    path: Path
    result: ResultBase
    saving: Saving
    in_site: InSite | None = None  # its place under an index
    has_charts: bool = True  # on its page, whatever chart files `saving` asks for
    kind: OutputKind = RUN_FOLDER
    handed_on: Mapping[str, bytes] = field(factory=dict)  # a turn's files for the next, by name

    @functools.cached_property
    def charts(self) -> Sequence[Chart]:
        return self.result.captioned_charts() if self.has_charts else []

    def write(self) -> None:
        with self.kind.replacing(self.path, paths_on_disk(self.result.record.inputs)) as draft:
            fill_drafts({draft: self}, self.saving)


def fill_drafts(folders: dict[Path, RunFolder], saving: Saving) -> None:
    """Write each folder's files in its draft. One painter serves all, since it is slow to start."""
    for draft in folders:
        draft.mkdir()
    charts = [(chart, draft) for draft, folder in folders.items() for chart in folder.charts]
    with painting(charts, saving):
        records = {draft: _write_contents(draft, folder) for draft, folder in folders.items()}
    for draft, record in records.items():
        text = evolve(record, files=file_names(draft)).as_json()
        (draft / RUN_RECORD).write_text(text, encoding="utf-8")


def _write_contents(draft: Path, folder: RunFolder) -> RunRecord:
    """Write all but the charts and run.json, and return the record that the latter will hold."""
    result = folder.result
    records = {PRINTOUT: result.printout.encode(), **result.records()}
    for name, content in {**records, **folder.handed_on}.items():
        (draft / name).parent.mkdir(exist_ok=True)
        (draft / name).write_bytes(content)
    fields = result.to_xarray()
    encoding = {name: {"zlib": True, "dtype": result.stored_type} for name in fields.data_vars}
    with writing_netcdf(draft / FIELDS):
        fields.to_netcdf(draft / FIELDS, engine="netcdf4", encoding=encoding)
    inputs = _saved_inputs(draft, folder)
    page = report_page(result, folder.path, inputs, folder.charts, folder.in_site)
    (draft / REPORT).write_text(page, encoding="utf-8", errors="replace")
    return evolve(result.record, inputs=inputs, records=list(records))


def _saved_inputs(draft: Path, folder: RunFolder) -> list[InputFile]:
    """Return each input's entry in run.json, and copy in those that travel with the folder."""
    record = folder.result.record
    on_disk = [file for file in record.inputs if file.in_memory is None]
    for file in on_disk:
        if file.has_changed:
            raise changed_since_read(file.path)
    if folder.saving.bundled:
        inputs = bundle_files(on_disk, record.journal, draft)
    else:
        inputs = [file.as_seen_from(folder.path) for file in on_disk]
    return inputs + bundle_memory(record, draft)
