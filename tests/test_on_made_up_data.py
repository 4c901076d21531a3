"""What the tests on real data check, again on data that every clone has."""

import bz2
import gzip

import numpy as np
import pandas as pd
import pytest

from emulator.besk.running.inputs import EMBEDDED_REPORTS as SOUNDINGS
from emulator.core.embedded import SIMULATED_ARCHIVE
from emulator.sam.running.inputs import EMBEDDED_REPORTS as SURFACE
from tests import loopback
from tests.made_up import days, weather

pytestmark = pytest.mark.usefixtures("no_charts")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("made-up")
    times = days("1980-05-05", "1980-05-07", 12)
    (folder / "waves.nc").write_bytes(loopback.reanalysis(times, [500, 1000]))
    (folder / "low.nc").write_bytes(loopback.reanalysis(times, [1000]))
    (folder / "hourly.csv").write_bytes(
        loopback.asos({"sts": "1980-05-05T06:00", "ets": "1980-05-06T13:00"})
    )
    (folder / "daily.dly").write_bytes(loopback.ghcn("USW00023234"))
    weather().write(folder / "europe.nc")
    lat, lon = np.array(list(loopback.RAOB.values())).T
    rows = [
        pd.DataFrame(
            {"lat": lat, "lon": lon, "time": time, "height_m": loopback.height([time], lat, lon)[0]}
        )
        for time in times
    ]
    pd.concat(rows).to_csv(folder / "soundings.csv", index=False)
    return folder


@pytest.mark.parametrize(
    "words",
    [
        "sam verify {0}/hourly.csv --upper {0}/waves.nc --perfect-prog --time 1980-05-05",
        "besk cycle {0}/soundings.csv --area north-america",
        "besk forecast --archive {0}/waves.nc --date 1980-05-05 --hours 12",
        "fnwc weather {0}/daily.dly --date 1971-12-20 --dates 1950-01-11",
    ],
)
def test_a_bundle_replays_elsewhere(oldcast, folder, tmp_path, words):
    oldcast.text(
        *(word.format(folder) for word in words.split()), "--out", tmp_path / "a", "--bundle"
    )
    assert str(folder) not in (tmp_path / "a" / "run.json").read_text()
    assert oldcast.json("replay", (tmp_path / "a").rename(tmp_path / "b"))["identical"]


@pytest.mark.parametrize("packer", [gzip, bz2])
def test_compressed_files_give_their_values(oldcast, folder, tmp_path, packer):
    for name, place, key, expected in [
        (
            "waves.nc",
            ["--time", "1980-05-05T12", "--at", "40,15"],
            "z500_m",
            loopback.height(["1980-05-05T12"], 40, 15)[0, 0],
        ),
        ("hourly.csv", ["--time", "1980-05-05T07", "--station", "CAR"], "slp_hpa", 1020.9),
        ("daily.dly", ["--time", "1950-01-11"], "tmax_f", 59),  # 150 tenths of a degree Celsius
    ]:
        (tmp_path / "download").write_bytes(packer.compress((folder / name).read_bytes()))
        assert oldcast.json("read", tmp_path / "download", *place)["values"][key] == pytest.approx(
            expected, abs=0.01
        )


def test_read_says_what_is_covered_missing_and_runnable(oldcast, folder):
    assert "missing   500 mb height" in oldcast.text("read", folder / "low.nc")
    assert "sam, as --upper" in oldcast.text("read", folder / "waves.nc")
    assert "24 hours apart" in oldcast.text("read", folder / "europe.nc")
    assert "holds daily and grid and sounding and surface files" in oldcast("read", folder).err
    assert "no value at 10N 10E" in oldcast.refusal(
        "read", folder / "europe.nc", "--time", "2001-01-01", "--at", "10,10"
    )
    assert "no station 'LAX'" in oldcast.refusal("read", SURFACE, "--station", "LAX")
    assert "its heights are at 1000 mb" in oldcast.refusal(
        "dool", "run", "--archive", folder / "low.nc"
    )


def test_besk_needs_a_time_and_fits_better_at_each_step(oldcast, folder):
    words = folder / "soundings.csv", "--area", "north-america"
    assert "choose one with --time" in oldcast.refusal("besk", "run", *words)
    turns = oldcast.json("besk", "cycle", *words)["cycles"]
    assert len(turns) == 5
    assert all(turn["fit_rms_m"] < turn["guess_rms_m"] for turn in turns)


def test_a_planted_error_is_flagged_and_mostly_outvoted(oldcast):
    planted = oldcast.json("besk", "verify", SOUNDINGS)["helsingfors"]
    assert (planted["station"], planted["flagged_in"]) == ("02963", ["VI", "VII"])
    assert 10 < planted["largest_change_m"] < 270 / 3


def test_a_barotropic_forecast_follows_the_simulated_changes(oldcast):
    scores = oldcast.json(
        "besk", "forecast", "--archive", SIMULATED_ARCHIVE, "--date", "2073-12-01", "--hours", 24
    )["scores"]
    assert [each["r"] > 0.5 for each in scores] == [True, True]


def test_sams_tonight_run_and_its_refusals(oldcast, folder):
    words = "sam", "run", folder / "hourly.csv", "--time", "1980-05-05T19", "--upper"
    lines = oldcast.text(*words, folder / "waves.nc", "--hours", 5, "--perfect-prog").splitlines()
    assert (lines[1], lines[3].split()[:4]) == ("FOUS KWBC 052000", ["03Z", "06Z", "09Z", "12Z"])
    assert "covers 0 of the 1560 points" in oldcast.refusal(*words, folder / "europe.nc")
