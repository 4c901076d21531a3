"""Hindsight and stand-ins are told from the data, and marked on everything that a run gives."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from emulator.fnwc.running.land import is_on_land
from emulator.pages.printing import SIMULATED
from emulator.runs.target import ANY_TABLE
from emulator.sam.running.inputs import EMBEDDED_REPORTS as SURFACE
from formats.lineage import Lineage
from oldcast import InputError, besk, dool, fnwc, ho, replay, sam
from tests.made_up import at, weather
from tests.test_promises import RELEASE_1_1

pytestmark = pytest.mark.usefixtures("no_charts")
INPUTS, AREA = RELEASE_1_1 / "inputs", {"area": "north-america"}
HO = {"daily": INPUTS / "daily", "principal": "Omaha", "normals": "1930:1932", "fit": "1930:1932"}


def hindsight(result):
    return [each.split(" USED ")[0][12:] for each in result.cautions if each[:9] == "HINDSIGHT"]


def soundings(*times):
    return pd.DataFrame({"lat": 40, "lon": -90, "time": times, "height_m": 5500})


def surface(time):
    return pd.read_csv(SURFACE, comment="#", keep_default_na=False).assign(valid=time)


@pytest.fixture(scope="module")
def cycle():
    return besk.cycle(soundings("2008-12-08T00", "2008-12-08T12", "2008-12-09T00"), **AREA)


def test_sam_driven_by_a_cycle_is_perfect_prog_unasked(cycle, tmp_path):
    rain = sam.run(surface("2008-12-08 07:00"), cycle)
    assert (rain.summary["perfect_prog"], "PERFECT PROG" in rain.printout) == (True, True)
    fields = xr.load_dataset(rain.save(tmp_path / "run") / "fields.nc")
    assert (fields.perfect_prog, fields.latest_observation) == ("true", "2008-12-09T00:00")
    assert replay(tmp_path / "run").identical


def test_a_forecast_from_a_cycles_first_analysis_rests_on_that_alone(cycle):
    upper = besk.forecast(start=cycle, date="2008-12-08T00", hours=24)
    rain = sam.run(surface("2008-12-08 07:00"), upper)
    assert upper.handed_on().latest_observation == at("2008-12-08T00")
    assert (rain.perfect_prog, hindsight(rain)) == (False, [])
    assert rain.handed_on().latest_observation == at("2008-12-08T07")


def test_a_forecast_from_later_years_is_hindsight_though_it_is_no_analysis():
    upper = fnwc.run(date="2050-03-26", days=3, research=True)
    rain = sam.run(surface("2050-03-27 07:00"), upper)
    assert (rain.perfect_prog, hindsight(rain)) == (False, ["THE 500 MB FORECAST"])
    assert "HINDSIGHT - THE 500 MB FORECAST" in rain.printout


@pytest.mark.parametrize("form", ["fields.nc", "result.tape"])
def test_an_analysis_is_no_first_guess_for_its_own_time(cycle, tmp_path, form):
    reports = soundings("2008-12-09T00")
    again = besk.run(reports, forecast=cycle.save(tmp_path / "cycle") / form, **AREA)
    assert (hindsight(again), "HINDSIGHT" in again.printout) == (["THE FIRST GUESS"], True)
    assert hindsight(besk.forecast(start=again, hours=1)) == ["THE FIRST GUESS"]
    for run, expected in (
        (tmp_path / "cycle", []),
        (again.save(tmp_path / "again"), hindsight(again)),
    ):
        assert hindsight(besk.run(reports, forecast=run / "forecast.tape", **AREA)) == expected


def test_a_normal_of_later_years_is_hindsight_and_its_tape_says_so(cycle, tmp_path):
    late = besk.run(soundings("2005-12-09T00"), normal=cycle.to_xarray(), **AREA)
    assert hindsight(late) == ["THE NORMAL"]
    tape = late.save(tmp_path / "run") / "normals.tape"
    assert hindsight(besk.run(soundings("2008-12-09T00"), normal=tape, **AREA)) == ["THE NORMAL"]
    assert hindsight(besk.run(soundings("2008-12-09T12"), normal=tape, **AREA)) == []


def test_ho_inside_his_years_is_no_hindsight_and_each_row_tells_of_later_ones(oldcast, tmp_path):
    assert hindsight(ho.run(**HO, week="1931-01-19")) == hindsight(ho.run()) == []
    options = [f"--{name}={value}" for name, value in HO.items() if name != "daily"]
    rows = tmp_path / "rows.csv"
    oldcast.printout("ho", "verify", HO["daily"], *options, "--test=1931", "--csv", rows)
    assert ANY_TABLE.is_ours(rows)
    assert pd.read_csv(rows).cautions.str.contains("THE NORMALS USE RECORDS LATER").all()


@pytest.mark.parametrize(
    ("analog", "is_late"), [("01-05", False), ("01-06", True), ("01-20", True), ("02-20", True)]
)
def test_an_analog_whose_fifteen_days_reach_the_forecast_is_hindsight(analog, is_late):
    record = pd.DataFrame({"station": "X", "date": pd.date_range("2001-01-01", "2001-03-31")})
    record = record.assign(tmax_f=60, tmin_f=40)
    days = fnwc.weather(record, date="2001-01-20", dates=[f"2001-{analog}"])
    assert (hindsight(days) == ["THE ANALOGS"], "HINDSIGHT" in days.printout) == (is_late, is_late)


def test_a_dates_message_hands_on_its_cautions(tmp_path):
    dates = fnwc.run(days=0, composite=5)
    record = pd.DataFrame({"station": "X", "date": pd.date_range("2046-01-01", "2073-01-31")})
    message = dates.save(tmp_path / "run") / "dates_message.txt"
    days = fnwc.weather(record.assign(tmax_f=60, tmin_f=40), dates=message)
    assert days.cautions == ["EXPERIMENT: COMPOSITE OF 5", SIMULATED]


def test_later_analyses_are_not_scored_as_the_drivers_forecast():
    given = INPUTS / "hourly.csv.gz", INPUTS / "waves.nc", "1980-05-05T07"
    scores = sam.verify(*given)
    assert scores.summary == sam.verify(*given, perfect_prog=True).summary
    assert np.isnan(scores.pressure[17].driver_rmse)


def test_a_dataset_of_stations_stays_simulated():
    reports = soundings("2008-12-08T00").rename_axis("station").to_xarray()
    assert not besk.run(reports, **AREA).simulated
    assert besk.run(reports.assign_attrs(simulated="true"), **AREA).simulated


def test_a_variable_of_a_result_keeps_its_marks(tmp_path):
    upper = besk.forecast(hours=1, settings={"batch": 6})
    upper.to_xarray().z500.to_netcdf(tmp_path / "alone.nc")
    for start in (upper.to_xarray().z500, tmp_path / "alone.nc"):
        later = besk.forecast(start=start, hours=1)
        assert later.cautions == [SIMULATED, "CONSTANT CHANGED IN BESK: BATCH = 6, NOT 5"]


def test_a_variable_of_a_simulated_file_is_simulated(tmp_path):
    real = weather().write(tmp_path / "real.nc")
    xr.load_dataset(real).assign_attrs(simulated="true").to_netcdf(tmp_path / "made.nc")
    for path, expected in ((real, False), (tmp_path / "made.nc", True)):
        heights = xr.load_dataset(path).z500
        for given in (heights, heights + 1):
            assert dool.run(given, date="2004-01-15", at="46,0").simulated is expected


def test_a_lineage_comes_back_from_attributes_and_from_notes():
    lineage = Lineage(("besk run 1991-08-19T00",), ("A", "B"), at("1991-08-19T00"))
    assert Lineage.from_attributes(lineage.as_attributes()) == lineage
    assert Lineage.from_notes(lineage.as_notes()) == lineage
    damaged = lineage.as_attributes() | {"latest_observation": "soon"}
    assert Lineage.from_attributes(damaged).latest_observation is None


def test_an_empty_dataset_is_refused():
    for empty in (xr.Dataset(), xr.Dataset(coords={"time": np.arange(3)})):
        with pytest.raises(InputError, match="has no variables"):
            dool.run(empty)


def test_kansas_has_no_sea():
    with pytest.raises(InputError, match="is on land"):
        fnwc.sea(at="38N,98W", days=0)
    land = [(38, -98), (38, 262), (56, 38), (72, -40), (67, 180), (67, -178), (25, 10), (65, -19)]
    sea = [(45, -40), (25, -90), (35, 18), (56, 3), (40, 180), (15, 88), (60, -85), (88, 0)]
    assert [is_on_land(*place) for place in land + sea] == [True] * 8 + [False] * 8


def test_a_file_with_no_leads_is_a_forecast_if_its_title_says_so(data):
    case = data / "1991-08-19"
    upper = xr.load_dataset(case / "forecast.nc")
    given = {"surface": case / "surface.csv", "time": "1991-08-19T07", "hours": 1}
    assert not sam.run(**given, upper=upper).perfect_prog
    assert sam.run(**given, upper=upper.assign_attrs(title="Heights")).perfect_prog
