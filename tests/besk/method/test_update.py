import numpy as np
import pytest
from attrs import evolve
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from emulator.besk.constants import Constants
from emulator.besk.method.estimates import estimates, with_slopes
from emulator.besk.method.fixed_point import ONE
from emulator.besk.method.preliminary import Preliminary
from emulator.besk.method.stations import Stations, density
from emulator.besk.method.update import (
    STORES,
    BeskStore,
    equation_14,
    equation_15,
    equation_15_in_words,
)
from emulator.core.polar import at_points
from tests.besk.method.worked import CONSTANTS, POINT, PRELIMINARY, WITH_WIND, WITHOUT_WIND
from tests.reaching import reached, reaches
from tests.strategies import besk

PRINTED = Constants()


def stored(kind, batches, preliminary, constants):
    store = kind(preliminary, constants)
    for batch in batches:
        store.modify(estimates(batch, with_slopes(preliminary.height_m), constants))
    return store.height_m()


def as_printed(stations, preliminary, i, j):
    """Returns equation 14 at one inner grid point, with every term written as in the paper."""
    guess = preliminary.height_m
    along_x = (guess[j, i + 1] - guess[j, i - 1]) / 2
    along_y = (guess[j + 1, i] - guess[j - 1, i]) / 2
    above, below = preliminary.weight[j, i] * guess[j, i], preliminary.weight[j, i]
    for row in range(len(stations)):
        station = stations[row]
        dx, dy = i - station.x, j - station.y
        r = np.hypot(dx, dy)
        z1 = guess[j, i] + station.height_m - at_points(guess, station.x, station.y)
        z2 = station.height_m + station.slope_x * dx + station.slope_y * dy
        z3 = station.height_m + along_x * dx + along_y * dy
        if r <= 3 and np.isfinite(z2):
            reached("a wind")
            terms = [(30 / (r**4 + 150) - 0.04, z1), (27 / (r**8 + 70), z2), (27 / (r**8 + 70), z3)]
        elif r <= 5:
            reached("a wind too far off" if np.isfinite(z2) else "a height alone")
            terms = [(2.25 / (r**8 + 5) + 10 / (r**4 + 20) - 0.01, z1)]
        else:
            reached("out of reach")
            continue
        reached("a crowd", station.density > 1)
        above += sum(mu * z for mu, z in terms) / station.density
        below += sum(mu for mu, _ in terms) / station.density
    return above / below


@pytest.mark.parametrize(
    ("stations", "height_m"),
    [
        # Equation 10: (0.37 * 5411 + 0.239384 * 5437.690) / 0.609384
        ([WITH_WIND], 5421.485),
        # Equation 13: (0.37 * 5411 + 0.154154 * 5443.54) / 0.524154
        ([WITHOUT_WIND], 5420.570),
        # Equation 14: (0.37 * 5411 + 0.239384 * 5437.690 + 0.154154 * 5443.54) / 0.763538
        ([WITH_WIND, WITHOUT_WIND], 5425.937),
    ],
)
def test_the_analysed_height_by_hand(stations, height_m):
    at_once = equation_14(Stations.joined(stations), PRELIMINARY, CONSTANTS)
    assert at_once[POINT] == pytest.approx(height_m, abs=1e-3)
    for kind in STORES.values():
        in_turn = stored(kind, stations, PRELIMINARY, CONSTANTS)
        assert in_turn[POINT] == pytest.approx(height_m, abs=1e-3)


@reaches("a wind", "a wind too far off", "a height alone", "out of reach", "a crowd")
@given(besk.networks(), besk.preliminary_fields())
def test_equation_14_is_as_printed(stations, preliminary):
    found = equation_14(stations, preliminary, PRINTED)
    for i, j in (1, 1), (3, 6), (7, 4), (11, 8):
        assert found[j, i] == pytest.approx(as_printed(stations, preliminary, i, j), abs=1e-8)


@given(besk.networks(), besk.preliminary_fields(), st.floats(-500, 500))
def test_a_constant_added_to_all_heights_is_added_to_the_analysis(stations, preliminary, rise_m):
    higher = equation_14(
        evolve(stations, height_m=stations.height_m + rise_m),
        evolve(preliminary, height_m=preliminary.height_m + rise_m),
        PRINTED,
    )
    assert_allclose(higher, equation_14(stations, preliminary, PRINTED) + rise_m, rtol=1e-12)


@given(besk.networks(), besk.preliminary_fields(), besk.radii())
def test_mirroring_the_network_mirrors_the_chart(stations, preliminary, constants):
    rows, columns = besk.SHAPE
    s, chart = stations, equation_14(stations, preliminary, constants)
    mirrors = [
        (np.fliplr, evolve(s, x=columns - 1 - s.x, slope_x=-s.slope_x)),
        (np.flipud, evolve(s, y=rows - 1 - s.y, slope_y=-s.slope_y)),
        (np.transpose, evolve(s, x=s.y, y=s.x, slope_x=s.slope_y, slope_y=s.slope_x)),
    ]
    for mirror, network in mirrors:
        guess = Preliminary(mirror(preliminary.height_m), mirror(preliminary.weight))
        assert_allclose(equation_14(network, guess, constants), mirror(chart), rtol=1e-12)


@given(besk.networks(), besk.preliminary_fields())
def test_doubling_every_station_changes_nothing(stations, preliminary):
    twice = Stations.joined([stations, stations])
    recounted = evolve(twice, density=density(twice.x, twice.y, PRINTED.density_radius))
    found = equation_14(recounted, preliminary, PRINTED)
    assert_allclose(found, equation_14(stations, preliminary, PRINTED), rtol=1e-12)


@given(besk.networks(), besk.weights(), st.floats(-40, 40), st.floats(-40, 40))
def test_reports_that_agree_with_a_plane_leave_it_alone(stations, weight, along_x, along_y):
    y, x = np.indices(besk.SHAPE)
    plane = Preliminary(5500 + along_x * x + along_y * y, weight)
    has_wind = np.isfinite(stations.slope_x)
    agreeing = evolve(
        stations,
        height_m=5500 + along_x * stations.x + along_y * stations.y,
        slope_x=np.where(has_wind, along_x, np.nan),
        slope_y=np.where(has_wind, along_y, np.nan),
    )
    assert_allclose(equation_14(agreeing, plane, PRINTED), plane.height_m, rtol=1e-12)


@pytest.mark.parametrize("kind", STORES.values())
def test_no_stations_leave_the_preliminary_field(kind):
    assert_allclose(stored(kind, [WITH_WIND[:0]], PRELIMINARY, CONSTANTS), PRELIMINARY.height_m)


def test_equation_15_by_hand():
    # A height of 5443 with a weight of 0.13: (0.37 * 5411 + 707.59) / (0.37 + 0.13) = 5419.32
    assert equation_15(5411, 0.37, below=0.13, above=707.59) == pytest.approx((5419.32, 0.5))


def test_equation_15_in_words_by_hand():
    # 5/16 * 1003 = 313.44, rounded to 313; 1/8 * -205 = -25.63, rounded to -26.
    # 287 / (7/16) = 656, where exact arithmetic would give 657.86.
    sixteenth = ONE // 16
    found = equation_15_in_words(1003, 5 * sixteenth, -205, 2 * sixteenth)
    assert found == (656, 7 * sixteenth)


@pytest.mark.parametrize("kind", STORES.values())
@reaches("several batches", "several in a batch")
@given(besk.networks(), besk.preliminary_fields(), st.integers(1, 3), st.data())
def test_equation_15_in_any_order_and_batch_is_equation_14(kind, stations, preliminary, size, data):
    order = data.draw(st.permutations(range(len(stations))))
    batches = [stations[order[start : start + size]] for start in range(0, len(order), size)]
    reached("several batches", len(batches) > 1)
    reached("several in a batch", len(batches[0]) > 1)
    found = stored(kind, batches, preliminary, PRINTED)
    assert_allclose(found, equation_14(stations, preliminary, PRINTED), rtol=0, atol=1e-4)


@reaches("fits", "overflow")
@given(besk.misses(700))
def test_a_word_holds_heights_within_the_scale_of_5500_m(departure_m):
    preliminary = Preliminary(np.array([[5500 + departure_m]]), np.array([[0.37]]))
    if -700 <= departure_m < 700:
        reached("fits")
        assert_allclose(BeskStore(preliminary, CONSTANTS).height_m(), preliminary.height_m)
    else:
        reached("overflow")
        with pytest.raises(OverflowError):
            BeskStore(preliminary, CONSTANTS)


def test_a_sum_of_weights_overflows_at_its_scale():
    # At (2, 1), r² = 0.05, and each report weighs (0.45 + 0.49994 - 0.01) / 3 = 0.3133.
    # 0.37 + 14 * 0.3133 = 4.76, and one more makes 5.07, which is past the scale of 5.
    assert np.isfinite(stored(BeskStore, [WITHOUT_WIND] * 14, PRELIMINARY, CONSTANTS)).all()
    with pytest.raises(OverflowError, match=r"^1\.014 "):
        stored(BeskStore, [WITHOUT_WIND] * 15, PRELIMINARY, CONSTANTS)


@pytest.mark.parametrize("kind", STORES.values())
def test_a_store_tells_what_each_station_left_at_the_point(kind):
    # Equations 10 and 14 as above. The weights are 0.37 + 0.239384, and then 0.154154 more.
    stations = Stations.joined([WITH_WIND, WITHOUT_WIND])
    found = estimates(stations, with_slopes(PRELIMINARY.height_m), CONSTANTS)
    heights_m, weights = kind(PRELIMINARY, CONSTANTS).modify(found)
    at = found.point == np.ravel_multi_index(POINT, PRELIMINARY.height_m.shape)
    assert_allclose(heights_m[at], [5421.485, 5425.937], atol=1e-3)
    assert_allclose(weights[at], [0.609384, 0.763538], atol=1e-6)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", STORES.values())
def test_an_estimate_of_no_weight_changes_nothing(kind):
    weightless = Constants.with_settings({}, {"mu_h": np.zeros_like})
    assert_allclose(stored(kind, [WITHOUT_WIND], PRELIMINARY, weightless), PRELIMINARY.height_m)
