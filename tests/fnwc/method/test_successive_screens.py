"""The selection of 1969, on correlations that are given."""

import numpy as np
import pytest

from emulator.fnwc.constants import Constants
from emulator.fnwc.method.models import model_in_service
from emulator.fnwc.method.successive_screens import successive_screens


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
