"""Which years and places a forecast may rest on, and what it says of them."""

import numpy as np
import pandas as pd
import pytest

from emulator import ho
from formats.errors import InputError, InputWarning

YEARS = {"principal": "A", "fit": "2000:2005", "normals": "2000:2005"}
WEEK = "2003-01-13"


@pytest.fixture
def daily():
    dates, random = pd.date_range("2000-01-01", "2005-12-31"), np.random.RandomState(5)
    stations = []
    for name, lon in zip("ABCD", (-80, -90, -105, -115), strict=True):
        mean_f = random.normal(50, 8, len(dates) // 7 + 1).repeat(7)[: len(dates)].round()
        columns = {"station": name, "date": dates, "lat": 40.0, "lon": lon}
        stations.append(pd.DataFrame(columns | {"tmax_f": mean_f + 9, "tmin_f": mean_f - 9}))
    return pd.concat(stations, ignore_index=True)


def warmed(daily, first, last):
    spoiled = daily.copy()
    spoiled.loc[daily.date.between(first, last), ["tmax_f", "tmin_f"]] += 30
    return spoiled


def words(result):
    return " ".join(result.printout.split())


@pytest.mark.parametrize(
    ("week", "outcome", "years"),
    [
        (WEEK, ("2003-01-14", "2003-03-03"), {}),
        (WEEK, ("2003-01-14", "2003-03-03"), {"fit": "2000:2002"}),
        ("2003-02-24", ("2003-02-25", "2003-03-03"), {}),  # the winter's last week
        ("2002-12-30", ("2002-12-31", "2003-03-03"), {"fit": "2003:2005", "normals": "2003:2005"}),
    ],
)
def test_spoiling_the_outcome_does_not_move_a_forecast(daily, week, outcome, years):
    forecast = ho.run(daily, week, **YEARS | years, trace="B")
    assert forecast.evidence.any()
    spoiled = ho.run(warmed(daily, *outcome), week, **YEARS | years, trace="B")
    assert spoiled.printout == forecast.printout
    assert "OWN WINTER OF 2002 TO 2003" in words(forecast)


def test_another_winter_does_move_it(daily):
    spoiled = ho.run(warmed(daily, "2002-01-14", "2002-03-03"), WEEK, **YEARS)
    assert spoiled.evidence != pytest.approx(ho.run(daily, WEEK, **YEARS).evidence, abs=0.01)


def test_verify_scores_the_forecasts_that_run_makes(daily):
    scored = ho.verify(daily, "2003", **YEARS).computed
    for week, forecast in list(zip(scored.weeks, scored.forecast, strict=True))[::2]:
        assert ho.run(daily, week - np.timedelta64(7, "D"), **YEARS).category == forecast + 1


def test_later_years_are_said(daily):
    def cautions(**years):
        return " ".join(ho.run(daily, WEEK, **YEARS | years).cautions)

    assert "THE TABLES AND THE NORMALS USE RECORDS LATER" in cautions()
    assert "THE TABLES USE RECORDS LATER" in cautions(normals="2000:2002")
    assert cautions(fit="2000:2002", normals="2000:2002") == ""
    assert "THE TABLES USE RECORDS LATER" in words(ho.run())


def test_the_years_printed_are_those_used(daily):
    daily = daily[(daily.station != "D") | (daily.date >= "2002")]
    wide = {"principal": "A", "fit": "1990:2020", "normals": "1878:2004"}
    printed = words(ho.verify(daily, "2004:2030", **wide))
    assert "OF 2000 TO 2005, NORMALS FROM 2000 TO 2004 (THE SHORTEST FROM 3 YEARS)" in printed
    assert "FORECASTS IN 2004 TO 2005" in printed


def test_fewer_than_three_years_are_refused(daily):
    with pytest.raises(InputError, match="no station has the 3 years"):
        ho.tables(daily, **YEARS | {"normals": "1878:2001"})
    with pytest.raises(InputError, match="in 2 years of 2004:2020"):
        ho.tables(daily, **YEARS | {"fit": "2004:2020"})
    short = daily[(daily.station != "B") | (daily.date >= "2003-12")]
    with pytest.raises(InputError, match="B lacks the 3 years"):
        ho.tables(short, **YEARS | {"principal": "B"})
    with pytest.warns(InputWarning, match="station B is left out"):
        assert len(ho.tables(short, **YEARS).frequencies) == 3


def test_only_the_northern_winter_is_forecast(daily):
    with pytest.raises(InputError, match="2003-07-14 is not in winter"):
        ho.run(daily, "2003-07-14", **YEARS)
    with pytest.raises(InputError, match="south of the equator"):
        ho.run(daily.assign(lat=-35.0), WEEK, **YEARS)


@pytest.mark.parametrize(
    ("last_day", "monday"), [("2005-07-31", "2005-02-28"), ("2005-12-31", "2005-12-26")]
)
def test_the_default_week_is_the_last_of_winter(daily, last_day, monday):
    records = daily[daily.date <= last_day]
    assert ho.run(records, **YEARS).printout == ho.run(records, monday, **YEARS).printout


def test_a_network_moved_to_europe_keeps_its_west(daily):
    at_home = ho.run(daily, WEEK, **YEARS)
    abroad = ho.run(daily.assign(lon=daily.lon + 110), WEEK, **YEARS, trace="C")
    assert abroad.evidence == pytest.approx(at_home.evidence)
    assert "WEST OF 20E. THAT LINE IS OURS" in words(abroad)
    assert "AT 5E IT IS WEST OF 20E" in words(abroad)
    assert "IS OURS" not in words(at_home)
