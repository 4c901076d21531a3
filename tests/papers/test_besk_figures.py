"""What Bergthórsson and Döös (1955) print of their method, tried on the embedded soundings."""

import numpy as np
import pytest

from emulator import besk
from emulator.besk.method import weights
from emulator.besk.method.preliminary import Normals, with_statistics
from emulator.core.embedded import paper

PRINTED = paper("besk")


def test_figure_3s_weights():
    """By hand from equations 8, 9 and 12."""
    r2 = np.array([0.0, 1, 9, 25])
    assert weights.mu_1(r2[:3]) == pytest.approx([0.16, 30 / 151 - 0.04, 30 / 231 - 0.04])
    assert weights.mu_2(r2[:3]) == pytest.approx([27 / 70, 27 / 71, 27 / 6631])
    assert weights.mu_h(r2[:2]) == pytest.approx([0.94, 0.375 + 10 / 21 - 0.01])
    assert 0 < weights.mu_h(r2)[-1] < 0.01  # of little use beyond 1,500 km


def test_equations_2_and_3():
    """Errors of 20 and 60 m share a sum of 0.3 as three to one."""
    normals = Normals(np.zeros(2), np.array([0.2, 0.1]), np.array([0.1, 0.2]))
    weighted = with_statistics(normals, np.array([20, np.nan]), np.array([60, 50.0]))
    assert weighted.forecast_weight == pytest.approx([0.225, 0.1])
    assert weighted.normal_weight == pytest.approx([0.075, 0.2])


def test_table_2_and_the_helsingfors_experiment():
    """The paper's fit is 22 m, and 19 on a second pass. Its 270 m moved the map by 35."""
    once = besk.run(arithmetic="float")
    checked = besk.verify(arithmetic="float")
    assert PRINTED["table_2"]["mean"] < once.fit_rms_m < 35  # with no forecast to start from
    assert checked.second_pass_rms_m[0] < PRINTED["table_2"]["mean"]
    assert checked.planted.largest_change_m < PRINTED["text"]["planted_error_m"] / 5
    assert checked.planted.flagged_in == ("VI", "VII")
