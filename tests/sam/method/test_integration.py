import numpy as np
import pytest
from hypothesis import given, settings

from emulator.sam.constants import Constants
from emulator.sam.method.integration import integrate
from emulator.sam.method.precipitation import moisture_step
from emulator.sam.method.pressure import pressure_step
from emulator.sam.method.upper import UpperHeights
from tests.reaching import reached, reaches
from tests.strategies import sam
from tests.strategies.sam import COLUMN, LEVEL, ROW

TWO_HOURS_AT_500 = sam.hourly(sam.heights_500(), hours=2)


def test_three_hours_in_still_air():
    # Z0 takes 0.4 of the change at 500 mb, and thickness the other 0.6. Sd takes 1.5 times that.
    #
    # hour   change of Z5   Z0                  Sd
    # 1      -7             87 - 2.8   = 84.2   11 - 6.3   = 4.7
    # 2      -13            84.2 - 5.2 = 79.0   4.7 - 11.7 = -7.0, which rains out
    # 3      4              79.0 + 1.6 = 80.6   0 + 3.6    = 3.6
    z500 = np.stack([LEVEL + height for height in (5570, 5563, 5550, 5554)])
    constants = Constants(coupling=0.4, thickness_factor=1.5)
    pressure, moisture = integrate(
        LEVEL + 87, LEVEL + 11, UpperHeights(z500, z500, ()), LEVEL, constants
    )
    assert [step.result[ROW, COLUMN] for step in pressure] == pytest.approx([84.2, 79.0, 80.6])
    assert [step.result[ROW, COLUMN] for step in moisture] == pytest.approx([4.7, -7.0, 3.6])


@reaches("rain in the first hour")
@settings(max_examples=10)
@given(
    sam.heights_1000(),
    sam.deficits(),
    TWO_HOURS_AT_500,
    TWO_HOURS_AT_500,
    sam.terrains(),
    sam.constants(),
)
def test_each_hour_starts_from_the_last_less_its_rain(
    z1000, deficit, z500, smoothed, terrain, constants
):
    pressure, moisture = integrate(
        z1000, deficit, UpperHeights(z500, smoothed, ()), terrain, constants
    )
    reached("rain in the first hour", moisture[0].result.min() < 0)
    start = pressure_step(z1000, z500[:2], smoothed[:2], terrain, constants).result
    end = pressure_step(start, z500[1:], smoothed[1:], terrain, constants).result
    left = moisture[0].result.clip(min=0)
    second = moisture_step(left, np.stack([start, end]), z500[1:], terrain, constants)
    np.testing.assert_array_equal([step.result for step in pressure], [start, end])
    np.testing.assert_array_equal(moisture[1].result, second.result)
