"""Operations on longer spells of made-up days, whose data grow, move or go bad."""

import json
import os
import shutil
import threading
from pathlib import Path

import numpy as np
import pytest
import xarray as xr

from emulator.core import archive
from oldcast import InputError, besk, fnwc, replay, sam
from tests import loopback
from tests.made_up import at, days, weather, write_grid
from tests.runs.operating.test_operate import (
    BESK,
    EUROPE,
    SAMPLES,
    TIMES,
    files,
    surface,
    write_soundings,
)

pytestmark = [
    pytest.mark.usefixtures("no_charts"),
    pytest.mark.filterwarnings("ignore::oldcast.InputWarning"),
]
LAT, LON = np.arange(10.0, 71, 2.5), np.arange(-130.0, -39, 2.5)
HOUR = np.timedelta64(1, "h")
SAM = {"surface": "surface.csv", "hours": 3}


@pytest.fixture(autouse=True)
def in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    surface("1980-05-05 07:00", "1980-05-05 19:00").to_csv("surface.csv", index=False)


def heights(times):
    lon, lat = np.meshgrid(LON, LAT)
    return loopback.height(times, lat, lon).reshape(len(times), *lat.shape).round(1)


def write_analyses(path, first, last):
    times = days(first, last, 6)
    write_grid(path, times, LAT, LON, z500=(heights(times), "m"))


def model_runs(starts):
    """Each run is 10 m higher than the one before."""
    steps = np.arange(0, 37, 6) * HOUR
    z500 = [heights(start + steps) + 10 * number for number, start in enumerate(starts)]
    return xr.Dataset(
        {"z500": (("time", "step", "lat", "lon"), np.array(z500), {"units": "m"})},
        {
            "time": ("time", starts.astype("M8[ns]"), {"standard_name": "forecast_reference_time"}),
            "step": ("step", steps.astype("m8[ns]"), {"standard_name": "forecast_period"}),
            "lat": LAT,
            "lon": LON,
        },
    )


def test_a_file_of_many_model_runs_is_opened_once_and_later_runs_change_nothing(monkeypatch):
    runs = model_runs(days("1980-05-04T12", "1980-05-06", 12))
    runs.to_netcdf("runs.nc")
    opened, survey = [], archive.survey_file
    monkeypatch.setattr(archive, "survey_file", lambda file: opened.append(file) or survey(file))
    done = sam.operate(**SAM, upper="runs.nc", out="whole")
    assert len(opened) == 1
    assert [turn.events[1].words.split("from")[1:] for turn in done.turns] == [
        [" 00Z 05 MAY 1980"],
        [" 12Z 05 MAY 1980"],
    ]
    runs.z500[2:] += 80
    runs.to_netcdf("runs.nc")
    surface("1980-05-05 07:00").to_csv("surface.csv", index=False)
    sam.operate(**SAM, upper="runs.nc", out="spoiled")
    assert files("spoiled/1980-05-05T07") == files("whole/1980-05-05T07")


def test_a_change_beyond_sams_grid_but_on_nmcs_mesh_is_refused():
    runs = model_runs(days("1980-05-05", "1980-05-05"))
    runs.to_netcdf("runs.nc")
    sam.operate(**SAM, upper="runs.nc", last="1980-05-05T07", out="out")
    runs.z500.loc[{"lon": slice(None, -102)}] += 60
    runs.to_netcdf("runs.nc")
    assert not replay("out/1980-05-05T07").identical
    with pytest.raises(InputError, match="07:00 has changed, in the 500 mb heights"):
        sam.operate(**SAM, upper="runs.nc", last="1980-05-05T07", out="out")


def test_as_files_of_analyses_are_added_it_ends_as_an_unbroken_run():
    Path("upper").mkdir()
    write_analyses("upper/1.nc", "1980-05-05", "1980-05-05T18")
    early = sam.operate(**SAM, upper="upper", out="grown")
    assert early.skipped[0].reason == "the 500 mb analyses do not span the 3 hours ahead"
    write_analyses("upper/2.nc", "1980-05-06", "1980-05-07")  # which the first turn's cubic takes
    sam.operate(**SAM, upper="upper", out="grown")
    write_analyses("upper/3.nc", "1980-05-07T06", "1980-05-08")
    sam.operate(**SAM, upper="upper", out="grown")
    sam.operate(**SAM, upper="upper", out="whole")
    assert files("grown") == files("whole")


def test_a_skips_reason_holds_no_path_and_a_moved_folder_resumes():
    Path("here").mkdir()
    shutil.move("surface.csv", "here")
    runs = model_runs(days("1980-05-05", "1980-05-05T12", 12))
    runs.z500[1] = np.nan
    runs.isel(time=[0]).to_netcdf("here/00.nc")
    runs.isel(time=[1]).to_netcdf("here/12.nc")
    before = sam.operate("here/surface.csv", "here/*.nc", hours=3, out="here/out")
    assert before.skipped[0].reason.startswith("the 500 mb chart of 1980-05-05T12:00 has missing")
    Path("here").rename("there")
    after = sam.operate("there/surface.csv", "there/*.nc", hours=3, out="there/out")
    assert after.printout == before.printout
    assert replay("there/out").identical


def test_a_bad_option_is_refused_and_is_no_turns_reason():
    write_soundings(TIMES[:1])
    with pytest.raises(InputError, match=r"^`withhold` cannot be used with `machine`"):
        besk.operate("soundings.csv", area="north-america", machine=True, withhold=True)
    with pytest.raises(InputError, match=r"^`composite` must be from 1"):
        fnwc.operate(EUROPE, composite=99)
    with pytest.raises(InputError, match=r"^\S+europe.nc: has no charts for 06:00"):
        fnwc.operate(EUROPE, bank_hour=6)


def test_turns_far_beyond_the_data_take_one_entry_and_are_not_kept():
    weather("2001-01-01T12", "2003-02-28T12").write("bank.nc")
    period = {"archive": "bank.nc", "first": "2003-02-27", "days": 3}
    far = fnwc.operate(**period, last="2013-02-27", out="out")
    assert "1043 TURNS, FROM 12Z 03 MAR 2003 TO 12Z 25 FEB 2013" in far.printout
    assert far.printout.count("SKIPPED:") == 1
    index = Path("out/index.html").read_text()
    assert (index.count("<tr>"), "1043 turns were skipped" in index) == (3, True)
    assert not fnwc.operate(**period, last="2003-02-28", out="out").skipped
    with pytest.raises(InputError, match="more than 50000 turns"):
        fnwc.operate(**period, last="8000-01-01")


def test_a_gap_of_besks_may_gain_reports_while_it_is_still_a_gap(oldcast):
    write_soundings(TIMES[:3])
    heading, *rows = Path("soundings.csv").read_text().splitlines(keepends=True)
    in_gap = [row for row in rows if "12:00" in row]
    others = [row for row in rows if row not in in_gap]
    Path("soundings.csv").write_text("".join([heading, *others]))
    oldcast.text(*BESK, "--out", "out")
    Path("soundings.csv").write_text("".join([heading, *others, in_gap[20]]))
    assert "SKIPPED: 1 REPORT ON" in oldcast.text(*BESK, "--out", "out")


def test_fnwc_changes_to_12z_though_the_archive_began_with_00z_alone():
    both = weather("1970-09-01", "1972-11-03", 12)
    is_noon = both.times.astype("M8[D]") != both.times
    both.only(~is_noon | (both.times > at("1970-09-20"))).write("bank.nc")
    done = fnwc.operate("bank.nc", first="1972-10-30", days=1, out="out")
    assert [turn.folder for turn in done.turns] == ["1972-10-30T00", "1972-11-02T12"]
    alone = fnwc.run("bank.nc", "1972-10-30T00", days=1, bank_hour=12)
    assert Path("out/1972-10-30T00/printout.txt").read_text() == alone.printout


def test_fnwc_searches_00z_if_the_earlier_years_have_no_other_hour():
    both = weather("1970-09-01", "1972-10-30", 12)
    is_noon = both.times.astype("M8[D]") != both.times
    both.only(~is_noon | (both.times > at("1972-01-01"))).write("bank.nc")
    (turn,) = fnwc.operate("bank.nc", first="1972-10-30", days=1, composite=1).turns
    assert "122 dates searched for the single analog" in turn.events[1].words


def test_later_charts_that_cannot_be_read_cost_only_the_score():
    bank = xr.load_dataset(EUROPE)
    bank.sel(time=slice("2003-01-13")).to_netcdf("early.nc")
    later = bank.sel(time=slice("2003-01-14", None)).copy(deep=True)
    later.z500[:3] *= 9.80665
    later.to_netcdf("later.nc")
    period = {"first": "2003-01-13", "last": "2003-01-13", "days": 3}
    (turn,) = fnwc.operate(["early.nc", "later.nc"], **period).turns
    assert turn.score is None


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs a named pipe")
def test_play_keeps_a_pipe_open_between_products(oldcast):
    service, heard = SAMPLES / "operation-1" / "service", []
    os.mkfifo("line")

    def listen():
        while "".join(heard).count("BESK 500 MB ANALYSIS") < 2:
            heard.append(Path("line").read_text())

    listener = threading.Thread(target=listen, daemon=True)
    listener.start()
    oldcast.text("play", service, "--speed", 500_000, "--device", "line")
    listener.join()
    assert len(heard) == 1


@pytest.mark.parametrize("command", ["play", "replay"])
def test_an_operation_killed_in_its_first_turn_has_nothing_to_give(oldcast, command):
    ledger = json.loads((SAMPLES / "operation-1" / "service" / "operation.json").read_text())
    Path("operation.json").write_text(json.dumps(ledger | {"turns": []}))
    assert "has no finished turn" in oldcast.refusal(command, ".")
