"""The public equations, a forecast's arrays, and stages that the user replaces."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import oldcast
from oldcast import InputError, fnwc
from oldcast.fnwc import method
from tests.made_up import at, weather

DATE = "2004-01-10"
PUBLIC = {"correlation": method.correlation, "history_check": method.history_check}
COMMANDS = {
    "run": lambda archive, **options: fnwc.run(archive, DATE, **options),
    "verify": lambda archive, **options: fnwc.verify(archive, DATE, DATE, **options),
    "hindcast": lambda archive, **options: fnwc.hindcast(None, archive, DATE, DATE, **options),
}


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    made = weather(first="2000-11-01T12")
    with_a_hole = made.only(made.times != at("2002-01-12T12"))
    return with_a_hole.write(tmp_path_factory.mktemp("stages") / "a.nc")


@pytest.fixture(scope="module")
def usual(archive):
    return fnwc.run(archive, DATE)


def opposite(current, historical):
    return -method.correlation(current, historical)


def last_twelve(n):
    return [False] * 28 + [True] * 12


def members_by_each_command(archive, **options):
    run, verified, made = (command(archive, **options) for command in COMMANDS.values())
    assert_array_equal(verified.scores.cases[0].members, run.funnel().members)
    assert_array_equal(made.to_xarray().analog_date[0], run.funnel().members)
    return run, verified, made


def test_a_forecasts_arrays_lead_to_its_members(usual):
    r = usual.correlations
    assert r.shape == (4, len(usual.candidates))
    by_hand = ((r.T - r.mean(axis=1)) / r.std(axis=1)).mean(axis=1)
    assert_allclose(usual.n, by_hand, atol=1e-9)
    best = method.best_dates(usual.n)
    passed, limits = method.history_check(usual.history_n[:, best])
    assert_array_equal(usual.candidates[best[method.accepted(passed)]], usual.funnel().members)
    assert (limits, usual.matched_points.sum()) == (usual.computed.limits, usual.summary["points"])


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize(
    "options", [{}, {"history": "tighter", "settings": {"survivors": 12}, "composite": 4}]
)
def test_the_public_functions_give_the_usual_digits(archive, command, options):
    ours, theirs = (COMMANDS[command](archive, stages=stages, **options) for stages in ({}, PUBLIC))
    assert theirs.to_xarray().equals(ours.to_xarray())
    for stage in PUBLIC:
        assert f"EXPERIMENT: STAGE {stage} REPLACED BY {stage}".upper() in theirs.printout
    assert "REPLACED" not in ours.printout
    if command == "run":
        assert theirs.summary["analogs"] == ours.summary["analogs"]


@pytest.mark.parametrize("command", COMMANDS)
def test_a_correlation_is_asked_about_every_candidate_on_every_day(archive, usual, command):
    counts = []

    def counting(current, historical):
        counts.append(len(historical))
        return historical @ current

    COMMANDS[command](archive, stages={"correlation": counting})
    assert sum(counts) == 4 * 11 * len(usual.candidates)


def test_the_opposite_measure_chooses_the_worst_and_the_papers_measure_says_so(archive, usual):
    run, verified, _ = members_by_each_command(archive, stages={"correlation": opposite})
    assert_array_equal(run.funnel().best, usual.funnel().all[:-41:-1])
    assert_allclose(run.correlations, -usual.correlations, atol=1e-12)
    assert run.analogs[0].areas[0] < 0
    assert verified.percent_of_perfect("composite")["0"] < 0
    papers = COMMANDS["verify"](archive)
    for control in ("persistence", "climatology"):
        assert verified.percent_of_perfect(control) == papers.percent_of_perfect(control)
    assert "R (REPLACED)" in run.trace(run.analogs[0].date)


def test_a_rescaled_measure_changes_neither_the_message_nor_the_scores(archive, usual):
    stages = {"correlation": lambda *charts: 100 * method.correlation(*charts) - 300}
    run, verified, _ = members_by_each_command(archive, stages=stages)
    assert_array_equal(run.computed.large_scale_r, usual.computed.large_scale_r)
    assert run.printout.splitlines()[:54] == usual.printout.splitlines()[:54]
    assert verified.rows() == COMMANDS["verify"](archive).rows()


def test_a_measure_in_a_tiny_unit_chooses_the_same_dates(archive, usual):
    stages = {"correlation": lambda *charts: 1e-10 * method.correlation(*charts)}
    run, _, _ = members_by_each_command(archive, stages=stages)
    assert_array_equal(run.funnel().members, usual.funnel().members)


def test_a_history_check_decides_the_members(archive, usual):
    run, _, _ = members_by_each_command(archive, stages={"history_check": last_twelve})
    assert_array_equal(run.funnel().members, usual.funnel().best[28:38])
    assert "12 PASSED THE HISTORY CHECK." in " ".join(run.printout.split())


def test_a_trace_does_not_make_up_the_working_of_a_replaced_check(archive):
    run = fnwc.run(archive, DATE, stages={"history_check": lambda n: (last_twelve(n), (0.3, 7))})
    assert "AT 0.300/7.000" in " ".join(run.printout.split())
    assert "WORKING IS NOT KNOWN" in run.trace(run.analogs[0].date)


def test_an_experiment_is_saved_and_compared_but_not_replayed(archive, usual, tmp_path, no_charts):
    run = fnwc.run(archive, DATE, stages={"correlation": opposite})
    run.save(tmp_path / "run")
    assert oldcast.compare(tmp_path / "run", run).within(1e-3)
    comparison = oldcast.compare(usual, tmp_path / "run")
    assert not comparison.within(1)
    assert "opposite" in comparison.printout
    with pytest.raises(InputError, match="no code is ever loaded"):
        oldcast.replay(tmp_path / "run")


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize(
    ("stage", "function", "fault"),
    [
        ("correlation", lambda current, historical: 0.5, "shape"),
        ("correlation", lambda current, historical: historical[:, 0] * np.nan, "NaN"),
        ("history_check", lambda n: [True] * 39, "shape"),
        ("history_check", lambda n: n[0] * np.nan, "NaN"),
        ("history_check", lambda n: np.arange(40), "True or False"),
        ("history_check", lambda n: np.arange(40) < 9, "passed 9, and the composite needs 10"),
    ],
)
def test_a_bad_return_is_refused_by_its_stage(archive, command, stage, function, fault):
    with pytest.raises(InputError, match=f"the stage `{stage}` .*{fault}"):
        COMMANDS[command](archive, stages={stage: function})


def test_a_function_that_would_not_be_called_is_refused(archive):
    with pytest.raises(InputError, match="never be called"):
        fnwc.run(archive, DATE, history="none", stages={"history_check": last_twelve})
    with pytest.raises(InputError, match="no stage called"):
        fnwc.run(archive, DATE, stages={"quality": opposite})


def test_a_hindcast_takes_the_regression_and_later_years(archive):
    date, options = "2002-03-20", {"composite": "regression", "research": True, "days": 2}
    run = fnwc.run(archive, date, **options)
    chosen = [analog for analog in run.analogs if analog.accepted]
    assert max(analog.date for analog in chosen) > at("2003-01-01")
    made, source = fnwc.hindcast(None, archive, date, date, **options), weather("2000-11-01T12")
    by_hand = sum(each.weight * source.z500[source.index(each.date) + 2] for each in chosen)
    assert_allclose(made.to_xarray().geopotential[0, 2].squeeze() / 9.80665, by_hand, atol=0.01)
    assert set(made.cautions) == set(run.departures())
    with pytest.raises(InputError, match="equal members"):
        fnwc.hindcast(None, archive, members=True, **options)


def test_the_tightest_screen_fills_a_larger_composite(archive):
    run, _, _ = members_by_each_command(archive, history="tightest", composite=20)
    assert len(run.funnel().members) == 20


@pytest.mark.parametrize(
    ("function", "arguments"),
    [
        (method.correlation, ([1, 2, 3], [1, 2])),
        (method.correlation, ([1, 2, 3], [[1], [2], [3]])),
        (method.correlation, (np.ones((2, 3)), np.ones((4, 3)))),
        (method.correlation, ([1, 2], [[1, 2], [3]])),
        (method.normalized, ([],)),
        (method.average_n, ([0.1, 0.2, 0.3, 0.4],)),
        (method.best_dates, (np.ones((11, 40)),)),
        (method.best_dates, ([1, 2], -1)),
        (method.history_check, (np.ones((40, 11)),)),
        (method.history_check, (1e12 * np.eye(11),)),
        (lambda: method.Constants(recent_step=0), ()),
        (lambda: method.Constants(recent_limit=np.nan), ()),
        (method.accepted, ([3, 1, 2],)),
        (method.separate, (np.ones((73, 144)),)),
        (method.separate, (np.full((63, 63), np.nan),)),
    ],
)
def test_an_equation_refuses_what_it_would_misread(function, arguments):
    with pytest.raises(InputError):
        function(*arguments)


def test_a_flat_chart_has_no_correlation_though_its_mean_is_rounded():
    flat, sloping = [5500.1] * 7, list(range(7))
    assert np.isnan(method.correlation([flat, flat, sloping], [flat, sloping, flat])).all()


def test_a_masked_value_is_missing():
    assert np.isnan(method.correlation(np.ma.masked_equal([1, 2, -999], -999), [1, 2, 3]))


def test_separation_covers_the_points_that_have_values(usual):
    assert_array_equal(method.separate(usual.z500_m).sl, usual.computed.patterns_500.sl)
