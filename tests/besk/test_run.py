import io
import re
from collections import Counter

import numpy as np
import pytest
import xarray

from emulator import besk
from emulator.besk.running.analysing import analyse
from emulator.besk.running.data_tape import batches
from emulator.besk.running.inputs import EMBEDDED_REPORTS
from formats.errors import InputError
from formats.period.besk_tape import TapeContents

HEADER = "station,time,lat,lon,height_m,wind_dir_deg,wind_speed_kt\n"


@pytest.fixture
def normal(data):
    return "--normal", data / "normals" / "hgt500.nc"


@pytest.fixture
def bob(data, normal):
    return data / "1991-08-19" / "soundings.csv", "--area", "north-america", *normal


def flag_counts(found):
    counts = Counter((each["part"], each["element"]) for each in found["flagged"])
    return [counts[part, element] for part in ("VI", "VII") for element in ("height", "wind")]


def test_the_reference_figures_of_2008(oldcast, normal):
    """They come from a separate trial calculation on the same files, and not from the paper."""
    once = oldcast.json("besk", "run", *normal, "--withhold")
    twice = oldcast.json("besk", "run", *normal, "--withhold", "--passes", 2)
    assert (once["stations"], once["batches"], flag_counts(once)) == (213, 43, [61, 56, 15, 19])
    figures = [
        each[f"{name}_rms_m"] for each in (once, twice) for name in ("guess", "fit", "withheld")
    ]
    assert figures == pytest.approx([98, 27, 41, 98, 16, 34], abs=1)


def test_the_reference_figures_of_1991(oldcast, bob):
    """They come from a separate trial calculation on the same files."""
    found = oldcast.json("besk", "run", *bob, "--time", "1991-08-19T00")
    assert (found["stations"], flag_counts(found)) == (52, [3, 4, 2, 1])
    assert (found["guess_rms_m"], found["fit_rms_m"]) == pytest.approx((50, 19), abs=1)
    assert "choose one with --time" in oldcast.refusal("besk", "run", *bob)


def test_in_the_cycle_the_forecast_is_the_best_first_guess(oldcast, bob):
    """The means come from a separate trial calculation, with its own barotropic model."""
    later = oldcast.json("besk", "cycle", *bob)["cycles"][1:]
    means = [
        np.mean([turn[f"{name}_rms_m"] for turn in later])
        for name in ("forecast", "persistence", "normal")
    ]
    assert len(later) == 6
    assert means == pytest.approx([27, 32, 50], abs=2)


def test_the_helsingfors_experiment(oldcast, normal):
    """The paper's §4 has 35 m, for its own day. The 45 m is ours, and guards against change."""
    planted = oldcast.json("besk", "verify", *normal)["helsingfors"]
    assert (planted["station"], planted["flagged_in"]) == ("02963", ["VI", "VII"])
    assert planted["largest_change_m"] == pytest.approx(45, abs=1)
    assert "TABLE II" in oldcast.printout("besk", "verify", *normal)


def test_a_forecast_from_era5_follows_the_observed_changes(oldcast, data):
    archive = data / "layouts" / "era5-levels-members.grib"
    words = "besk", "forecast", "--archive", archive, "--date", "2017-01-01T00"
    scores = {each["hours"]: each["r"] for each in oldcast.json(*words)["scores"]}
    assert list(scores) == [12, 24, 36]
    assert scores[24] == pytest.approx(0.85, abs=0.01)  # a guard against change
    assert "TABLE III" in oldcast.printout(*words)


def test_the_embedded_run_names_its_normal_and_traces_a_point(oldcast):
    text = oldcast.printout("besk", "run", "--trace", "27,14")
    assert "NORMAL: THE EMBEDDED ONE" in text
    *_, last_station, result = text.splitlines()
    assert result.startswith(f"RESULT {last_station.split()[-1]},")


def test_both_arithmetics_agree_and_overflow_is_an_error(oldcast):
    assert np.abs(besk.run().z500_m - besk.run(arithmetic="float").z500_m).max() < 0.001
    assert "overflow" in oldcast.refusal("besk", "run", "--set", "height_scale_m=256")


def test_the_tape_is_streamed_and_read_three_times(monkeypatch):
    analysis, mounted = besk.run().computed, []
    monkeypatch.setattr(
        "emulator.besk.running.data_tape.TapeContents",
        lambda stream, *more: mounted.append(stream) or TapeContents(stream, *more),
    )
    tape = analysis.tape
    analyse(analysis.code, tape, None, analysis.normals)
    assert len(mounted) == 3
    read = [
        (len(batch), mounted[-1].tell()) for batch in batches(tape, analysis.grid, np.ones(213), 5)
    ]
    assert [size for size, _ in read] == [5] * 42 + [3]
    assert set(np.diff([place for _, place in read[:-1]])) == {5 * 51}  # five words and a new line


def test_tapes_carry_a_run_a_forecast_and_the_next_run(oldcast, tmp_path):
    tape, first, ahead = tmp_path / "data.tape", tmp_path / "first", tmp_path / "ahead"
    assert oldcast.json("besk", "punch", EMBEDDED_REPORTS, tape)["stations"] == 213
    assert oldcast.text("besk", "run", tape, "--out", first) == oldcast.text("besk", "run")
    assert {"tape.png", "analysis.png", "normals.tape"} <= {path.name for path in first.iterdir()}
    options = "--hours=12", "--charts=none", "--out", ahead
    oldcast.text("besk", "forecast", first / "result.tape", *options)
    later = tmp_path / "later.csv"
    later.write_text(EMBEDDED_REPORTS.read_text().replace("08 12:00", "09 00:00"))
    guided = besk.run(later, forecast=ahead / "forecast.tape", normal=first / "normals.tape")
    with xarray.open_dataset(ahead / "fields.nc") as fields:
        np.testing.assert_allclose(guided.computed.forecast_m, fields.z500[-1], atol=0.051)
    assert "is valid at 2008-12-08T12:00, not at 2008-12-09T00:00" in oldcast.refusal(
        "besk", "run", later, "--forecast", first / "result.tape"
    )
    assert "not a data tape" in oldcast.refusal("besk", "punch", EMBEDDED_REPORTS, later)


def test_unusable_reports_are_dropped_and_counted(oldcast, tmp_path):
    rows = ["A,50,0,5500,270,40", "A,50,0,5500,270,40", "B,52,4,5480,,", "C,48,8,5520,0,0"]
    rows += ["D,,,5500,,", "E,-99.99,-99.99,5500,,", "F,-30,100,5800,,", "G,55,10,,270,30"]
    (path := tmp_path / "r.csv").write_text(
        HEADER + "\n".join(row.replace(",", ",2000-01-01,", 1) for row in rows)
    )
    found = oldcast.json("besk", "run", path)
    assert found["dropped"] == {"no_position": 2, "off_the_grid": 1, "repeated": 1, "no_height": 1}
    assert (found["stations"], found["machine_seconds"]) == (3, 2.5 + 2 + 2.5)


def test_no_reports_give_the_preliminary_field_and_a_warning(tmp_path):
    (tmp_path / "r.csv").write_text(HEADER)
    with pytest.raises(InputError, match="has no rows of reports"):
        besk.run(tmp_path / "r.csv", "2000-01-01")
    (tmp_path / "r.csv").write_text(HEADER + "A,2000-01-01T12:00,55,10,5500,270,30\n")
    with pytest.warns(UserWarning, match="the result is the preliminary field"):
        analysis = besk.run(tmp_path / "r.csv", correct=["A=remove"])
    assert not analysis.estimates().data_vars
    np.testing.assert_allclose(analysis.z500_m, analysis.computed.normals.height_m, atol=1e-6)


def test_the_operator_may_answer_by_table_or_at_the_typewriter(oldcast, tmp_path, monkeypatch):
    flagged = [each["station"] for each in oldcast.json("besk", "run")["flagged"]]
    table = tmp_path / "corrections.csv"
    table.write_text(f"station,action\n{flagged[0]},remove\n")
    by_table = oldcast.printout("besk", "run", "--corrections", table)
    assert re.search(f"CORRECTION TAPE: {flagged[0]} +REMOVED", by_table)
    assert "DENSITIES OF 213" in by_table
    monkeypatch.setattr("sys.stdin", io.StringIO("what\nremove\nall\n"))
    assert oldcast.text("besk", "run", "--ask") == by_table
    assert "no usable report from '99999'" in oldcast.refusal(
        "besk", "run", "--correct", "99999=5500"
    )


@pytest.mark.parametrize("end", ["first", "last"])
def test_verify_takes_one_time_or_a_period(end):
    both = {"time": "2008-12-08T12", end: "2008-12-01T12"}
    with pytest.raises(InputError, match="is for one case"):
        besk.verify(**both)


def test_a_result_traces_a_point_as_the_command_line_writes_it():
    result = besk.run()
    assert result.trace("3,20") == result.trace((3, 20))
