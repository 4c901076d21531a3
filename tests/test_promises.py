"""The two promises: what 1.2.0's manual shows still works, and what any release stored opens."""

import json
import subprocess
import sys
import threading
from pathlib import Path

import pandas as pd
import pytest
import xarray as xr

import oldcast as api

SAMPLES = Path(__file__).parent / "samples"
RELEASE_1_0, RELEASE_1_1 = SAMPLES / "runs-1.0.0", SAMPLES / "release-1.1.0"
RELEASE_1_2 = SAMPLES / "release-1.2.0"
INPUTS = RELEASE_1_1 / "inputs"
RUN_FOLDERS = sorted(path.parent for path in SAMPLES.rglob("run.json"))
OPERATIONS = sorted(path.parent for path in SAMPLES.rglob("operation.json"))
MESSAGES = ("airways.txt", "bulletin.txt", "dates_message.txt", "daily_weather.txt")


def sample_name(path):
    return path.relative_to(SAMPLES).as_posix()


def test_a_script_for_1_2_0_runs_unchanged(tmp_path, server):
    words = [sys.executable, RELEASE_1_2 / "script.py", SAMPLES, server.url]
    printed = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True)
    assert printed.returncode == 0, printed.stderr
    expected = (RELEASE_1_2 / "script.txt").read_text().splitlines()
    assert len(expected) > 2000
    assert sorted(set(expected) - set(printed.stdout.splitlines())) == []  # it may print more


@pytest.mark.parametrize("folder", RUN_FOLDERS, ids=sample_name)
def test_each_stored_run_compares_whole_with_itself(folder):
    comparison = api.compare(folder, folder)
    with xr.open_dataset(folder / "fields.nc") as fields:
        assert comparison.fields.keys() == fields.data_vars.keys()
    assert (comparison.within(0), comparison.changes) == (True, [])


@pytest.mark.parametrize("folder", RUN_FOLDERS, ids=sample_name)
def test_each_stored_run_plays_its_message_or_its_printout(folder):
    (product,) = api.play(folder).products
    typescript = folder / "machine" / "typewriter.txt"
    if typescript.exists():  # a machine run is sent as it was typed
        assert product.file == typescript
    else:
        assert product.file.parent == folder
    assert product.text().split() == product.file.read_text().split()


@pytest.mark.parametrize("folder", OPERATIONS, ids=sample_name)
def test_each_stored_operation_plays_every_turn(folder):
    played = {product.file.parent for product in api.play(folder).products}
    assert played == {path.parent for path in folder.glob("*/run.json")}


@pytest.mark.parametrize("folder", RUN_FOLDERS, ids=sample_name)
def test_each_stored_map_is_read_to_its_last_time(folder):
    with xr.open_dataset(folder / "fields.nc") as fields:
        is_map = any(fields[name].ndim == 3 for name in {"z500", "slp"} & set(fields))
        times = fields["time"].values
    if is_map:
        contents = api.read(folder / "fields.nc")
        assert (contents.kind, contents.first, contents.last) == ("grid", times[0], times[-1])
    else:
        with pytest.raises(api.InputError, match="500 mb"):
            api.read(folder / "fields.nc")


def stored_records():
    for folder in RUN_FOLDERS:
        for name in json.loads((folder / "run.json").read_text())["records"]:
            if name.endswith(".tape") or name in MESSAGES:
                yield folder / name


@pytest.mark.filterwarnings("error::formats.errors.InputWarning")
def test_each_stored_tape_and_message_decodes_whole():
    distinct = {path.read_bytes(): path for path in stored_records()}
    counts = {sample_name(path): len(api.decode(path).records) for path in distinct.values()}
    grids = [name for name in counts if name.endswith(("result.tape", "normals.tape"))]
    assert {counts[name] for name in grids} == {41 * 32}
    assert {counts[name] for name in counts if "/bulletin." in name} == {79}
    empty = {Path(name).name for name, count in counts.items() if not count}
    assert empty == {"corrections.tape", "forecast.tape"}  # the machine's run was given neither


@pytest.mark.parametrize(
    ("path", "version", "count"),
    [
        (RELEASE_1_0 / "besk" / "data.tape", 1, 213),
        (RELEASE_1_0 / "besk" / "corrections.tape", 1, 1),
        (RELEASE_1_1 / "runs" / "besk-run" / "data.tape", 2, 54),
        (RELEASE_1_1 / "runs" / "besk-run" / "corrections.tape", 2, 2),
    ],
)
def test_each_version_of_besks_tape_gives_every_record(path, version, count):
    decoded = api.decode(path)
    assert (decoded.summary["version"], len(decoded.records)) == (version, count)


def test_the_stored_bank_and_hindcasts_open():
    assert len(api.decode(SAMPLES / "version-1.bank").records) == 4
    assert list(api.score(SAMPLES / "hindcast-1.nc").forecasts["hindcast-1"]) == [0, 24]
    assert list(api.score(SAMPLES / "hindcast-2.nc").forecasts["hindcast-2"]) == [0, 12, 24]
    board = api.score(RELEASE_1_2 / "hindcast.nc", INPUTS / "europe.nc")
    assert (len(board.starts), list(board.forecasts["hindcast"])) == (2, [0, 24])


@pytest.mark.parametrize(
    "folder",
    [RELEASE_1_0 / "besk", RELEASE_1_1 / "runs/besk-run", RELEASE_1_2 / "runs/besk-machine"],
    ids=sample_name,
)
def test_a_stored_analysis_starts_a_forecast(folder):
    with xr.open_dataset(folder / "fields.nc") as fields:
        stored_m = fields["z500"].values[0]
    for start in (folder, folder / "result.tape"):
        forecast = api.besk.forecast(start=start, hours=1)
        assert abs(forecast.z500_m[0] - stored_m).max() < 0.1  # the tapes hold tenths
        assert forecast.simulated == json.loads((folder / "run.json").read_text())["simulated"]


@pytest.mark.parametrize("old", [RELEASE_1_0 / "besk", RELEASE_1_2 / "runs/besk"], ids=sample_name)
def test_stored_tapes_give_the_stored_analysis(old):
    settings = json.loads((old / "run.json").read_text())["changed_constants"]
    tapes = {"normal": old / "normals.tape", "corrections": old / "corrections.tape"}
    again = api.besk.run(old / "data.tape", settings=settings, **tapes)
    with xr.open_dataset(old / "fields.nc") as fields:
        assert abs(again.z500_m - fields["z500"].values[0]).max() < 0.2


def test_stored_messages_drive_new_runs():
    old = RELEASE_1_2 / "runs"
    upper = {"upper": INPUTS / "waves.nc", "perfect_prog": True}
    storm = api.sam.run(old / "sam", time="1980-05-05T07", hours=1, **upper)
    with xr.open_dataset(old / "sam" / "fields.nc") as fields:
        assert abs(storm.slp_hpa[0] - fields["slp"].values[0]).max() < 0.1  # airways has tenths
    record = pd.DataFrame({"tmax_f": 60, "tmin_f": 40}, pd.date_range("2000-12", "2003-03"))
    message = old / "fnwc" / "dates_message.txt"
    assert {day.mean_f for day in api.fnwc.weather(record, dates=message).days} == {50}


def test_it_works_where_no_thread_can_be_started(tmp_path, monkeypatch):
    def refuse(_thread):
        raise RuntimeError("can't start new thread")

    usual = api.fnwc.run(days=2)
    monkeypatch.setattr(threading.Thread, "start", refuse)
    alone = api.fnwc.run(days=2)
    assert alone.printout == usual.printout
    assert len(list(alone.save(tmp_path / "run").glob("*.png"))) == 7


def test_a_missing_netcdf4_is_not_a_damaged_file(oldcast, monkeypatch):
    monkeypatch.setitem(sys.modules, "netCDF4", None)
    refusal = oldcast.refusal("read", SAMPLES / "hindcast-1.nc")
    assert ("needs a package that will not load" in refusal, "damaged" in refusal) == (True, False)
