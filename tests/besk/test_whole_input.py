"""Soundings that are each possible, and wrong taken together."""

import json
from pathlib import Path

import pandas as pd
import pytest

from emulator.besk.running.inputs import EMBEDDED_REPORTS
from oldcast import InputWarning, besk

REAL = pd.read_csv(EMBEDDED_REPORTS)
EUROPE = REAL[REAL.lon.between(-30, 60) & (REAL.lat > 30)]
AMERICA = REAL[REAL.lon.between(-130, -55) & (REAL.lat > 25)]


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        (REAL.rename(columns={"lat": "lon", "lon": "lat"}), "swapped"),
        (EUROPE.rename(columns={"lat": "lon", "lon": "lat"}), "swapped"),
        (REAL.assign(lon=-REAL.lon), "positive to the west"),
        (EUROPE.assign(lon=-EUROPE.lon), "positive to the west"),
        (AMERICA.assign(lon=-AMERICA.lon), "positive to the west"),
        (REAL.assign(height_m=REAL.height_m / 0.3048), "in feet"),
        (REAL.assign(wind_speed_ms=REAL.wind_speed_ms * 1.944), "knots may be labelled m/s"),
        (REAL.rename(columns={"wind_speed_ms": "wind_speed_kt"}), "m/s may be labelled knots"),
        (REAL[REAL.lat < -10], "no report of 2008-12-08T12:00 can be used"),
    ],
)
def test_the_likely_cause_is_named(oldcast, tmp_path, table, cause):
    table.to_csv(tmp_path / "r.csv", index=False)
    assert cause in oldcast("besk", "punch", tmp_path / "r.csv", tmp_path / "tape").err


@pytest.mark.parametrize("table", [REAL, EUROPE, AMERICA])
def test_true_reports_raise_no_doubt(oldcast, tmp_path, table):
    table.to_csv(tmp_path / "r.csv", index=False)
    assert oldcast("besk", "punch", tmp_path / "r.csv", tmp_path / "tape").err == ""


def test_reports_within_two_hours_belong_and_the_rest_are_counted(oldcast, tmp_path):
    clocks = "11:04", "13:59", "14:30"
    rows = (f"S{n},2008-12-08 {clock},50,{5 * n},5500\n" for n, clock in enumerate(clocks))
    (path := tmp_path / "r.csv").write_text("station,time,lat,lon,height_m\n" + "".join(rows))
    finished = oldcast("besk", "run", path, "--time", "2008-12-08T12", "--json")
    assert [json.loads(finished.out)[key] for key in ("stations", "other_times")] == [2, 1]
    assert "1 report too far from 2008-12-08T12:00" in finished.err
    assert "has no reports for" in oldcast.refusal("besk", "run", path, "--time", "2008-12-09T12")
    released = Path(__file__).parents[1] / "samples" / "inputs" / "release-times.csv"
    assert oldcast.json("besk", "run", released)["time"] == "2008-12-08T12:00"


@pytest.mark.parametrize("row", ["02963,,", "ABC,,"])
def test_a_correction_with_no_value_and_no_action_is_an_error(oldcast, tmp_path, row):
    (tmp_path / "c.csv").write_text(f"station,action,height_m\n{row}\n")
    assert "line 2: has no new value" in oldcast.refusal(
        "besk", "run", "--corrections", tmp_path / "c.csv"
    )


def test_the_window_is_a_constant_that_can_be_set():
    clocks = ["2008-12-08 12:00", "2008-12-08 13:00", "2008-12-08 14:30"]
    reports = pd.DataFrame({"station": list("ABC"), "time": clocks, "lat": 50, "lon": [0, 5, 10]})
    wide = besk.run(
        reports.assign(height_m=5500), "2008-12-08T12", settings={"report_window_hours": 2.5}
    )
    assert wide.summary["stations"] == 3
    with pytest.warns(InputWarning, match="2 reports too far"):
        narrow = besk.run(
            reports.assign(height_m=5500), "2008-12-08T12", settings={"report_window_hours": 0.5}
        )
    assert narrow.summary["stations"] == 1


@pytest.mark.parametrize(
    ("name", "period", "month"),
    [
        ("temp.txt", {"first": "2021-12-28", "last": "2022-01-20"}, "2022-01"),
        ("temp.txt", {"first": "2022-01-14", "last": "2022-02-13"}, "2022-01"),
        ("temp.txt", {"first": "2022-02-14", "last": "2022-03-13"}, "2022-02"),
        ("temp.txt", {"first": "2022-02-16", "last": "2022-03-15"}, "2022-03"),
        ("20220310.txt", {"first": "2022-01-01"}, "2022-03"),
    ],
)
def test_a_period_dates_temp_messages_unless_their_file_does(tmp_path, name, period, month):
    reports, listed = tmp_path / name, tmp_path / "stations.csv"
    reports.write_text("TTAA 14121 72558 50570 15160 27020=\nTTAA 15001 72558 50571 15160 27020=")
    listed.write_text("station,lat,lon\n72558,41.3,-96.4\n")
    given = {"area": "north-america", "stations": listed}
    times = [f"{month}-14T12:00", f"{month}-15T00:00"]
    assert [str(turn.time) for turn in besk.cycle(reports, **period, **given).turns] == times
    assert str(besk.verify(reports, time=times[1], **given).turns[0].time) == times[1]


@pytest.mark.parametrize(
    "period",
    [[], ["--from=2022-01-01"], ["--to=2022-01-31"], ["--from=2022-01-14", "--to=2022-02-14"]],
)
def test_a_period_that_leaves_a_messages_month_in_doubt_dates_none(oldcast, tmp_path, period):
    (reports := tmp_path / "temp.txt").write_text("TTAA 14121 72558 50570 15160 27020")
    refusal = oldcast.refusal("besk", "cycle", reports, *period)
    assert "no month or year; give --from and --to, less than a month apart" in refusal
