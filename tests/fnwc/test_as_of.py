"""The model of 1969, in `run`, `verify` and `hindcast`."""

import numpy as np
import pytest

from emulator import fnwc
from emulator.fnwc.method.separation import separate
from emulator.fnwc.running.inputs import open_analyses
from formats.errors import InputError
from tests.made_up import weather

AS_OF, DATE = "1969-06-01", "2004-01-10"


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    return weather().write(tmp_path_factory.mktemp("as_of") / "a.nc")


@pytest.fixture(scope="module")
def forecast(archive):
    return fnwc.run(archive, DATE, as_of=AS_OF, days=1)


def test_each_pass_keeps_the_dates_that_numpy_finds_most_alike(archive, forecast):
    dates, computed = forecast.candidates, forecast.computed
    heights = open_analyses(archive).heights(np.append(computed.date, dates))
    upper, lower = (separate(level, computed.covered) for level in heights)

    def r(fields):
        return np.corrcoef(fields[:, forecast.matched_points])[0, 1:]

    left = np.arange(len(dates))
    measures = r(upper.sl), r(lower.sr), r(upper.d - upper.sv) + r(lower.d - lower.sv)
    for measure, one_in, found in zip(measures, (8, 2, 2), forecast.screens, strict=True):
        left = left[np.argsort(-measure[left])][: -(-len(left) // one_in)]
        assert found.tolist() == dates[left].tolist()
    assert forecast.funnel().members.tolist() == [dates[left[0]].item()]
    assert sorted(forecast.funnel().all.tolist()) == dates.tolist()


def test_the_printout_and_the_json_give_each_pass_and_no_experiment(forecast):
    counts = [len(dates) for dates in forecast.screens]
    assert forecast.summary["screens"] == counts
    assert f"PASS 2, ON SR 1000, LEFT {counts[1]}." in forecast.printout
    assert "EXPERIMENT" not in forecast.printout


def test_the_trace_stops_at_the_pass_that_dropped_the_date(forecast):
    first, second, last = forecast.screens
    assert forecast.working(first[~np.isin(first, second)][0])[-1] == "DROPPED AT PASS 2."
    assert any(line.startswith("KEPT: STANDS NUMBER 1 ") for line in forecast.working(last[0]))


def test_verify_and_hindcast_choose_what_run_does(archive, forecast):
    scores = fnwc.verify(archive, DATE, DATE, as_of=AS_OF)
    made = fnwc.hindcast(None, archive, DATE, DATE, as_of=AS_OF, days=1)
    assert scores.scores.cases[0].members.tolist() == forecast.funnel().members.tolist()
    assert scores.summary["screens"] == made.summary["screens"] == forecast.summary["screens"]
    assert "PAPER, 1970-72" not in scores.printout  # those are the composite's scores


def test_from_july_1970_the_selection_is_the_usual_one(archive):
    later = fnwc.run(archive, DATE, as_of="1970-07-01", days=0)
    assert later.printout == fnwc.run(archive, DATE, days=0).printout
    assert "screens" not in later.summary


def test_what_the_screens_would_ignore_is_refused(archive):
    with pytest.raises(InputError, match="July 1970"):
        fnwc.verify(archive, as_of=AS_OF, history="all")
    with pytest.raises(InputError, match="July 1970"):
        fnwc.run(archive, DATE, as_of=AS_OF, stages={"correlation": lambda current, historical: 0})


@pytest.mark.parametrize("as_of", ["1950-01-01", "1969-02-28"])
def test_a_date_before_the_service_is_refused(archive, as_of):
    for command, given in (fnwc.run, ()), (fnwc.verify, ()), (fnwc.hindcast, (None,)):
        with pytest.raises(InputError, match="from March 1969"):
            command(*given, archive, DATE, as_of=as_of)


@pytest.mark.parametrize("date", ["2072-01-15T12", "2073-12-01T12"])
def test_its_dates_are_very_similar_to_the_later_forty(date):
    screened = fnwc.run(date=date, as_of=AS_OF, days=0).screens[-1]
    forty = fnwc.run(date=date, days=0).funnel().best
    assert (len(forty), 40 <= len(screened) <= 60) == (40, True)
    assert np.isin(forty, screened).sum() >= 27  # chance would give 1


def test_a_single_analog_only_occasionally_beats_climatology_and_persistence():
    cases = fnwc.verify(None, "2073-01-01T12", "2073-03-31T12", as_of=AS_OF).scores.cases
    rivals = "composite", "persistence", "climatology"
    analog, *others = np.array([[c.scores[name][1:6].mean() for c in cases] for name in rivals])
    assert 0 < (analog > np.max(others, axis=0)).mean() < 0.5
