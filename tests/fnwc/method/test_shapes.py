"""What the public equations refuse."""

import numpy as np
import pytest

from emulator.fnwc.method.composite import accepted
from emulator.fnwc.method.history import history_check
from emulator.fnwc.method.selection import average_n, best_dates, correlation, normalized
from emulator.fnwc.method.separation import separate
from formats.errors import InputError

CHART = np.ones((63, 63))


@pytest.mark.parametrize(
    ("equation", "arguments", "words"),
    [
        (correlation, (5, [1, 2]), r"`current` has the shape \(\), but must be a list"),
        (correlation, ([1, 2], [[1, 2], [3]]), "`historical` must be numbers"),
        (correlation, ([1, 2, 3], [[1], [2], [3]]), r"`historical` .* like current's \(3,\)"),
        (correlation, (np.ones((2, 3)), np.ones((4, 3))), r"`historical` has the shape \(4, 3\)"),
        (correlation, (np.ones((2, 4, 3)), np.ones((5, 4, 3))), "`historical` has the shape"),
        (normalized, ([[], []],), r"`r` has the shape \(2, 0\)"),
        (average_n, ([],), "`r` has the shape"),
        (average_n, ([0.1, 0.2],), r"`r` .* must be \(parameter, candidate\)"),
        (best_dates, ([],), "`n` has the shape"),
        (best_dates, (np.ones((11, 40)),), "`n` .* must be one list"),
        (best_dates, ([1, 2], -1), "^count must be from 0"),
        (history_check, ([],), "`n` has the shape"),
        (history_check, (np.ones((40, 11)),), r"`n` .* must be \(11, dates\)"),
        (history_check, (np.ones((11, 2, 2)),), "`n` has the shape"),
        (history_check, (-1001 * np.eye(11),), "must lie within 1000 of 0"),
        (accepted, ([],), "`passed` has the shape"),
        (accepted, ([0, 1, 2],), "^passed must be one list"),
        (accepted, ([[0, 1]],), "^passed must be one list"),
        (accepted, ([0, 1], -1), "^count must be from 0"),
        (separate, ([],), "`charts` has the shape"),
        (separate, (np.ones((73, 144)),), r"`charts` .* must be \(63, 63\)"),
        (separate, (CHART, []), "`covered` has the shape"),
        (separate, (CHART, [True]), "must cover some of the 63 by 63 points"),
        (separate, (np.nan * CHART,), "must cover some of the 63 by 63 points"),
    ],
)
def test_what_does_not_fit_an_equation_is_refused_by_name(equation, arguments, words):
    with pytest.raises(InputError, match=words):
        equation(*arguments)


def test_no_dates_may_be_asked_for():
    assert best_dates([1.5, 2.3], 0).size == accepted([True], 0).size == 0
