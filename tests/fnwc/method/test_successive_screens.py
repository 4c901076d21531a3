"""The selection of 1969, on correlations that are given."""

import numpy as np
import pytest

from emulator.fnwc.constants import Constants
from emulator.fnwc.method.models import model_in_service
from emulator.fnwc.method.successive_screens import mean_left, one_pass, successive_screens


def screens(r, constants=None, fewest=1):
    def correlate(names, places):
        return np.array([r[name][places] for name in names])

    return successive_screens(r["SL 500"], correlate, constants or Constants(), fewest)


def alike(count):
    return dict.fromkeys(("SL 500", "SR 1000", "TDF 500", "TDF 1000"), np.zeros(count))


def test_the_reports_1680_dates_are_cut_as_appendix_a_says():
    first, second, last = (screen.kept for screen in screens(alike(1680)))
    assert 0.1 <= first / 1680 <= 0.2
    assert second == first / 2
    assert 40 <= last <= 60


def test_a_date_that_one_pass_drops_never_comes_back():
    r = {
        "SL 500": np.array([0, 9, 8, 7, 6, 1, 1, 1]) / 10,
        "SR 1000": np.array([9, 1, 2, 3, 4, 9, 9, 9]) / 10,
        "TDF 500": np.array([9, 9, 9, 2, 4, 9, 9, 9]) / 10,
        "TDF 1000": np.array([9, 9, 9, 8, 5, 9, 9, 9]) / 10,
    }
    r = {name: np.append(values, [-1] * 8) for name, values in r.items()}
    passes = screens(r, Constants(first_pass_share=0.25))
    assert [screen.left.tolist() for screen in passes] == [[1, 2, 3, 4], [4, 3], [3]]
    assert passes[-1].r == pytest.approx([0.5, 0.45])


def test_ties_go_to_the_earlier_date_and_enough_are_left_for_a_composite():
    r = alike(40) | {"SL 500": np.arange(40) / 40}
    assert screens(r, fewest=3)[-1].left.tolist() == [35, 36, 37]


@pytest.mark.parametrize(("date", "has_screens"), [("1970-06-30", True), ("1970-07-01", False)])
def test_the_screens_ended_in_july_1970(date, has_screens):
    assert model_in_service(np.datetime64(date, "m")).screens == has_screens


@pytest.mark.parametrize(
    ("date", "since"),
    [("1968-12-31", "1972-11-01"), ("1969-01-01", "1969-03-01"), ("1972-10-31", "1971-10-01")],
)
def test_a_date_takes_the_model_then_in_service_and_before_1969_the_last(date, since):
    assert model_in_service(np.datetime64(date, "m")).since == since


def test_each_pass_is_named_by_its_parameters_and_may_leave_one_date():
    passes = successive_screens(np.zeros(2), lambda _, places: [places] * np.ones(1), Constants())
    names = ["SL 500", "SR 1000", "TDF 500 AND TDF 1000"]
    assert [(screen.name, screen.kept) for screen in passes] == [(name, 1) for name in names]


@pytest.mark.parametrize(("share", "kept"), [(0.07, 7), (0.071, 8)])
def test_a_share_is_rounded_up_but_not_for_rounding_error(share, kept):
    assert one_pass((), np.arange(100), np.zeros(100), share, 1).kept == kept


def test_the_mean_left_by_each_pass_by_hand():
    assert mean_left([[250, 125, 63], [252, 126, 63], [252, 126, 64]]) == [251, 126, 63]
