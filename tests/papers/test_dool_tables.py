"""Expected values are those that van den Dool (1989) prints."""

import numpy as np
import pytest

from emulator.core.embedded import paper
from emulator.dool.constants import Constants
from emulator.dool.method.grid import circles
from emulator.dool.method.scoring import Heights, statistics
from emulator.dool.verification.printed_numbers import best_listed, triangle

PRINTED = paper("dool")


def test_figure_2s_circles():
    sizes = [circles(np.array([500]), radius).size for radius in (1, 2**0.5, 2, 8**0.5, 3, 4)]
    assert sizes == [5, 9, 13, 25, 29, 49]


@pytest.mark.parametrize("radius", ["2", "3", "4"])
def test_table_1s_best_analogue_is_no_neighbour_in_time(radius):
    date, q_m = best_listed(PRINTED["table_1_listed"][radius][::-1], Constants())
    assert {"date": str(date), "q_m": q_m} == PRINTED["table_1"][radius]


@pytest.mark.parametrize("column", range(3))
def test_table_2s_correlations_follow_from_its_errors(column):
    table = {name: row[column] for name, row in PRINTED["table_2"].items()}
    sizes = table["magnitude_m"], table["climatology_rms_m"], table["forecast_rms_m"]
    forecast, verifying = np.sqrt(2) * np.array(triangle(*sizes))
    ours = statistics(Heights(forecast, forecast, forecast, verifying, np.zeros(2)))
    assert ours.forecast_rms_m == pytest.approx(table["forecast_rms_m"])
    assert ours.forecast_ac == pytest.approx(table["forecast_ac"], abs=0.005)
