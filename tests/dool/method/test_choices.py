"""How a run applies the extensions of `method`."""

import numpy as np
import pytest

from emulator.dool.constants import Constants
from emulator.dool.method.choices import Choices
from emulator.dool.method.forecast import Ranked


@pytest.mark.parametrize(
    ("antilogues", "gradients", "sought_m", "initial_m", "forecast_m"),
    [
        (False, False, 5531, 5449, 5412),
        (True, False, 5487 - 44, 5487 + 38, 5487 + 75),
        (False, True, 5531, 5531, 5531 - 37),
        (True, True, 5487 - 44, 5531, 5531 + 37),
    ],
)
def test_what_an_analogue_says_by_hand(antilogues, gradients, sought_m, initial_m, forecast_m):
    # The base is 44 m above the climate. The analogue fell by 37, from 38 below it to 75 below.
    base_m, climate_m = np.array(5531.0), np.array(5487.0)
    found = Ranked(np.array([0], "M8[m]"), np.array([31.4]), np.array([5449]), np.array([5412]))
    choices = Choices(Constants(), 2, research=False, antilogues=antilogues, gradients=gradients)
    said = choices.as_forecasts(found, base_m, climate_m)
    assert choices.mirror_if_antilogues(base_m, climate_m) == sought_m
    assert (said.initial_m, said.forecast_m) == (initial_m, forecast_m)
