"""The area and the hour on which charts are matched, and Table 1 and Figure 5."""

import numpy as np
import pytest

from emulator import fnwc
from emulator.fnwc.method.grid import GRID
from tests.made_up import Weather, at, weather

LAT, LON = GRID.lat_lon


def test_a_run_says_when_its_charts_do_not_circle_the_pole(oldcast, tmp_path):
    words = "fnwc", "run", "--archive", weather().write(tmp_path / "a.nc"), "--date", "2004-01-10"
    assert "NO ZONAL MEAN" in " ".join(oldcast.printout(*words).split())
    assert "ZONAL" not in oldcast.printout("fnwc", "run")


def test_a_base_wider_than_the_bank_is_matched_on_the_area_that_they_share(tmp_path):
    wide = weather(first="2002-11-01T12", last="2004-02-10T12", lat=np.arange(10.0, 66, 5))
    is_recent = wide.times > at("2003-06-01")
    narrow = Weather(wide.times, wide.lat[4:], wide.lon, wide.z500[:, 4:], wide.slp[:, 4:])
    alike = narrow.write(tmp_path / "alike.nc")
    mixed = [
        narrow.only(~is_recent).write(tmp_path / "bank.nc"),
        wide.only(is_recent).write(tmp_path / "base.nc"),
    ]
    found, expected = (fnwc.run(archive, "2004-01-10") for archive in (mixed, alike))
    assert (len(found.computed.candidates.dates), found.printout) == (61, expected.printout)
    scores, expected = (
        fnwc.verify(archive, "2004-01-10", "2004-01-12") for archive in (mixed, alike)
    )
    assert scores.printout == expected.printout


@pytest.fixture(scope="module")
def twice_daily(tmp_path_factory):
    """The 00Z charts round 10 January 2004 are the 12Z charts round 15 January 2001."""
    made = weather(first="2000-01-01T00", hours=12)
    base, twin = made.index("2004-01-10T00"), made.index("2001-01-15T12")
    for field in (made.z500, made.slp):
        field[base - 20 : base + 32 : 2] = field[twin - 20 : twin + 32 : 2]
    return made.write(tmp_path_factory.mktemp("twice") / "a.nc")


def test_a_00z_chart_is_matched_against_the_12z_bank(twice_daily):
    forecast = fnwc.run(twice_daily, "2004-01-10T00", bank_hour=12, composite=1)
    assert forecast.analogs[0].date == at("2001-01-15T12")
    assert {str(date)[-5:] for date in forecast.computed.candidates.dates} == {"12:00"}
    assert forecast.computed.initial_match["SL 500"][0] == pytest.approx(1)
    assert "THOSE OF 12Z" in " ".join(forecast.printout.split())
    usual = fnwc.run(twice_daily, "2004-01-10T00")
    assert {str(date)[-5:] for date in usual.computed.candidates.dates} == {"00:00"}


def test_verify_takes_the_banks_hour_as_run_does(twice_daily):
    when = "2004-01-10T00"
    perfect = fnwc.verify(twice_daily, when, when, bank_hour=12, composite=1)
    assert list(perfect.percent_of_perfect("composite").values()) == pytest.approx([100] * 6)
    one = fnwc.run(twice_daily, when, bank_hour=12)
    many = fnwc.verify(twice_daily, when, when, bank_hour=12, initial_match=True)
    assert list(many.scores.cases[0].members) == [
        analog.date for analog in one.analogs if analog.accepted
    ]
    for name, row in many.scores.match_by_parameter().items():
        np.testing.assert_allclose(row, one.computed.initial_match[name], atol=1e-7)


def test_an_hour_that_the_archive_lacks_is_named(oldcast, twice_daily):
    words = "fnwc", "run", "--archive", twice_daily, "--date", "2004-01-10", "--bank-hour"
    assert "no charts for 06:00" in oldcast.refusal(*words, 6)
    assert "from 0 to 23" in oldcast.refusal(*words, 24)


def test_table_1_by_an_independent_correlation(oldcast):
    forecast = fnwc.run(days=0)
    ours, theirs = forecast.z500_m[0], forecast.computed.verifying_m[0, 0]
    america = (LAT > 20) & (LAT < 90) & (LON >= -130) & (LON < -40)
    expected = np.corrcoef(ours[america], theirs[america])[0, 1]
    assert forecast.computed.initial_match["D 500"][1] == pytest.approx(expected)
    assert "TABLE 1 - INITIAL MATCH" in oldcast.printout("fnwc", "run", "--initial-match")


def test_figure_5s_months_average_to_the_whole(twice_daily):
    result = fnwc.verify(twice_daily, "2004-01-01", "2004-03-31")
    months = result.scores.months()
    assert [month.month for month in months] == ["2004-01", "2004-02", "2004-03"]
    mean = np.average([month.climatology for month in months], weights=[m.cases for m in months])
    assert mean == pytest.approx(result.percent_of_perfect("climatology")["1-5"])
