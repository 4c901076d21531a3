"""The simulated week, and the three services that run on it with no arguments."""

import hashlib
import shutil
from pathlib import Path

import numpy as np
import pytest

from emulator.core import simulated_week
from emulator.core.archive import open_archive
from oldcast import besk, sam


@pytest.fixture(autouse=True)
def _in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("reports", "digest"),
    [
        (simulated_week.soundings, "1c276a13e8f47f84"),
        (simulated_week.hourly_reports, "52acf802df0df2ef"),
    ],
)
def test_its_digits_never_change(reports, digest):
    # A stored operation resumes only on the reports with which it began.
    assert hashlib.sha256(reports().content).hexdigest()[:16] == digest


@pytest.mark.parametrize(
    ("reports", "column", "quantity", "rms", "bad"),
    [
        (simulated_week.soundings, "height_m", "z500", 10, ["06260", "72520"]),
        (simulated_week.hourly_reports, "mslp", "slp", 0.3, []),  # its bad one is between charts
    ],
)
def test_reports_are_the_archive_with_the_stated_errors(reports, column, quantity, rms, bad):
    table = reports().frame.query("time.dt.hour % 12 == 0")
    places = table.drop_duplicates("station")[["lat", "lon"]].to_numpy().T
    true = open_archive(None).read(quantity, np.unique(table.time).astype("M8[m]"), *places)
    errors = table[column] - true.ravel()
    is_bad = errors.abs() > 6 * rms
    assert list(table.station[is_bad]) == bad
    assert np.sqrt(np.mean(errors[~is_bad] ** 2)) == pytest.approx(rms, rel=0.05)


def test_besk_flags_little_but_the_bad_report_and_resumes(oldcast):
    week = {"first": "2073-03-25T00", "out": "out", "charts": "none"}
    besk.operate(last="2073-03-25T00", **week)
    done = besk.operate(last="2073-03-25T12", **week)
    assert done.summary["simulated"]
    assert "IN DOUBT: 06260\n" in done.printout
    assert done.turns[0].score.error < done.turns[0].score.persistence_error
    assert "Identical" in oldcast.text("replay", "out/2073-03-25T12")
    assert "02963" in set(simulated_week.soundings().frame.station)


def test_sam_leaves_out_the_bad_report_and_a_turn_replays_anywhere(oldcast):
    words = "sam", "operate", "--from=2073-03-28T19", "--hours=5", "--charts=none", "--out=out"
    oldcast.printout(*words, "--to=2073-03-28T19")
    with pytest.warns(UserWarning, match="station PIT"):
        done = sam.operate(
            first="2073-03-28T19", last="2073-03-29T07", hours=5, out="out", charts="none"
        )
    assert done.summary["simulated"]
    assert done.printout.count("THEIR RAIN IS INVENTED") == 2
    Path("elsewhere").mkdir()
    assert "Identical" in oldcast.text("replay", shutil.move("out/2073-03-28T19", "elsewhere"))


def test_sam_verifies_the_storm_and_replays(oldcast):
    scores = sam.verify(hours=5)
    assert scores.simulated
    assert scores.scores.cases[0].invented_rain
    assert "THE RAIN IS INVENTED" in scores.printout
    assert scores.pressure[5].rmse < scores.pressure[5].persistence_rmse
    assert "Identical" in oldcast.text("replay", scores.save("scores", charts="none"))
