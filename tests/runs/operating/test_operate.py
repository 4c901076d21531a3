import shutil
from pathlib import Path

import netCDF4
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from filelock import FileLock

from emulator.core.embedded import SIMULATED_ARCHIVE
from emulator.fnwc.method.models import model_in_service
from emulator.runs.folder import RunFolder
from emulator.sam.running.inputs import EMBEDDED_REPORTS
from oldcast import InputError, besk, fnwc, replay, sam
from tests import loopback
from tests.made_up import at, days

pytestmark = pytest.mark.usefixtures("no_charts")
SAMPLES = Path(__file__).parents[2] / "samples"
EUROPE = SAMPLES / "release-1.1.0" / "inputs" / "europe.nc"
TIMES = days("1980-05-05", "1980-05-07", 12)
BESK = [
    "besk",
    "operate",
    "soundings.csv",
    "--area=north-america",
    "--charts=none",
    "--statistics-after=2",
]


@pytest.fixture(autouse=True)
def in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write_soundings(times, spoiled_after=None):
    lat, lon = np.array(list(loopback.RAOB.values())).T
    tables = []
    for time in times:
        height_m = loopback.height([time], lat, lon)[0].round()
        if spoiled_after is not None and time > spoiled_after:
            height_m += 77
        columns = {"station": list(loopback.RAOB), "lat": lat, "lon": lon}
        tables.append(pd.DataFrame(columns | {"time": time, "height_m": height_m}))
    pd.concat(tables).to_csv("soundings.csv", index=False)


def files(folder):
    paths = (path for path in Path(folder).rglob("*") if path.is_file())
    return {path.relative_to(folder): path.read_bytes() for path in paths}


def z500(folder):
    return xr.load_dataset(Path(folder, "fields.nc")).z500.values


def test_besks_turns_are_those_of_its_cycle(oldcast):
    write_soundings(TIMES)
    found = oldcast.json(*BESK, "--out", "out")
    cycle = besk.cycle("soundings.csv", area="north-america", statistics_after=2)
    assert cycle.turns[-1].weights_from_statistics
    for turn, analysis in zip(found["turns"], cycle.analyses, strict=True):
        np.testing.assert_allclose(z500(f"out/{turn['folder']}")[0], analysis.z500_m, atol=1e-6)
    first, second = found["turns"][0], cycle.turns[1]
    assert first["sent"] == {"printout.txt": "1980-05-05T09:22"}
    errors = second.forecast_rms_m, second.persistence_rms_m
    assert tuple(first["score"].values()) == pytest.approx(errors, abs=1e-5)
    assert found["turns"][-1]["score"] is None
    assert replay("out").identical
    assert replay("out/1980-05-06T12").identical


def test_it_resumes_after_a_kill_and_with_more_data(oldcast, monkeypatch):
    write_soundings(TIMES)
    log = oldcast.printout(*BESK, "--out", "unbroken")
    write_soundings(TIMES[:2])
    oldcast.text(*BESK, "--to", "1980-05-05", "--out", "broken")
    write_soundings(TIMES)
    write, written = RunFolder.write, []

    def killed_once(folder):
        write(folder)
        written.append(folder.path.name)
        if len(written) == 2:
            raise KeyboardInterrupt

    monkeypatch.setattr(RunFolder, "write", killed_once)
    assert oldcast(*BESK, "--out", "broken").status == 130
    assert oldcast.text(*BESK, "--out", "broken") == log == Path("broken/log.txt").read_text()
    assert written == ["1980-05-06T00", "1980-05-06T12", "1980-05-06T12", "1980-05-07T00"]
    assert files("broken") == files("unbroken")


@pytest.mark.parametrize(("is_killed", "made_again"), [(False, 1), (True, 2)])
def test_only_a_kill_loses_turns_that_the_ledger_had_not_caught_up_with(
    oldcast, monkeypatch, is_killed, made_again
):
    write_soundings(TIMES[:3])
    oldcast.text(*BESK, "--out", "unbroken")
    monkeypatch.setattr("emulator.runs.operating.service._UNWRITTEN_SHARE", 0.5)
    write, written = RunFolder.write, []

    def interrupted_once(folder):
        write(folder)
        written.append(folder.path.name)
        if len(written) == 3:
            shutil.copy("broken/operation.json", "as_a_kill_leaves_it.json")
            raise KeyboardInterrupt

    monkeypatch.setattr(RunFolder, "write", interrupted_once)
    assert oldcast(*BESK, "--out", "broken").status == 130
    if is_killed:
        shutil.copy("as_a_kill_leaves_it.json", "broken/operation.json")
    oldcast.text(*BESK, "--out", "broken")
    assert written[3:] == written[3 - made_again : 3]
    assert files("broken") == files("unbroken")


def test_later_data_change_no_turn_and_other_changes_are_refused(oldcast):
    write_soundings(TIMES[:3], spoiled_after=TIMES[1])
    oldcast.text(*BESK, "--out", "spoiled")
    write_soundings(TIMES[:3])
    oldcast.text(*BESK, "--out", "out")
    assert files("spoiled/1980-05-05T12") == files("out/1980-05-05T12")
    before = files("spoiled")
    changed = "the turn of 1980-05-06T00:00 has changed, in the reports"
    assert changed in oldcast.refusal(*BESK, "--out", "spoiled")
    assert changed in replay("spoiled").differences[0].where
    assert files("spoiled") == before
    for more, cause in [
        ("--passes 2", "was begun with --passes 1, not 2"),
        ("--set batch=3", "was begun with batch unset, not 3"),
        ("--correct K020@1980-05-05T12=5700", "has changed, in the corrections"),
        ("--correct K020=5700", "must name its time"),
    ]:
        assert cause in oldcast.refusal(*BESK, *more.split(), "--out", "out")
    with FileLock("out/.lock"):
        assert "another oldcast is writing" in oldcast.refusal(*BESK, "--out", "out")
    assert "is left alone" in oldcast.refusal(*BESK, "--out", ".")


def test_after_a_gap_besk_starts_again_and_the_gap_cannot_be_filled(oldcast):
    write_soundings(TIMES[[0, 2]])
    log = oldcast.printout(*BESK, "--out", "out")
    assert "SKIPPED: 0 REPORTS ON THE NORTH-AMERICA GRID IS TOO FEW" in log
    assert "AFTER THE GAP, STARTS AGAIN FROM THE" in log
    alone = besk.run("soundings.csv", TIMES[2], area="north-america")
    np.testing.assert_array_equal(z500("out/1980-05-06T00")[0], alone.z500_m)
    write_soundings(TIMES[:3])
    assert "1980-05-05T12:00 has changed" in oldcast.refusal(*BESK, "--out", "out")


def surface(*times):
    reports = pd.read_csv(EMBEDDED_REPORTS, comment="#", keep_default_na=False)
    return pd.concat(reports.assign(valid=time) for time in times)


def test_sam_takes_the_newest_forecast_that_had_started(oldcast):
    starts = ["2073-03-26T12", "2073-03-27T12", "2073-03-28T12"]
    uppers = [besk.forecast(date=start, hours=48, area="north-america") for start in starts]
    reports = surface("2073-03-27 07:00", "2073-03-27 19:00", "2073-03-28 19:00")
    done = sam.operate(reports, uppers, hours=6, out="out")
    assert [(turn.folder, turn.reason[:15]) for turn in done.skipped] == [
        ("2073-03-28T07", "too few reports")
    ]
    for turn, upper in zip(done.turns, uppers, strict=True):
        alone = sam.run(reports, upper, turn.time, hours=6)
        assert Path("out", turn.folder, "printout.txt").read_text() == alone.printout
    sent = [turn["sent"]["bulletin.txt"] for turn in done.summary["turns"]]
    assert sent == ["2073-03-27T08:39", "2073-03-27T20:39", "2073-03-28T20:39"]
    assert replay("out").identical
    assert replay("out/2073-03-27T19").identical
    with pytest.raises(
        InputError, match=r"no turn can be made.*no 500 mb forecast that had started"
    ):
        sam.operate(reports, uppers[2], last="2073-03-27", out="none")
    assert not Path("none").exists()


def test_sam_on_analyses_is_perfect_prog_and_is_scored():
    reports = surface("2073-03-27 07:00", "2073-03-27 12:00")
    (turn,) = sam.operate(reports, SIMULATED_ARCHIVE, hours=6).turns
    assert any("PERFECT PROG" in caution for caution in turn.cautions)
    pressure = sam.verify(reports, SIMULATED_ARCHIVE, turn.time, hours=6).summary["pressure"]
    assert turn.score.persistence_error < 0.5 < turn.score.error  # the same reports came again
    assert turn.score.error == pytest.approx(pressure["5"]["rmse"], abs=1e-4)


@pytest.mark.parametrize(
    ("date", "model"),
    [
        ("1969-03-03", (1, 1, 0)),
        ("1970-07-01", (None, 1, 0)),
        ("1971-10-01", (None, 2, 0)),
        ("1972-11-01", (None, 2, 12)),
        ("1950-01-01", (None, 2, 12)),
    ],
)
def test_fnwcs_model_by_date(date, model):
    found = model_in_service(at(date))
    assert (found.members, len(found.weekdays), found.hour) == model


def test_fnwcs_turns_are_its_runs_and_read_nothing_later():
    archive = xr.load_dataset(EUROPE)
    archive.to_netcdf("bank.nc")
    period = {"first": "2003-01-12", "last": "2003-01-17", "days": 3}
    done = fnwc.operate("bank.nc", **period, out="whole")
    assert [turn.folder for turn in done.turns] == ["2003-01-13T12", "2003-01-16T12"]
    alone = fnwc.run("bank.nc", "2003-01-16", days=3)
    assert Path("whole/2003-01-16T12/printout.txt").read_text() == alone.printout
    assert replay("whole/2003-01-16T12").identical

    archive.sel(time=slice("2003-01-13")).to_netcdf("bank.nc")
    early = fnwc.operate("bank.nc", **period, out="grown")
    assert (len(early.skipped), early.turns[0].score) == (1, None)
    archive.to_netcdf("bank.nc")
    fnwc.operate("bank.nc", **period, out="grown")
    assert files("grown") == files("whole")

    archive.z500.loc["2002-01-20"] += 50
    archive.to_netcdf("bank.nc")
    with pytest.raises(InputError, match="2003-01-13T12:00 has changed, in the charts"):
        fnwc.operate("bank.nc", **period, out="whole")


def test_an_operation_of_version_1_plays_and_names_its_release(oldcast, monkeypatch):
    shutil.copytree(SAMPLES / "operation-1", "stored")
    assert replay("stored/service").differences[0].what == "release"  # its normal was a stand-in
    slept = []
    monkeypatch.setattr("emulator.tools.play.time.sleep", slept.append)
    monkeypatch.setattr("emulator.tools.play.time.monotonic", lambda: sum(slept))
    turns = sorted(Path("stored/service").glob("1980*"))
    sent = "".join((turn / "printout.txt").read_text() for turn in turns)
    assert oldcast.text("play", "stored/service", "--speed", 600) == sent
    assert slept == [12 * 3600 / 600]
    assert oldcast.text("play", turns[0], "--crcrlf").startswith("BESK 500 MB ANALYSIS")
    assert "more than 0" in oldcast.refusal("play", "stored/service", "--speed", 0)
    with pytest.raises(InputError, match=r"in the normal.*install release 1\.2\.0"):
        besk.operate(
            "stored/soundings.csv", area="north-america", charts="none", out=turns[0].parent
        )


def test_an_older_operation_is_continued_only_if_its_last_turn_replays(oldcast):
    words = "fnwc", "operate", "--archive", EUROPE, "--days=1", "--charts=none", "--from=2003-01-13"
    for name in ("kept", "other"):
        shutil.copytree(SAMPLES / "release-1.2.0" / "operation", name)
        Path(name, ".lock").touch()  # as every operation leaves it
    assert len(oldcast.json(*words, "--to=2003-01-20", "--out=kept")["turns"]) == 3
    assert replay("kept").identical

    with netCDF4.Dataset("other/2003-01-16T12/fields.nc", "a") as fields:
        fields["z500"][:] += 1  # as if its release had other rules
    before = files("other")
    refusal = oldcast.refusal(*words, "--to=2003-01-20", "--out=other")
    assert "does not repeat its turn of 2003-01-16T12:00 (fields.nc, z500" in refusal
    assert "install release 1.2.0" in refusal
    assert files("other") == before
