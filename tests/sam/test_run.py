import runpy

import numpy as np
import pytest
import xarray

from emulator import sam
from emulator.core.embedded import FIXTURES, SIMULATED_ARCHIVE
from emulator.sam.method.grid import GRID
from emulator.sam.running.inputs import EMBEDDED_REPORTS
from emulator.sam.running.network import station_xy
from emulator.sam.verification.observed import observed_rain
from formats.files import File
from formats.modern.hints import NO_HINTS
from formats.modern.surface.tables import MESONET
from formats.period import baudot, sam_bulletin
from tests.made_up import at


@pytest.fixture
def bob(data):
    folder = data / "1991-08-19"
    return folder / "surface.csv", "--upper", folder / "forecast.nc", "--time", "1991-08-19T07"


def test_the_reference_figures_of_hurricane_bob(oldcast, bob):
    """They come from a separate trial calculation on the same files, and not from the paper."""
    found = oldcast.json("sam", "verify", *bob)
    assert (found["reports"], found["pressures"]) == (375, 307)
    assert found["fit_hpa"] == pytest.approx(0.25, abs=0.03)
    errors = [
        found["pressure"][lead][name]
        for lead in ("5", "17")
        for name in ("rmse", "persistence_rmse")
    ]
    assert errors == pytest.approx([1.1, 1.8, 4.3, 4.9], abs=0.15)
    rain = found["precipitation"]
    figures = [rain[name] for name in ("threat", "heidke", "persistence_threat")]
    assert figures == pytest.approx([0.47, 0.44, 0.19], abs=0.02)
    assert (rain["appendix_a"]["stations"], rain["appendix_a"]["persistence_threat"]) == (21, 0.25)
    assert "TABLE 8 - RAIN, 18Z TO 24Z" in oldcast.printout("sam", "verify", *bob)


def test_the_run_folder_and_a_second_run_from_its_airways_text(oldcast, bob, tmp_path, no_charts):
    text = oldcast.printout("sam", "run", *bob, "--out", tmp_path / "run")
    assert text.startswith("ZCZC\nFOUS KWBC 190800\nSAM FORECASTS\n      15Z      18Z")
    assert len(sam_bulletin.parse(text.encode()).rows) == 79
    assert baudot.parse((tmp_path / "run" / "bulletin.tape").read_bytes()) == text
    with xarray.open_dataset(tmp_path / "run" / "fields.nc") as fields:
        assert fields.slp.shape == fields.deficit.shape == (18, 40, 39)
    rows = (line.split(",") for line in bob[0].read_text().splitlines())
    (tmp_path / "list.csv").write_text(
        "\n".join(dict.fromkeys(",".join(row[:1] + row[2:5]) for row in rows))
    )
    again = "sam", "run", tmp_path / "run" / "airways.txt", *bob[1:]
    assert oldcast.text(*again, "--stations", tmp_path / "list.csv") == text
    assert oldcast.text(*again) == text
    (tmp_path / "run" / "stations.csv").unlink()
    assert "give a list of them with --stations" in oldcast.refusal(*again)


def test_the_tonight_run_and_a_short_one(oldcast, bob):
    assert "--hours 5 would fit" in oldcast.refusal("sam", "run", *bob[:-1], "1991-08-19T19")
    lines = oldcast.text(
        "sam", "run", *bob[:-1], "1991-08-19T19", "--hours", 5, "--perfect-prog"
    ).splitlines()
    assert lines[1:4:2] == [
        "FOUS KWBC 192000",
        "      03Z      06Z      09Z      12Z      POP 12 6 6",
    ]
    assert lines[-2].startswith("PERFECT PROG")
    short, whole = (
        oldcast.json("sam", "run", *bob, "--hours", hours)["stations"][3] for hours in (11, 17)
    )
    assert short["deficit"] == [*whole["deficit"][:2], "///", "///"]


def test_the_embedded_case_is_what_its_script_makes_and_says_it_is_simulated(oldcast):
    made = runpy.run_path(str(FIXTURES / "make_sam_case.py"))["case_text"]()
    assert made == EMBEDDED_REPORTS.read_text()
    assert "SIMULATED DATA" in oldcast.printout("sam", "run")
    assert sam.run().slp_hpa.min() < 995


def test_the_grid_holds_all_79_stations():
    assert GRID.holds(*station_xy()).sum() == 79


def test_a_trace_is_of_one_of_the_bulletins_stations(oldcast):
    assert "TRACE OF HAR" in oldcast.printout("sam", "run", "--hours", "1", "--trace", "cxy")
    assert "not one of the bulletin's" in oldcast.refusal("sam", "run", "--trace", "LAX")


def test_garbled_and_later_reports_change_nothing(oldcast, tmp_path):
    lines = EMBEDDED_REPORTS.read_text().splitlines()
    routine = [line.replace("T07:00", "T06:53") for line in lines]
    special = lines[5].replace("T07:00", "T07:20").replace(",99", ",97").replace(",10", ",9")
    (path := tmp_path / "s.csv").write_text(
        "\n".join([*routine, special, "BAD,%%%", lines[6].replace(",0,", ",?!,")])
    )
    finished = oldcast("sam", "run", path, "--upper", SIMULATED_ARCHIVE, "--perfect-prog")
    assert finished.out == oldcast.text("sam", "run")
    assert "2 garbled reports skipped" in finished.err


def test_what_cannot_be_run_is_refused_with_the_cause(oldcast, data, tmp_path):
    (few := tmp_path / "few.csv").write_text(
        "\n".join(EMBEDDED_REPORTS.read_text().splitlines()[:8])
    )
    assert "too few reports: 6" in oldcast.refusal("sam", "run", few, "--upper", SIMULATED_ARCHIVE)
    assert "--upper" in oldcast.refusal(
        "sam", "run", data / "1991-08-19" / "surface.csv", "--time", "1991-08-19T07"
    )
    words = "sam", "run", EMBEDDED_REPORTS, "--upper"
    assert "covers 0 of the 1560 points" in oldcast.refusal(*words, data / "europe-2000-2010")
    assert "do not cover the hours" in oldcast.refusal(*words, data / "1991-08-19" / "forecast.nc")
    assert "no reports to verify against" in oldcast.refusal(
        "sam", "verify", *words[2:], SIMULATED_ARCHIVE
    )


@pytest.mark.parametrize(
    ("rows", "rain"),
    [
        (["18:00,-RA,T"], 0),
        (["18:00,M,0.01"], 1),
        (["14:00,-DZ,M"], 1),
        (["13:00,TS,M", "14:00,M,M", "18:00,FG,M"], 0),
        (["18:00,M,M"], np.nan),
        (["12:00,RA,0.5"], np.nan),
    ],
)
def test_missing_rain_is_not_dry_and_a_trace_is_not_rain(tmp_path, rows, rain):
    (tmp_path / "s.csv").write_text(
        "station,valid,wxcodes,p06i\n" + "".join(f"BOS,1991-08-19 {row}\n" for row in rows)
    )
    np.testing.assert_equal(
        observed_rain(MESONET.read(File(tmp_path / "s.csv"), NO_HINTS), at("1991-08-19T12")), rain
    )
