"""How a run applies the extensions of `method`."""

import numpy as np
import pytest

from emulator.dool.constants import Constants
from emulator.dool.method.choices import Choices
from emulator.dool.method.forecast import Ranked
from formats.errors import InputError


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


@pytest.mark.parametrize("research", [False, True])
def test_the_candidates_go_by_the_runs_own_constants(research):
    choices = Choices(Constants(window_days=17, neighbour_days=3), 2, research, False, False, 24)
    # From day 9, day 26 is 17 days on, and day 357 is 17 back across the new year.
    in_season = choices.in_season(np.array([26, 26.5, 357, 356.5]), 9)
    assert in_season.tolist() == [True, False, True, False]
    base = np.datetime64("1979-02-18T12:00")
    times = base + np.array([-4, -3, 3, 4]) * choices.step
    assert choices.in_time(times, base).tolist() == [True, False, False, research]


@pytest.mark.parametrize(
    ("constants", "gradients", "message"),
    [
        (Constants(analogues=7, weighted=8), False, "weighted must be from 1 to 7,"),
        (Constants(), True, "`radius` must be from 1 to 18,"),  # one point has no gradient
    ],
)
def test_choices_that_cannot_be_met_are_refused(constants, gradients, message):
    with pytest.raises(InputError, match=f"^{message}"):
        Choices(constants, 0.5, False, False, gradients)
