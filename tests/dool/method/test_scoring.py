from math import sqrt

import numpy as np
import pytest
from attrs import asdict
from hypothesis import assume, given
from hypothesis import strategies as st

from emulator.dool.method.scoring import (
    Heights,
    anomaly_correlation,
    centred_differences,
    statistics,
)
from tests.strategies.dool import heights_m, offsets_m, scales


def test_equation_2_by_hand():
    # About 5503 the anomalies are 12, -5 and 8, 15: (96 - 75) / (13 × 17).
    correlation = anomaly_correlation(np.array([5515, 5498]), np.array([5511, 5518]), 5503.0)
    assert correlation == pytest.approx(21 / 221)


@given(heights_m((3, 4)), scales())
def test_the_correlation_is_symmetric_bounded_and_blind_to_amplitude(charts_m, scale):
    f, v, c = charts_m
    assume((f != c).any() and (v != c).any())
    correlation = anomaly_correlation(f, v, c)
    assert abs(correlation) <= 1 + 1e-12
    assert anomaly_correlation(v, f, c) == pytest.approx(correlation)
    assert anomaly_correlation(f, f, c) == pytest.approx(1)
    scaled = anomaly_correlation(c + scale * (f - c), v, c)
    assert scaled == pytest.approx(np.sign(scale) * correlation)


def test_a_column_of_table_2_by_hand():
    climate = np.array([5503.0, 5488.0, 5461.0])
    anomalies = np.array(
        [
            [14, -27, 41],  # A: its squares sum to 2606
            [23, -8, 52],  # F: 3297
            [11, -31, 53],  # B: 3891
            [37, -13, 26],  # V: 2214
        ]
    )
    assert asdict(statistics(Heights(*(climate + anomalies), climate))) == pytest.approx(
        {
            "cases": 3,
            "initial_rms_m": sqrt(169 / 3),  # B - A is -3, -4, 12
            "forecast_rms_m": sqrt(897 / 3),  # F - V is -14, 5, 26
            "persistence_rms_m": sqrt(1729 / 3),  # V - B is 26, 18, -27
            "climatology_rms_m": sqrt(2214 / 3),
            "magnitude_m": sqrt(3297 / 3),
            "initial_ac": (154 + 837 + 2173) / sqrt(2606 * 3891),
            "forecast_ac": (851 + 104 + 1352) / sqrt(3297 * 2214),
            "persistence_ac": (407 + 403 + 1378) / sqrt(3891 * 2214),
            "tendency_correlation": (312 + 414 + 27) / sqrt(674 * 1729),  # F - B is 12, 23, -1
        }
    )


@given(heights_m((5, 4)))
def test_the_error_follows_from_the_amplitudes_and_the_correlation(charts_m):
    column = statistics(Heights(*charts_m))
    f, v = column.magnitude_m, column.climatology_rms_m
    assume(f and v)
    by_the_cosine_rule = f**2 + v**2 - 2 * f * v * column.forecast_ac
    assert column.forecast_rms_m**2 == pytest.approx(by_the_cosine_rule, abs=1e-6)


@given(heights_m((5, 4)), st.integers(0, 4), st.integers(0, 3))
def test_a_case_that_lacks_any_height_is_left_out_of_every_score(charts_m, height, case):
    without = statistics(Heights(*np.delete(charts_m, case, axis=1)))
    charts_m[height, case] = np.nan
    np.testing.assert_equal(asdict(statistics(Heights(*charts_m))), asdict(without))


@given(heights_m((2, 3, 2)), heights_m((3, 3, 1)))
def test_each_analogue_of_a_case_counts_as_a_case(of_analogues_m, of_cases_m):
    """The column "all" of Table 2."""
    column = statistics(Heights(*of_analogues_m, *of_cases_m))
    repeated = Heights(*of_analogues_m.reshape(2, 6), *of_cases_m.repeat(2).reshape(3, 6))
    assert column.cases == 6
    np.testing.assert_equal(asdict(column), asdict(statistics(repeated)))


def test_centred_differences_by_hand():
    south_to_north = np.array(
        [[5611, 5597, 5604, 5630], [5548, 5521, 5535, 5579], [5466, 5432, 5459, 5503]]
    )
    eastward, northward = centred_differences(south_to_north)
    assert eastward.tolist() == [[5535 - 5548, 5579 - 5521]]
    assert northward.tolist() == [[5432 - 5597, 5459 - 5604]]


@given(offsets_m(), offsets_m())
def test_the_differences_of_a_plane_are_twice_its_slopes(east_m, north_m):
    rows, columns = np.indices((5, 6))
    eastward, northward = centred_differences(5437 + east_m * columns + north_m * rows)
    assert eastward.tolist() == [[2 * east_m] * 4] * 3
    assert northward.tolist() == [[2 * north_m] * 4] * 3
