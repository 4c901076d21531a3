import numpy as np
import pytest
from hypothesis import given

from emulator.fnwc.method.composite import accepted, composite
from emulator.fnwc.method.screens import SCREENS, screened
from emulator.fnwc.method.selection import correlation
from emulator.tools.strategies.values import randoms
from tests.reaching import reached, reaches
from tests.strategies.fnwc import anomalies, heights, histories

MEMBERS = np.array([[5512.0, 5431.0], [5587.0, 5470.0], [5341.0, 5263.0]])


def test_the_first_survivors_are_accepted():
    passed = [False, True, True, False, True, True]
    assert accepted(passed, 3).tolist() == [1, 2, 4]
    assert accepted(passed, 7).tolist() == [1, 2, 4, 5]


@reaches("a better date was dropped", "a survivor is left over", "too few")
@given(histories())
def test_the_members_are_the_best_of_the_survivors_of_any_screen(history):
    n, constants = history
    for name in SCREENS:
        survivors = screened(n, name, constants)
        members = accepted(survivors.passed, constants.members)
        assert len(members) == min(constants.members, n.shape[1])
        assert survivors.passed[members].all()
        others = np.setdiff1d(np.flatnonzero(survivors.passed), members)
        assert (n[0, others] <= n[0, members].min()).all()
        reached("a better date was dropped", (n[0, ~survivors.passed] > n[0, members].min()).any())
        reached("a survivor is left over", len(others) > 0)
        reached("too few", len(members) < constants.members)


def test_the_composite_by_hand():
    # (5512 + 5587 + 5341) / 3 = 5480, and (5431 + 5470 + 5263) / 3 = 5388.
    assert composite(MEMBERS) == pytest.approx([5480, 5388])


def test_a_weighted_composite_by_hand():
    # 5512 + .23 × 75 - .16 × 171 = 5501.89, and 5431 + .23 × 39 - .16 × 168 = 5413.09.
    assert composite(MEMBERS, np.array([0.61, 0.23, 0.16])) == pytest.approx([5501.89, 5413.09])


@given(heights(10, 2, 3), randoms())
def test_a_composite_lies_among_its_members_whatever_their_order(members, random):
    weights, order = random.rand(10), random.permutation(10)
    mean = composite(members, weights)
    assert ((members.min(axis=0) < mean) & (mean < members.max(axis=0))).all()
    assert composite(members[order], weights[order]) == pytest.approx(mean)


@given(anomalies(11, 50))
def test_a_composite_of_analogs_matches_better_than_they_do_on_average(charts):
    """Section 4.2's reason for it. This much is certain for analogs of equal amplitude."""
    base, members = charts[0], 2 * charts[0] + charts[1:]
    members /= members.std(axis=1, keepdims=True)
    assert correlation(base, composite(members)) > correlation(base, members).mean()
