"""The two promises: what was written or stored for a release works in every later one."""

import shutil
import subprocess
import sys
import threading
from pathlib import Path

import pytest

import oldcast as api
from tests import loopback
from tests.made_up import days, weather

SAMPLES = Path(__file__).parent / "samples"
RELEASE_1_1 = SAMPLES / "release-1.1.0"
ADDED_FIELDS = "'pop_both', 'pop_first', 'pop_second', "  # SAM's, as a script lists them


def script_inputs(folder):
    (folder / "daily.dly").write_bytes(loopback.ghcn("USW00023234"))
    (folder / "hourly.csv").write_bytes(
        loopback.asos({"sts": "1980-05-05T06:00", "ets": "1980-05-06T02:00"})
    )
    (folder / "waves.nc").write_bytes(
        loopback.reanalysis(days("1980-05-05", "1980-05-07", 12), [500, 1000])
    )
    return [weather().write(folder / "archive.nc").name, "daily.dly", "hourly.csv", "waves.nc"]


def lines_lost(script, folder, *arguments):
    """Those that the script printed under its own release. A later one may add JSON keys."""
    words = [sys.executable, script, *arguments]
    printed = subprocess.run(words, cwd=folder, capture_output=True, text=True)
    assert printed.returncode == 0, printed.stderr
    expected = script.with_suffix(".txt").read_text().splitlines()
    assert len(expected) > 200
    return sorted(set(expected) - set(printed.stdout.replace(ADDED_FIELDS, "").splitlines()))


def test_a_script_for_1_0_0_runs_unchanged(tmp_path):
    assert lines_lost(SAMPLES / "script-1.0.0.py", tmp_path, *script_inputs(tmp_path)) == []


def test_a_script_for_1_1_0_runs_unchanged(tmp_path, server):
    copy = shutil.copytree(RELEASE_1_1, tmp_path / "copy")
    assert lines_lost(copy / "script.py", copy, server.url) == []


@pytest.mark.parametrize("run", sorted(RELEASE_1_1.glob("runs/*")), ids=lambda path: path.name)
def test_each_run_of_1_1_0_replays_to_the_letter(run, tmp_path):
    if run.name.endswith("bundled"):
        run = shutil.copytree(run, tmp_path / "alone")
    replayed = api.replay(run)
    assert (replayed.release, replayed.differences, replayed.uncounted) == ("1.1.0", [], [])


def test_the_tapes_and_the_hindcast_of_1_1_0_open_whole():
    run = RELEASE_1_1 / "runs" / "besk-run"
    tapes = {path.stem: api.decode(path).summary for path in run.glob("*.tape")}
    assert {name: (tape["version"], len(tape["records"])) for name, tape in tapes.items()} == {
        "data": (2, 54),
        "corrections": (2, 2),
        "normals": (2, 41 * 32),
        "result": (2, 41 * 32),
    }
    board = api.score(RELEASE_1_1 / "hindcast.nc", RELEASE_1_1 / "inputs" / "europe.nc")
    assert (len(board.starts), list(board.forecasts["hindcast"])) == (2, [0, 24, 48])


@pytest.mark.parametrize(
    "path", sorted((SAMPLES / "runs-1.0.0").glob("*/*.tape")), ids=lambda path: path.name
)
def test_each_tape_of_1_0_0_opens_whole(path):
    counts = {"data": 213, "corrections": 1, "normals": 1312, "result": 1312, "bulletin": 79}
    assert len(api.decode(path).records) == counts[path.stem]


def test_those_tapes_still_drive_a_run():
    old = SAMPLES / "runs-1.0.0" / "besk"
    again = api.besk.run(
        old / "data.tape", normal=old / "normals.tape", corrections=old / "corrections.tape"
    )
    stored = api.besk.forecast(start=old / "result.tape", hours=1)
    assert abs(again.z500_m - stored.z500_m[0]).max() < 0.2  # the tapes hold tenths
    assert api.besk.forecast(start=old, hours=1).cautions == stored.cautions != []


def test_the_first_bank_and_the_first_hindcast_open():
    assert len(api.decode(SAMPLES / "version-1.bank").records) == 4
    assert list(api.score(SAMPLES / "hindcast-1.nc").forecasts["hindcast-1"]) == [0, 24]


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
