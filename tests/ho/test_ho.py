import runpy

import numpy as np
import pytest

from emulator import ho
from emulator.core.embedded import EMBEDDED, FIXTURES, paper
from emulator.ho.running.inputs import EMBEDDED_TABLES
from tests.made_up import days

YEARS = "--fit", "2000:2005", "--normals", "2000:2009", "--principal", "east"


def test_the_embedded_tables_add_up_and_resemble_table_1(oldcast):
    found = oldcast.json("ho", "tables")
    assert found["weeks"] == 159
    assert (
        np.corrcoef(
            np.ravel(list(found["frequencies"].values())),
            np.ravel(list(paper("ho")["table_1"].values())),
        )[0, 1]
        > 0.95
    )
    for name, counts in found["counts"].items():
        assert (
            np.sum(counts, axis=1).tolist() == np.sum(found["counts"]["Nashville"], axis=1).tolist()
        )
        assert (found["frequencies"][name] - np.sum(counts, axis=0)).tolist().count(0) == 4
    assert "STAND-IN" in oldcast.printout(
        "ho", "tables", "--principal", "pueblo", "--trace", "Sault Ste. Marie"
    )
    assert "already counted" in oldcast.refusal("ho", "tables", "--fit", "1900:1910")


@pytest.mark.parametrize("command", ["run", "tables"])
def test_the_embedded_tables_take_no_options_for_files(oldcast, command):
    for name, value in (("--units", "C"), ("--stations", EMBEDDED / "us-daily-stations.csv")):
        assert f"{name} describes daily files" in oldcast.refusal("ho", command, name, value)


def test_the_default_tables_are_the_evidence_and_table_1():
    forecast, tables = ho.run(), ho.tables()
    assert forecast.to_dataframe().evidence.tolist() == pytest.approx(forecast.evidence, abs=1e-4)
    weeks = tables.to_dataframe().set_index("station")
    assert weeks["near normal"].tolist() == tables.frequencies[:, 2].tolist()


def test_the_evidence_is_the_weighted_sum_of_deviates(oldcast):
    forecast, deviates = ho.run().computed, oldcast.json("ho", "tables")["deviates"]
    by_hand = sum(
        np.array(deviates[station.name])[:, area]
        * (2 if station.lon < -100 else 1)
        * (0.5 if area == 2 else 1)
        for station, area in zip(forecast.tables.stations, forecast.areas, strict=True)
        if station.name not in ("Shreveport", "SaultSteMarie", "Duluth", "ElPaso")  # each alone
    )
    found = oldcast.json("ho", "run")
    assert found["evidence"] == pytest.approx(by_hand, abs=1e-4)
    assert found["category"] == by_hand.argmax() + 1 == found["next_week"]["Nashville"]
    assert (
        found["next_week"]["Tampa"] == oldcast.json("ho", "run", "--principal", "tampa")["category"]
    )


def test_the_real_data_give_the_embedded_tables(samples):
    made = runpy.run_path(str(FIXTURES / "make_ho_tables.py"))["tables_text"](samples / "us-daily")
    assert made == EMBEDDED_TABLES.read_text()


def test_the_thesis_skill_does_not_reproduce(oldcast, samples):
    found = oldcast.json("ho", "verify", samples / "us-daily")
    assert (found["heidke"], found["persistence_heidke"]) == pytest.approx((0.17, -0.03), abs=0.03)
    assert np.sum(found["table"]) == found["weeks"]


@pytest.fixture
def relay(tmp_path):
    """Whatever the west has in one week, the east has in the next."""
    dates = days("1999-11-02", "2010-03-01")  # from a Tuesday
    weekly = np.random.RandomState(3).choice([-15, -6, 0, 6, 15], len(dates) // 7 + 2).repeat(7)
    for name, lead in (("east", 0), ("west", 7)):
        rows = (
            f"{str(date)[:10]},{60 + anomaly},{40 + anomaly}\n"
            for date, anomaly in zip(dates, weekly[lead:], strict=False)
        )
        (tmp_path / f"{name}.csv").write_text("date,tmax_f,tmin_f\n" + "".join(rows))
    (tmp_path / "stations.csv").write_text(
        "station,name,lat,lon\nEAST,East,40,-80\nWEST,West,40,-110\n"
    )
    return tmp_path


def test_a_perfect_predictor_is_found(oldcast, relay):
    words = (
        "ho",
        "verify",
        relay,
        *YEARS,
        "--test",
        "2006:2009",
        "--set",
        "smallest_area=1",
        "--set",
        "harmonics=0",
    )
    assert oldcast.json(*words)["heidke"] > 0.95
    assert "APPENDIX III" in oldcast.printout(*words)
    assert "choose one of East, West" in oldcast.refusal(*words, "--principal", "Nashville")
    assert "only 0 of 2 stations" in oldcast.refusal(
        "ho", "run", relay, *YEARS, "--week", "2020-01-01"
    )


def test_a_short_week_and_the_pair_it_breaks_are_left_out_and_counted(oldcast, relay):
    whole = oldcast.json("ho", "tables", relay, *YEARS)
    lines = (relay / "east.csv").read_text().splitlines(keepends=True)
    (relay / "east.csv").write_text(
        "".join(
            line for line in lines if line[:10] not in ("2003-01-15", "2003-01-16", "2003-01-17")
        )
    )
    found = oldcast.json("ho", "tables", relay, *YEARS)
    assert (found["weeks"], found["pairs"]) == (whole["weeks"] - 1, whole["pairs"] - 2)
    assert found["left_out"] == {"short_weeks": 1, "pairs": 1}
