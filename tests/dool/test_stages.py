"""The public equations, and runs in which the user's function chooses the analogues."""

import numpy as np
import pytest
import xarray as xr

import oldcast
from oldcast import InputError, dool
from oldcast.dool.method import quality, weighted_mean
from tests.made_up import weather

LAT, LON = np.arange(38.0, 55, 4), np.arange(-10.0, 11, 5)
BASE, PLACE = "2003-01-05T00", "46N,0E"
OPTIONS = [{}, {"research": True}, {"antilogues": True}, {"gradients": True}]


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    made = weather("2002-12-01T00", "2003-01-20T00", hours=12, lat=LAT, lon=LON)
    made.z500[30] = made.z500[20]  # a tie
    made.z500[25, 1, 1] = np.nan
    return made.write(tmp_path_factory.mktemp("dool") / "a.nc")


def run(archive, **options):
    return dool.run(archive, BASE, at=PLACE, steps=2, **options)


def verify(archive, **options):
    return dool.verify(archive, BASE, BASE, at=PLACE, **options)


def hindcast(archive, **options):
    return dool.hindcast(None, archive, BASE, BASE, days=1, **options)


def maps_of(made):
    return made.to_xarray().geopotential.squeeze().transpose(..., "latitude", "longitude").values


def worst(base_m, candidate_m):
    """Prefer what a short list by Q drops first, on a scale that Q's rounding would flatten."""
    return -1e-9 * quality(base_m, candidate_m)


def test_the_equations_take_lists():
    assert quality([5500, 5400], [5501, 5393]) == 5
    assert quality([0, 0, 0], [1, 7, 99], inside=[True, True, False]) == 5
    assert np.isnan(quality([1, 2], np.ma.array([1, 2], mask=[False, True])))
    assert weighted_mean([1, 2, 3, 4, 5, 99], [7] * 6) == pytest.approx(3)  # of the first five


@pytest.mark.parametrize("equation", [quality, weighted_mean])
@pytest.mark.parametrize(
    "pair",
    [
        ([1, 2, 3], [1, 2]),
        ([1, 2, 3], [1]),
        (1, 2),
        ([], []),
        (np.ones((2, 4)), np.ones((3, 4))),
        (["a"], [1]),
        ([[1, 2], [3]], [1, 2]),
    ],
)
def test_an_equation_refuses_what_does_not_fit(equation, pair):
    with pytest.raises(InputError, match="length"):
        equation(*pair)


@pytest.mark.parametrize(("q_m", "count"), [([1, -1], 2), ([1, 1], 0), ([1, 1], 1.5)])
def test_the_mean_refuses_a_negative_q_or_a_bad_count(q_m, count):
    with pytest.raises(InputError):
        weighted_mean([1, 2], q_m, count)


def test_a_result_has_the_arrays_that_the_equations_need(archive):
    forecast, cases = run(archive), verify(archive).cases
    search, best = forecast.search, forecast.steps[0]
    np.testing.assert_allclose(quality(search.pattern_m, search.circles_m), search.q_m)
    assert weighted_mean(best.forecast_m, best.q_m) == forecast.point_forecasts()["ana5_m"]
    np.testing.assert_allclose(cases.analogues.q_m, [np.sort(search.q_m)[:10]])


@pytest.mark.parametrize("options", OPTIONS)
def test_the_public_function_changes_no_digit(archive, options):
    same = {"stages": {"quality": quality}, **options}
    for command in (run, verify):
        usual, ours = command(archive, **options), command(archive, **same)
        assert ours.summary | {"cautions": []} == usual.summary | {"cautions": []}
        xr.testing.assert_equal(ours.to_xarray(), usual.to_xarray())
        lines = [line for line in ours.printout.splitlines() if "REPLACED BY" not in line]
        assert lines == usual.printout.splitlines()
    usual_maps = maps_of(hindcast(archive, **options))
    np.testing.assert_array_equal(maps_of(hindcast(archive, **same)), usual_maps)


def test_a_replacement_chooses_among_all_candidates_and_q_still_weighs_them(archive):
    search, forecast = run(archive).search, run(archive, stages={"quality": worst})
    rows = np.argsort(-search.q_m, kind="stable")[:12]
    assert list(forecast.steps[0].dates) == list(search.dates[rows])
    np.testing.assert_allclose(forecast.steps[0].q_m, search.q_m[rows])
    np.testing.assert_allclose(forecast.search.measure, -1e-9 * search.q_m)
    ana5_m = np.average(search.sequels_m[rows[:5]], weights=1 / search.q_m[rows[:5]])
    assert forecast.point_forecasts()["ana5_m"] == pytest.approx(ana5_m)
    table = forecast.printout.partition("RMS\n")[2].partition("\n\n")[0]
    printed_m = [float(line.split()[4]) for line in table.splitlines()]
    assert printed_m == sorted(printed_m, reverse=True)
    assert "RANK 1 OF" in forecast.trace(search.dates[rows[0]])


@pytest.mark.parametrize("stages", [None, {"quality": worst}])
@pytest.mark.parametrize("options", OPTIONS)
def test_verify_and_hindcast_forecast_as_a_run_does(archive, options, stages):
    options = {"stages": stages, **options}
    single, scored = run(archive, **options), verify(archive, **options)
    assert list(scored.cases.analogues.dates[0]) == list(single.steps[0].dates[:10])
    np.testing.assert_allclose(
        scored.computed.map_cases[0].maps["moving", "ana5"].forecast, single.z500_m[1]
    )
    made = hindcast(archive, **options)
    np.testing.assert_allclose(maps_of(made) / 9.80665, single.z500_m, atol=0.01)
    assert set(single.departures()) <= set(made.cautions)


def test_every_command_gives_the_points_in_one_order_across_the_date_line(tmp_path):
    made = weather("2002-12-01T00", "2003-01-07T00", hours=12, lat=LAT, lon=LON + 180)
    path = made.write(tmp_path / "a.nc")
    options = {
        "at": "46N,180W",
        "stages": {"quality": lambda _, rows: rows[:, min(1, len(rows[0]) - 1)]},
    }
    forecast = dool.run(path, BASE, **options)
    south_west_m = made.z500[np.isin(made.times, forecast.search.dates), 1, 1]
    np.testing.assert_allclose(forecast.search.measure, south_west_m)
    dates = dool.verify(path, BASE, BASE, **options).cases.analogues.dates[0]
    assert list(dates) == list(forecast.steps[0].dates[:10])


@pytest.mark.parametrize("command", [run, verify, hindcast])
def test_an_experiment_names_its_function(archive, command):
    cautions = command(archive, stages={"quality": worst}).cautions
    assert "EXPERIMENT: STAGE QUALITY REPLACED BY WORST" in cautions


@pytest.mark.parametrize("command", [run, verify])
def test_an_experiment_is_saved_and_compared_but_not_replayed(archive, command, tmp_path):
    experiment = command(archive, stages={"quality": worst})
    folder = experiment.save(tmp_path / "run", charts="none")
    assert oldcast.compare(folder, experiment).within(0)
    assert not oldcast.compare(folder, command(archive)).within(0.1)
    with pytest.raises(InputError, match="cannot be repeated"):
        oldcast.replay(folder)


@pytest.mark.parametrize("command", [run, verify, hindcast])
@pytest.mark.parametrize(
    ("function", "fault"),
    [(lambda base, rows: 1.0, "shape"), (lambda base, rows: rows[:, 0] * np.nan, "NaN")],
)
def test_a_bad_return_names_the_stage(archive, command, function, fault):
    with pytest.raises(InputError, match=f"stage `quality`.*{fault}"):
        command(archive, stages={"quality": function})
