import pytest

from emulator.sam.method.grid import GRID
from tests.strategies.sam import COLUMN, ROW


def test_the_grid_is_39_by_40_at_a_quarter_of_nmcs_mesh():
    assert (GRID.columns, GRID.rows, 4 * GRID.mesh_km) == (39, 40, 381)


def test_the_place_of_the_worked_point():
    # The equator is 6371.2 (1 + sin 60) / 95.25 = 124.817 meshes from the pole.
    # Latitude: 90 - 2 atan(61 / 124.817) = 37.909. Longitude: -80 - atan(11 / 60) = -90.389.
    assert GRID.to_lat_lon(COLUMN, ROW) == pytest.approx((37.909, -90.389), abs=1e-3)
