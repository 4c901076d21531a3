import numpy as np
from hypothesis import given

from emulator.dool.method.extensions import adjacent_pairs, base_plus_change, mirrored
from emulator.dool.method.search import quality
from tests.strategies.dool import heights_m, offsets_m


def test_an_antilogue_by_hand():
    # 5531.5 is 44.5 above 5487, and 5398 is 63 below 5461.
    opposite_m = mirrored(np.array([5531.5, 5398.0]), np.array([5487.0, 5461.0]))
    assert opposite_m.tolist() == [5487 - 44.5, 5461 + 63]


@given(heights_m((3, 5)))
def test_an_antilogue_negates_the_anomaly(charts_m):
    base_m, candidate_m, climate_m = charts_m
    opposite_m = mirrored(base_m, climate_m)
    assert (opposite_m - climate_m == climate_m - base_m).all()
    assert (mirrored(opposite_m, climate_m) == base_m).all()
    assert quality(opposite_m, candidate_m) == quality(base_m, mirrored(candidate_m, climate_m))


def test_adjacent_pairs_by_hand():
    # A row has 72 points. Point 215 ends the row that starts at 144.
    ahead, behind = adjacent_pairs(np.array([157, 215, 400]))
    assert ahead.tolist() == [157 + 72, 215 + 72, 400 + 72, 158, 144, 401]
    assert behind.tolist() == [157, 215, 400, 157, 215, 400]


def test_the_change_by_hand():
    # The analogue fell from 5604 to 5566.5, by 37.5, so the base falls from 5431 to 5393.5.
    assert base_plus_change(base_m=5431.0, analogue_m=5604.0, sequel_m=5566.5) == 5393.5


@given(heights_m((3, 4)), offsets_m())
def test_an_analogue_at_any_level_supplies_only_its_change(charts_m, offset_m):
    base_m, analogue_m, sequel_m = charts_m
    forecast_m = base_plus_change(base_m, analogue_m + offset_m, sequel_m + offset_m)
    assert (forecast_m - base_m == sequel_m - analogue_m).all()
