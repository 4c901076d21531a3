import numpy as np
import pytest

from emulator.fnwc.constants import Constants


@pytest.fixture
def four_dates():
    """N for dates A to D, as (days back, date).

    date  day 0  mean of days 1-5  of days 6-10    their falls from day 0
    A     2.31   7.5 / 5 = 1.50    4.0 / 5 = 0.80  0.81  1.51
    B     2.07   7.7 / 5 = 1.54    0.5 / 5 = 0.10  0.53  1.97
    C     1.88   3.5 / 5 = 0.70    6.0 / 5 = 1.20  1.18  0.68
    D     1.52   5.7 / 5 = 1.14    2.3 / 5 = 0.46  0.38  1.06
    """
    return np.array(
        [
            [2.31, 2.1, 1.9, 1.4, 1.2, 0.9, 1.3, 1.1, 0.8, 0.6, 0.2],
            [2.07, 1.8, 1.7, 1.5, 1.6, 1.1, 0.9, 0.4, 0.3, -0.2, -0.9],
            [1.88, 1.2, 0.9, 0.7, 0.4, 0.3, 1.4, 1.2, 1.7, 0.9, 0.8],
            [1.52, 1.6, 1.3, 1.1, 0.8, 0.9, 0.7, 0.5, 0.6, 0.1, 0.4],
        ]
    ).T


@pytest.fixture
def odd_limits():
    """They widen from .7/1.3 to .85/1.65, 1.0/2.0, 1.15/2.35 and 1.3/2.7."""
    return Constants(recent_limit=0.7, earlier_limit=1.3, recent_step=0.15, earlier_step=0.35)
