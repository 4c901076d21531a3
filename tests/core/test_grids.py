import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import RegularGridInterpolator

from emulator.core.polar import PolarGrid
from emulator.core.regrid import interpolator
from emulator.fnwc.method.grid import GRID
from tests.reaching import reached, reaches
from tests.strategies.inputs import global_grids, places_on


def regridded(grid_lat, grid_lon, values, lat, lon, extend=False):
    to_points = interpolator(grid_lat, grid_lon, np.array(lat, float), np.array(lon, float), extend)
    return to_points(values[None, to_points.rows, to_points.columns])[0]


def test_positions_match_nmc_s_own_routines():
    # From the formulas of w3fb04 and w3fb05, which count from 1.
    assert np.add(GRID.to_xy(60, -80), 1) == pytest.approx((32, 23.639), abs=1e-3)
    assert np.add(GRID.to_xy(40, -100), 1) == pytest.approx((27.023, 18.327), abs=1e-3)
    assert GRID.to_lat_lon(0, 0) == pytest.approx((-19.116, -125), abs=1e-3)
    assert (GRID.lat_lon[0] > 20).sum() == 1489


@given(st.floats(5, 85), st.floats(-179, 179), st.floats(1, 359))
def test_a_wind_turned_to_the_grid_points_where_it_blows(lat, lon, from_deg):
    u, v = GRID.wind_to_grid(from_deg, 1.0, lon)
    north, east = -np.cos(np.radians(from_deg)), -np.sin(np.radians(from_deg))
    there = GRID.to_xy(lat + 1e-5 * north, lon + 1e-5 * east / np.cos(np.radians(lat)))
    moved = np.subtract(there, GRID.to_xy(lat, lon))
    assert moved / np.hypot(*moved) == pytest.approx((u, v), abs=1e-4)
    assert GRID.wind_from_grid(u, v, lon) == pytest.approx((from_deg, 1))


@reaches("the seam", "west of Greenwich", "a grid line", "the pole", "southward", "from 180W")
@given(global_grids(), st.data())
def test_any_convention_gives_scipy_s_bilinear_value(grid, drawing):
    lat, lon = drawing.draw(places_on(grid))
    reached("the seam", (lon - grid.lon[0]) % 360 > 355)
    reached("west of Greenwich", -5 < lon < 0)
    reached("a grid line", lon % 5 == 0)
    reached("the pole", lat == 90)
    reached("southward", grid.lat[0] == 90)
    reached("from 180W", grid.lon[0] == -180)
    wrapped = RegularGridInterpolator(
        (np.arange(0, 91, 5), np.arange(0, 361, 5)), np.hstack([grid.truth, grid.truth[:, :1]])
    )
    ours = regridded(grid.lat, grid.lon, grid.values, [lat], [lon])
    assert ours == pytest.approx(wrapped([(lat, lon % 360)]), abs=1e-9)


def test_a_region_across_greenwich_covers_only_itself_unless_extended():
    lats, lons = np.array([40.0, 50]), np.array([350.0, 355, 0, 5])
    values = np.array([[0.0, 1, 2, 3]] * 2)
    points = [45, 45, 45, 60], [-2.5, 20, -30, 0]
    assert regridded(lats, lons, values, *points) == pytest.approx(
        [1.5, np.nan, np.nan, np.nan], nan_ok=True
    )
    assert regridded(lats, lons, values, *points, extend=True) == pytest.approx([1.5, 3, 0, 2])


def test_a_projected_grid_is_inverted_without_knowing_its_projection():
    source = PolarGrid(30, 25, 190.5, 60, -105, (12, 40))
    x, y = np.array([3.25, 28.5, 0, 40]), np.array([7.5, 20.75, 0, 10])
    found = regridded(*source.lat_lon, source.xy[0] + 100 * source.xy[1], *source.to_lat_lon(x, y))
    assert found[:3] == pytest.approx((x + 100 * y)[:3], abs=0.5)
    assert np.isnan(found[3])
