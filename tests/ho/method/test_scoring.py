import numpy as np
import pytest
from hypothesis import given

from emulator.ho.method.scoring import sign_table, skill_score
from tests.strategies.ho import independent_tables, tables


def test_the_table_of_signs_by_hand():
    forecast = np.array([0, 1, 1, 0, 2, 3, 4, 4])  # + + + + N - - -
    observed = np.array([1, 0, 2, 1, 4, 4, 3, 0])  # + + N + - - - +
    assert sign_table(forecast, observed).tolist() == [[3, 1, 0], [0, 0, 1], [1, 0, 2]]


def test_the_skill_by_hand():
    # 17 hits in 29. The rows' totals are 11, 8 and 10, and the columns' 9, 9 and 11, so chance
    # gives (99 + 72 + 110) / 29 = 281 / 29 hits. In 29ths: (493 - 281) / (841 - 281).
    assert skill_score(np.array([[7, 3, 1], [0, 4, 4], [2, 2, 6]])) == pytest.approx(212 / 560)


@given(independent_tables())
def test_chance_has_no_skill_and_perfection_has_1(table):
    assert skill_score(table) == pytest.approx(0)
    assert skill_score(np.diag(table.sum(axis=0))) == pytest.approx(1)


@given(tables())
def test_warm_and_cold_are_scored_alike(table):
    forecast, observed = np.indices((5, 5)).reshape(2, -1).repeat(table.ravel(), axis=1)
    signs = sign_table(forecast, observed)
    assert signs.sum() == table.sum()
    assert (sign_table(4 - forecast, 4 - observed) == signs[::-1, ::-1]).all()
