"""A run folder, which appears whole or not at all."""

from pathlib import Path
from typing import Any

from emulator import __version__
from emulator.charts.scene import Chart
from emulator.core.fields import START, VALID, Dataset
from emulator.kit.parameters import InputFiles, inputs_in_memory
from emulator.kit.result import Result
from emulator.runs import manifest
from emulator.runs.bundle import bundle, bundle_memory
from emulator.runs.chart_files import Saving as Saving
from emulator.runs.chart_files import painting
from emulator.runs.report import report_page
from emulator.runs.request import files_read, job_of, recorded_options
from formats.errors import InputError
from formats.writing import real_path, replacing_whole

PRINTOUT = "printout.txt"
FIELDS = "fields.nc"
REPORT = "report.html"
LITTER = (".DS_Store", "Thumbs.db", "desktop.ini")


def check_target(folder: Path, inputs: InputFiles) -> None:
    """Refuse, before any work, a place whose replacement would lose something."""
    if not real_path(folder).exists():
        return
    if not folder.is_dir():
        raise InputError(f"{folder}: is a file, not a run folder")
    if folder.resolve() in (Path.cwd(), *Path.cwd().parents):
        raise InputError(f"{folder}: is the folder you are working in; name a new one")
    held = {name for name in _file_names(folder) if Path(name).name not in LITTER}
    if not held and not any(entry.is_dir() for entry in folder.iterdir()):
        return
    try:
        written = manifest.read_manifest(folder).files
    except InputError:
        raise InputError(f"{folder}: exists and is not a run folder, so it is left alone") from None
    if added := sorted(held - {*written, manifest.NAME}):
        raise InputError(
            f"{folder}: holds {added[0]}, which no run wrote; move it or name a new folder"
        )
    for paths in inputs.values():
        for path, _ in paths:
            if folder.resolve() in path.resolve().parents:
                raise InputError(f"{folder}: holds this run's input {path.name}; name a new folder")


def write_folder(folder: Path, result: Result, saving: Saving) -> None:
    check_target(folder, files_read(result))
    with replacing_whole(folder) as draft:
        fill_folder(draft, folder, result, saving)


def fill_folder(draft: Path, folder: Path, result: Result, saving: Saving) -> None:
    """Make the draft, which will be moved to `folder`."""
    call, job, charts = result.asked, job_of(result), charts_to_draw(result)
    draft.mkdir()
    with painting(charts, draft, saving):
        (draft / PRINTOUT).write_bytes(result.printout.encode())
        records = result.records()
        for name, content in records.items():
            (draft / name).write_bytes(content)
        _write_fields(draft / FIELDS, result.to_xarray(), result.stored_type)
        if saving.bundled:
            inputs = bundle(files_read(result), call.journal, draft)
        else:
            inputs = manifest.inputs_in_place(files_read(result), folder.resolve())
        inputs += bundle_memory(inputs_in_memory(job, call.arguments), call.journal, draft)
        (draft / REPORT).write_text(
            report_page(result, charts, inputs), encoding="utf-8", errors="replace"
        )
    record = manifest.Manifest(
        release=__version__,
        command=[call.program, call.command],
        options=recorded_options(job, call.arguments),
        changed_constants=result.constants.changed_values(),
        stand_ins=result.constants.stand_ins.release,
        simulated=result.simulated,
        inputs=inputs,
        records=[PRINTOUT, *records],
        files=_file_names(draft),
    )
    (draft / manifest.NAME).write_text(record.as_text(), encoding="utf-8")


def charts_to_draw(result: Result) -> list[Chart]:
    return result.captioned_charts()


def _write_fields(path: Path, dataset: Dataset, kind: str) -> None:
    encoding: dict[Any, Any] = {name: {"zlib": True, "dtype": kind} for name in dataset.data_vars}
    for name in {"time", START, VALID} & set(dataset.coords):
        encoding[name] = {"units": "minutes since 1970-01-01", "dtype": "f8", "_FillValue": None}
    try:
        dataset.to_netcdf(path, engine="netcdf4", encoding=encoding)
    except RuntimeError as error:  # how the library reports a full disk
        raise OSError(None, str(error)) from error


def _file_names(folder: Path) -> list[str]:
    return sorted(
        path.relative_to(folder).as_posix() for path in folder.rglob("*") if not path.is_dir()
    )
