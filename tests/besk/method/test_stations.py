import math

import numpy as np
import pytest
from attrs import astuple
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal, assert_equal

from emulator.besk.method.stations import (
    Stations,
    density,
    geostrophic_slopes,
    knots_per_slope,
    late_density,
)
from emulator.core.polar import NAVY_GRID
from tests.besk.method.worked import PRELIMINARY, WITH_WIND
from tests.reaching import reached, reaches
from tests.strategies import besk


def test_densities_by_hand():
    # Within 2.5 of each other: the first two, at just 2.5, and the second and third, at 1.3.
    # The first and third are 3.7 apart, and the fourth is 2.6 from the first.
    x, y = np.array([1, 2.5, 3, 3.4]), np.array([2, 4, 5.2, 1])
    found = density(x, y, 2.5)
    assert_array_equal(found, [2, 3, 2, 1])
    assert found.dtype == float


@reaches("alone", "in company")
@given(besk.networks(), st.sampled_from([0.5, 1.25, 3]))
def test_a_density_counts_the_stations_in_a_circle(stations, radius):
    places = list(zip(stations.x, stations.y, strict=True))
    counts = [sum(math.dist(place, other) <= radius for other in places) for place in places]
    reached("alone", min(counts) == 1)
    reached("in company", max(counts) > 1)
    assert_array_equal(density(stations.x, stations.y, radius), counts)


def test_a_geostrophic_slope_by_hand():
    # At 30N, f = 7.2921e-5, and a mesh is 381 km * (1 + sin 30) / (1 + sin 60) = 306,266 m.
    # 47 kt is 24.1789 m/s, so the slope is 24.1789 * 7.2921e-5 * 306,266 / 9.80665 = 55.064.
    # 55W is turned 25° from the grid's 80W, so a wind from 245° comes from the grid's 220°.
    # Heights rise to its right, toward 130°: 55.064 * (sin 130, cos 130) = (42.181, -35.394).
    found = geostrophic_slopes(NAVY_GRID, lat=30, lon=-55, from_deg=245, speed_kt=47)
    assert found == pytest.approx((42.181, -35.394), abs=1e-3)
    assert knots_per_slope(NAVY_GRID, 30) == pytest.approx(47 / 55.064, abs=1e-5)


@given(st.floats(15, 85), st.floats(-180, 180), st.floats(0, 200))
def test_a_west_wind_slopes_down_toward_the_pole_as_steeply_as_it_is_strong(lat, lon, speed_kt):
    from_pole = np.subtract(NAVY_GRID.to_xy(lat, lon), NAVY_GRID.pole)
    steepness = speed_kt / knots_per_slope(NAVY_GRID, lat)
    found = geostrophic_slopes(NAVY_GRID, lat, lon, 270, speed_kt)
    assert_allclose(found, steepness * from_pole / np.hypot(*from_pole), atol=1e-9)


def test_no_wind_gives_no_slope():
    assert np.isnan(geostrophic_slopes(NAVY_GRID, 30, -55, np.nan, np.nan)).all()


@given(besk.networks(), st.integers(0, 6))
def test_batches_join_into_the_network_that_they_were_cut_from(stations, cut):
    first, rest = stations[:cut], stations[cut:]
    assert len(first) + len(rest) == len(stations.x)
    assert_equal(astuple(Stations.joined([first, rest])), astuple(stations))


def test_a_late_report_counts_itself_and_the_stations_already_counted():
    # The first is just 2.5 from (2.5, 4), and 3.7 from (3, 5.2). The second is near both.
    x, y = np.array([1, 3, 9]), np.array([2, 4, 9])
    assert late_density(x, y, np.array([2.5, 3]), np.array([4, 5.2]), 2.5).tolist() == [2, 3, 1]


def test_a_forecasts_errors_at_a_station_by_hand():
    # The report is 5437, where the initial chart has 5404.46 and the forecast 30 m more.
    errors = WITH_WIND.forecast_errors(PRELIMINARY.height_m + 30, PRELIMINARY.height_m)
    assert (errors.forecast, errors.persistence) == pytest.approx((2.54, 32.54))
