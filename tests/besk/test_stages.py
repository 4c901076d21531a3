"""The public equations, a result's working, and a weight of the user's own."""

import json

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import oldcast
from emulator.besk.constants import GRIDS
from emulator.besk.running import normals
from emulator.core.embedded import REAL_NORMAL
from formats.errors import InputError
from oldcast import besk
from oldcast.besk import method

PAPERS = {"mu_1": method.mu_1, "mu_2": method.mu_2, "mu_h": method.mu_h}
REPORTS = pd.DataFrame(
    {
        "station": ["A", "B", "C"],
        "time": "2010-01-15T12:00",
        "lat": [55, 57, 60],
        "lon": [10, 15, 5],
        "height_m": [5500, 5480, 5400],
        "wind_dir_deg": [270, 260, None],
        "wind_speed_kt": [30, 40, None],
    }
)
TWO_TIMES = pd.concat([REPORTS, REPORTS.assign(time="2010-01-16T00:00")], ignore_index=True)


def halving(r2):
    return 0.5**r2


@pytest.mark.parametrize("arithmetic", ["besk", "float"])
def test_the_public_weights_give_the_usual_result(arithmetic):
    usual = besk.run(REPORTS, arithmetic=arithmetic, passes=2)
    same = besk.run(REPORTS, arithmetic=arithmetic, passes=2, stages=PAPERS)
    assert_array_equal(same.z500_m, usual.z500_m)
    assert same.flagged == usual.flagged


@pytest.mark.parametrize("stage", PAPERS)
def test_a_replacement_weighs_every_estimate_of_its_kind_and_no_other(stage):
    found = besk.run(REPORTS, stages={stage: halving}).estimates()
    for name, weight in (PAPERS | {stage: halving}).items():
        applies = found.uses_wind != (name == "mu_h")
        assert_allclose(found[name], np.where(applies, weight(found.r2.values), 0))


@pytest.mark.parametrize("arithmetic", ["besk", "float"])
def test_one_station_with_an_even_weight_by_hand(arithmetic):
    # Against the preliminary 0.3, a weight of 0.1 moves a point a quarter of the way.
    # It is zero beyond two meshes, where nothing may move.
    stages = {"mu_h": lambda r2: np.where(r2 <= 4, 0.1, 0)}
    made = besk.run(REPORTS[2:], stages=stages, arithmetic=arithmetic)
    departure_m = 5400 - made.to_dataframe().guess_m[0]
    (x, y), (station_x, station_y) = GRIDS["atlantic"].xy, GRIDS["atlantic"].to_xy(60, 5)
    near = np.hypot(x - station_x, y - station_y) <= 2
    change_m = made.z500_m - made.to_xarray().preliminary[0]
    assert_allclose(change_m, np.where(near, departure_m / 4, 0), atol=1e-4)


def test_the_estimates_and_equation_15_rebuild_the_analysis():
    made = besk.run(REPORTS, arithmetic="float", settings={"batch": 2})
    height_m = made.to_xarray().preliminary[0].values.copy()
    weight = np.full(height_m.shape, 0.3)
    for row in made.estimates().to_dataframe().fillna(0).itertuples():
        below = row.mu_1 + 2 * row.mu_2 + row.mu_h
        above = (row.mu_1 + row.mu_h) * row.z_1 + row.mu_2 * (row.z_2 + row.z_3)
        at = row.j, row.i
        height_m[at], weight[at] = method.equation_15(
            height_m[at], weight[at], below / row.density, above / row.density
        )
        assert (row.height_m, row.weight) == pytest.approx((height_m[at], weight[at]))
    assert_allclose(height_m, made.z500_m)


@pytest.mark.parametrize("function", [besk.cycle, besk.verify])
def test_a_series_uses_a_replacement_in_every_score(function):
    withhold = {"withhold": True} if function is besk.cycle else {}
    usual = function(TWO_TIMES, **withhold)
    assert function(TWO_TIMES, **withhold, stages=PAPERS).turns[1] == usual.turns[1]
    # With no weight at all, each analysis is its first guess, whatever is withheld or planted.
    idle = function(TWO_TIMES, **withhold, stages=dict.fromkeys(PAPERS, np.zeros_like))
    assert "EXPERIMENT: STAGE MU_H REPLACED BY ZEROS_LIKE" in idle.printout
    for turn in idle.turns:
        assert (turn.fit_rms_m, turn.withheld_rms_m) == pytest.approx([turn.guess_rms_m] * 2)
    if function is besk.verify:
        assert idle.planted.largest_change_m < 1e-4
        assert idle.second_pass_rms_m == pytest.approx([turn.guess_rms_m for turn in idle.turns])


def test_an_experiment_is_marked_saved_and_compared_but_not_replayed(tmp_path, no_charts):
    made = besk.run(REPORTS, stages={"mu_h": halving}, trace=(25, 14))
    assert "EXPERIMENT: STAGE MU_H REPLACED BY HALVING" in made.printout
    assert "(12) MUH = YOUR OWN FUNCTION" in made.printout
    assert "(8)  MU1 = 30/" in made.printout
    folder = made.save(tmp_path / "mine")
    assert json.loads((folder / "run.json").read_text())["options"]["stages"] == {"mu_h": "halving"}
    assert oldcast.compare(folder, made).within(0)
    assert not oldcast.compare(folder, besk.run(REPORTS)).within(1)
    with pytest.raises(InputError, match="cannot be repeated"):
        oldcast.replay(folder)


@pytest.mark.parametrize("stage", PAPERS)
@pytest.mark.parametrize(
    ("wrong", "fault"),
    [
        (lambda r2: r2[1:], "shape"),
        (lambda _r2: 0.5, "shape"),
        (lambda r2: r2 * np.nan, "NaN"),
        (lambda r2: 1 - r2, "negative"),
    ],
)
def test_a_wrong_return_is_refused_by_the_stages_name(stage, wrong, fault):
    with pytest.raises(InputError, match=f"`{stage}`.*{fault}"):
        besk.run(REPORTS, stages={stage: wrong})


def test_the_machine_and_an_unknown_stage_are_refused():
    with pytest.raises(InputError, match=r"stages.* cannot be used with .*machine"):
        besk.run(REPORTS, machine=True, stages=PAPERS)
    with pytest.raises(InputError, match="mu_1, mu_2, mu_h"):
        besk.run(REPORTS, stages={"mu_3": halving})


@pytest.mark.parametrize(
    ("function", "arguments", "fault"),
    [
        (method.mu_h, ([[1], [2, 3]],), "`r2` must be"),
        (method.mu_1, ([1, np.nan],), "`r2` has a missing"),
        (method.z_1, ([1, 2], [1, 2, 3], 0), "shapes"),
        (method.z_2, (5400, [1, 2, 3], 0, 0), "a pair"),
        (method.equation_15, ([1, 2], [1, 2, 3], 1, 1), "shapes"),
        (method.exceeds_tolerances, (1, 1, "V"), "one of VI, VII"),
    ],
)
def test_an_equation_refuses_bad_arguments(function, arguments, fault):
    with pytest.raises(InputError, match=fault):
        function(*arguments)


def test_part_vii_has_the_papers_tolerances():
    found = method.exceeds_tolerances([50, -51, 0], [26, 25, 0], "VII")
    assert_array_equal(found, [[False, True, False], [True, False, False]])


def test_a_later_run_reads_no_normal_and_still_records_it(monkeypatch):
    first = besk.run(REPORTS)
    monkeypatch.setattr(normals, "on_grid", None)
    again = besk.run(REPORTS)
    assert_array_equal(again.z500_m, first.z500_m)
    assert again.run_record.journal.simulated[REAL_NORMAL] is False


def test_a_hindcast_in_memory_is_the_one_in_the_file(tmp_path):
    period = {"first": "2073-01-01", "last": "2073-01-01", "days": 1}
    written = besk.hindcast(tmp_path / "besk.nc", **period).to_xarray()
    assert besk.hindcast(None, **period).to_xarray().equals(written)


@pytest.mark.parametrize("name", ["mu_1", "mu_2", "mu_h"])
def test_a_weight_refuses_a_negative_square(name):
    with pytest.raises(InputError, match="cannot be negative"):
        getattr(besk.method, name)([1, -1])
