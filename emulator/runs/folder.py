"""A run folder, which appears whole or not at all."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from emulator import __version__
from emulator.core.fields import START, VALID, Dataset
from emulator.runs import manifest
from emulator.runs.bundle import bundle_files, bundle_memory
from emulator.runs.chart_files import painting
from emulator.runs.contents import FIELDS, PRINTOUT, REPORT, Contents
from emulator.runs.given import files_of
from emulator.runs.report import report_page
from emulator.runs.target import Saving, check_run_target, file_names
from formats.writing import replacing_whole


class Draft(NamedTuple):
    path: Path  # where the files are written
    folder: Path  # where the caller will then move them
    run: Contents


def write_folder(folder: Path, run: Contents, saving: Saving) -> None:
    check_run_target(folder, files_of(run.asked.given))
    with replacing_whole(folder) as draft:
        fill_folders([Draft(draft, folder, run)], saving)


def fill_folders(drafts: Sequence[Draft], saving: Saving) -> None:
    """Write each run's files. One painter serves them all, since it is slow to start."""
    for draft in drafts:
        draft.path.mkdir()
    with painting([(chart, draft.path) for draft in drafts for chart in draft.run.charts], saving):
        inputs = [_write_contents(*draft, saving) for draft in drafts]
    for draft, its_inputs in zip(drafts, inputs, strict=True):
        _write_manifest(draft.path, draft.run, its_inputs)


def _write_contents(
    draft: Path, folder: Path, run: Contents, saving: Saving
) -> list[manifest.Input]:
    """Write all but the charts and run.json, and return the inputs' entries for the latter."""
    (draft / PRINTOUT).write_bytes(run.printout.encode())
    for name, content in run.records.items():
        (draft / name).parent.mkdir(exist_ok=True)
        (draft / name).write_bytes(content)
    _write_fields(draft / FIELDS, run.fields, run.stored_type)
    inputs = _record_inputs(draft, folder, run, saving)
    (draft / REPORT).write_text(report_page(run, inputs), encoding="utf-8", errors="replace")
    return inputs


def _write_manifest(draft: Path, run: Contents, inputs: list[manifest.Input]) -> None:
    record = manifest.Manifest(
        release=__version__,
        command=[run.asked.program.name, run.asked.command],
        options=run.asked.options,
        changed_constants=run.constants.changed_values(),
        stand_ins=run.constants.stand_ins.release,
        simulated=run.simulated,
        inputs=inputs,
        records=[PRINTOUT, *run.records],
        files=file_names(draft),
    )
    (draft / manifest.NAME).write_text(record.as_text(), encoding="utf-8")


def _record_inputs(
    draft: Path, folder: Path, run: Contents, saving: Saving
) -> list[manifest.Input]:
    """Return each input's entry in run.json, and copy in those that travel with the folder."""
    given, journal = run.asked.given, run.asked.journal
    for argument in given.values():
        argument.check_unchanged()
    if saving.bundled:
        inputs = bundle_files(given, journal, draft)
    else:
        inputs = manifest.inputs_in_place(given, folder.resolve())
    return inputs + bundle_memory(given, journal, draft)


def _write_fields(path: Path, dataset: Dataset, kind: str) -> None:
    encoding: dict[Any, Any] = {name: {"zlib": True, "dtype": kind} for name in dataset.data_vars}
    for name in {"time", START, VALID} & set(dataset.coords):
        encoding[name] = {"units": "minutes since 1970-01-01", "dtype": "f8", "_FillValue": None}
    try:
        dataset.to_netcdf(path, engine="netcdf4", encoding=encoding)
    except RuntimeError as error:  # how the library reports a full disk
        raise OSError(None, str(error)) from error
