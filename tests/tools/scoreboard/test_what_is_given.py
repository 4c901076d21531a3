"""The truth is 5500 m everywhere, so that each score can be worked by hand."""

import csv

import numpy as np
import pytest
import xarray as xr

from oldcast import InputError, read, score

GRID = {"lat": [60.0, 50, 40, 30], "lon": [-10.0, 0, 10, 20, 30]}
DAYS = np.arange("2020-03-01", "2020-03-07", dtype="M8[D]").astype("M8[ns]")
STEPS = np.array([24, 48], "m8[h]").astype("m8[ns]")


def field(error_m, **coords):
    heights = xr.DataArray(5500.0, coords | GRID, [*coords, *GRID]) + error_m
    return heights.assign_attrs(units="m").to_dataset(name="z500")


TRUTH = field(0, time=DAYS)


def model(error_m):
    return field(error_m, time=DAYS[:2], step=STEPS)


def ensemble(dim="number"):
    """Its mean is 40 m out. The members' differences are 30, 60 and 90 m."""
    return model(xr.DataArray([0, 30, 90], {dim: [0, 1, 2]}))


def scores_of(forecast, lead=24, **options):
    return score({"mine": forecast}, TRUTH, **options).forecasts["mine"][lead]


def assert_is_the_ensemble(row):
    found = [row[key] for key in ("members", "rmse_m", "crps_m", "fair_crps_m")]
    assert found == pytest.approx([3, 40, 40 - 180 / 9, 40 - 180 / 6])


def filed(folder, parts):
    folder.mkdir()
    for place, part in enumerate(parts):
        part.to_netcdf(folder / f"{place}.nc")
    return folder


@pytest.mark.parametrize(
    "parts",
    [
        [model(10), model(50)],
        [model(10), model(50).assign_coords(number=1)],
        [model(10).assign_coords(number=0), model(50).assign_coords(number=0)],
        [ensemble().drop_vars("number"), ensemble().drop_vars("number").isel(number=[2, 1, 0])],
        [xr.concat([model(10), model(50)], "time")],
        [model(10).assign(z500_other=model(50).z500)],
        [model(9).isel(time=[day]).assign_attrs(model=name) for day, name in enumerate("ab")],
    ],
)
def test_two_models_are_never_one_column(parts, tmp_path):
    with pytest.raises(InputError, match="more than one forecast"):
        scores_of(filed(tmp_path / "both", parts))


def test_another_model_does_not_fill_in_for_a_run_that_blew_up_in_the_region(tmp_path):
    failed = model(50).where((model(0).lat < 45) | (model(0).time == DAYS[0]))
    assert scores_of(failed, region="45,65,-15,35")["blown_up"] == 1
    with pytest.raises(InputError, match="more than one forecast"):
        scores_of(
            filed(tmp_path / "both", [failed, model(10).isel(time=[1])]), region="45,65,-15,35"
        )


@pytest.mark.parametrize(
    "parts",
    [
        [ensemble("sample").drop_vars("sample")],
        [ensemble().isel(number=place) for place in range(3)],
        [ensemble().isel(number=0), ensemble().isel(number=[1, 2])],
        [model(error).assign_attrs(member=error) for error in (0, 30, 90)],
        [ensemble().isel(time=day, step=step) for day in (0, 1) for step in (0, 1)],
        [ensemble(), ensemble().isel(time=[1])],
    ],
)
def test_every_member_is_kept_however_it_is_filed(parts, tmp_path):
    assert_is_the_ensemble(scores_of(filed(tmp_path / "one", parts)))


def test_a_dimension_of_any_name_counts_members_unless_it_names_something_else():
    with pytest.warns(UserWarning, match="'draw' is taken to count"):
        assert_is_the_ensemble(scores_of(ensemble("draw")))
    with pytest.raises(InputError, match="runs along 'model'"):
        scores_of(ensemble("model"))


def test_a_start_with_fewer_members_takes_none_from_the_others():
    parts = [ensemble().isel(time=[0]), ensemble().isel(time=[1], number=[0, 1])]
    board = score({"mine": parts}, TRUTH)
    row = board.forecasts["mine"][24]
    assert row["rmse_m"] == pytest.approx(np.sqrt((40**2 + 15**2) / 2))
    assert (row["crps_m"], row["fair_crps_m"]) == pytest.approx(((20 + 7.5) / 2, (10 + 0) / 2))
    assert "some of the 3 members of mine" in board.left_out[0]


@pytest.mark.filterwarnings("error::formats.errors.InputWarning")
def test_a_control_and_its_members_in_grib(tmp_path):
    eccodes = pytest.importorskip("eccodes")
    with (tmp_path / "a.grib").open("wb") as stream:
        for number, error_m in enumerate((0, 30, 90)):
            message = eccodes.codes_grib_new_from_samples("regular_ll_pl_grib1")
            keys = {"dataType": "pf" if number else "cf", "number": number, "step": 24}
            keys |= {"shortName": "gh", "level": 500, "dataDate": 20200301, "dataTime": 0}
            eccodes.codes_set_key_vals(message, keys)
            size = eccodes.codes_get_size(message, "values")
            eccodes.codes_set_values(message, np.full(size, 5500.0 + error_m))
            eccodes.codes_write(message, stream)
    assert_is_the_ensemble(scores_of(tmp_path / "a.grib"))
    found = read(tmp_path / "a.grib", at=(50, 10))
    assert (found.values["z500_m"], found.notes[0][:14]) == (5540, "the mean of 3 ")


@pytest.mark.parametrize(("height_m", "error_m"), [(9500, 4000), (np.inf, 94_500), (0, 5500)])
def test_a_forecast_that_blows_up_pays_for_it(height_m, error_m):
    wild = model(10)
    wild.z500[1, 0], wild.z500[1, 1] = height_m, np.nan
    board = score({"wild": wild, "steady": model(20)}, TRUTH)
    for lead, error in {24: error_m, 48: 94_500}.items():
        row = board.forecasts["wild"][lead]
        assert row["rmse_m"] == pytest.approx(np.sqrt((10**2 + error**2) / 2))
        assert (row["blown_up"], board.forecasts["steady"][lead]["starts"]) == (1, 2)
    assert "wild: BLEW UP IN 1 OF 2 STARTS" in board.printout


@pytest.mark.parametrize("first_lost", [0, 1])
def test_a_run_that_passes_straight_to_nan_pays_for_it(first_lost):
    wild = model(10)
    wild.z500[1, first_lost:] = np.nan
    board = score({"wild": wild, "steady": model(20)}, TRUTH)
    assert board.forecasts["wild"][48]["rmse_m"] == pytest.approx(np.sqrt((10**2 + 94_500**2) / 2))
    assert board.forecasts["steady"][48]["starts"] == 2
    assert board.cautions == ["wild: BLEW UP IN 1 OF 2 STARTS, WHICH COUNT AGAINST IT"]


@pytest.mark.parametrize("lost", [np.s_[:, 1, :, 0], np.s_[0, :, :, 0]])
def test_a_patch_of_nan_takes_no_points_from_the_board(lost):
    wild = model(10)
    wild.z500[lost] = np.nan
    board = score({"wild": wild, "steady": model(20)}, TRUTH)
    assert (board.points, board.forecasts["steady"][48]["starts"]) == (20, 2)
    assert board.forecasts["wild"][48]["rmse_m"] > 94_500 / np.sqrt(10)  # a tenth of the values


@pytest.mark.parametrize("height_m", [np.nan, np.inf, -np.inf])
def test_losing_its_worst_member_improves_none_of_an_ensembles_scores(height_m):
    normals = field(-50, month=np.arange(1, 13))
    sound, wild = scores_of(ensemble(), 48, climatology=normals), ensemble()
    wild.z500.loc[{"number": 2, "step": STEPS[1]}] = height_m
    row = scores_of(wild, 48, climatology=normals)
    assert all(row[key] > 100 * sound[key] for key in ("rmse_m", "crps_m", "fair_crps_m"))
    assert (sound["acc"], row["acc"], row["blown_up"]) == (pytest.approx(1), -1, 2)


def test_a_member_that_only_pads_a_start_is_no_failure():
    padded = ensemble()
    padded.z500.loc[{"number": 2, "time": DAYS[1]}] = np.nan
    assert scores_of(padded)["rmse_m"] == pytest.approx(np.sqrt((40**2 + 15**2) / 2))


def test_a_gap_is_laid_to_its_owner_and_a_wrong_unit_is_no_blow_up():
    ours = model(10).assign_attrs(oldcast_steps="fnwc hindcast 2020-03-01T00")
    ours.z500[1, 1] = np.nan
    for gappy in (ours, [model(10).isel(time=[0]), model(10).isel(time=[1], step=[0])]):
        board = score({"gappy": gappy}, TRUTH)
        assert "gappy lacks 1" in board.left_out[0]
        assert board.cautions[0].startswith("gappy: ENDS EARLY IN 1 OF 2 STARTS")
    with pytest.raises(InputError, match="its values are in m2/s2"):
        scores_of(model(48_000))


def test_a_blank_lead_costs_no_other_forecast_its_score():
    board = score({"short": model(10).where(model(0).step < STEPS[1]), "long": model(20)}, TRUTH)
    assert [list(board.forecasts[name]) for name in ("short", "long")] == [[24], [24, 48]]
    assert "48 hours of short" in board.left_out[0]


def test_leads_by_other_names_and_off_the_hour():
    valid = DAYS[:2, None] + STEPS
    graphcast = field(10, batch=[0, 1], time=STEPS).assign_coords(
        datetime=(("batch", "time"), valid)
    )
    tabled = model(10).assign_coords(datetime=(("time", "step"), valid))
    for forecast in (graphcast, tabled):
        board = score({"mine": forecast}, TRUTH)
        assert board.forecasts["mine"][48]["rmse_m"] == pytest.approx(10)
        np.testing.assert_array_equal(board.starts, DAYS[:2])
    with pytest.raises(InputError, match="has none of the times"):
        scores_of(model(10).assign_coords(step=STEPS + np.timedelta64(30, "m")))


def test_each_kind_of_climatology():
    def error_of(normals):
        board = score(model(10).isel(time=[0]), TRUTH, climatology=normals)
        return board.forecasts["climatology"][24]["rmse_m"], "LATER THAN" in board.printout

    day = xr.DataArray(np.arange(1, 367), {"dayofyear": np.arange(1, 367)})
    hour = xr.DataArray([0, 12], {"hour": [0, 12]})
    month = xr.DataArray(np.arange(1, 13), {"month": np.arange(1, 13)})
    assert error_of(field(day + hour)) == (pytest.approx(31 + 29 + 2), False)
    assert error_of(field(month)) == (pytest.approx(3), False)
    years = np.array([f"{year}-03-02" for year in range(2018, 2025)], "M8[ns]")
    by_year = xr.DataArray([1, 2, 500, 500, 3, 4, 5], {"time": years})
    assert error_of(field(by_year)) == (pytest.approx(3), True)
    with pytest.raises(InputError, match="does not cover"):
        error_of(field(month).isel(lat=[0, 1]))


def test_a_forecast_is_never_the_truth():
    from_hour_0 = field(0, time=DAYS, step=STEPS - STEPS[0])
    one_lead = TRUTH.assign_attrs(oldcast_steps="fnwc hindcast 2020-03-01T00")
    for forecast in (from_hour_0, one_lead):
        with pytest.raises(InputError, match="holds a forecast"):
            score(model(10), forecast)
        with pytest.raises(InputError, match="holds a forecast"):
            score(model(10), TRUTH, climatology=forecast)


def test_names_a_region_and_cautions_at_the_command_line(oldcast, tmp_path):
    marks = {"oldcast_steps": "fnwc hindcast 2020-03-01T00", "cautions": "RESEARCH RUN"}
    forecast = model(xr.DataArray([10, 10, 99, 99, 99], {"lon": GRID["lon"]}))
    forecast.assign_attrs(marks).to_netcdf(tmp_path / "rate=1.nc")
    TRUTH.to_netcdf(tmp_path / "truth.nc")
    path, table = tmp_path / "rate=1.nc", tmp_path / "a.csv"
    words = "score", f"mine={path}", path, "--archive", tmp_path / "truth.nc"
    found = oldcast.json(*words, "--region", "40,60,350,0", "--csv", table)
    assert (found["points"], found["forecasts"]["mine"]["24"]["rmse_m"]) == (6, 10)
    assert found["cautions"] == ["mine: RESEARCH RUN", "rate=1: RESEARCH RUN"]
    rows = csv.DictReader(table.read_text().splitlines())
    assert {row["cautions"] for row in rows} == {"; ".join(found["cautions"])}
    assert "holds no point" in oldcast.refusal(*words, "--region", "tropics")
    assert "SOUTH,NORTH" in oldcast.refusal(*words, "--region", "60,40,0,10")
    assert "not a table of scores" in oldcast.refusal(*words[:2], "--csv", path)
