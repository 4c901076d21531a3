"""A run keeps every value that a strategy draws, so an independent method can agree with it."""

import numpy as np
import pytest
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.interpolate import RegularGridInterpolator

from emulator.core.archive import open_archive
from emulator.core.reports import open_station_files
from formats.memory import held
from formats.modern.daily.reports import Daily
from formats.modern.surface.reports import Surface
from oldcast import besk, compare, strategies

pytestmark = pytest.mark.filterwarnings("ignore::formats.errors.InputWarning")
DOWN_LON_AND_POLE_ROW = {"atlantic": (-20, 25), "north-america": (-95, 31)}


def plain_analysis(table, guess, area):
    """Equations 4 to 14 of the paper in floating point, with none of oldcast's code."""
    down_lon, pole_row = DOWN_LON_AND_POLE_ROW[area]
    lat, turn = np.radians(table.lat.values), np.radians(table.lon.values - down_lon)
    map_factor = (1 + np.sin(np.radians(50))) / (1 + np.sin(lat))
    radius = 6371.2 / 300 * map_factor * np.cos(lat)
    x, y = 20 + radius * np.sin(turn), pole_row - radius * np.cos(turn)
    speed_ms = table.wind_speed_kt.values * 1852 / 3600
    slope = speed_ms * 2 * 7.2921e-5 * np.sin(lat) / 9.80665 * 300_000 / map_factor
    direction = np.radians(table.wind_dir_deg.values) - turn
    slope_x, slope_y = -slope * np.cos(direction), slope * np.sin(direction)

    rows, columns = np.indices(guess.shape)
    guess_y, guess_x = np.gradient(guess)
    guess_at = RegularGridInterpolator((rows[:, 0], columns[0]), guess)
    above, below = 0.3 * guess, np.full(guess.shape, 0.3)
    for n, height in enumerate(table.height_m):
        dx, dy = columns - x[n], rows - y[n]
        r = np.hypot(dx, dy)
        density = (np.hypot(x - x[n], y - y[n]) <= 1.25).sum()
        uses_wind = (r <= 3) & np.isfinite(slope[n])
        mu_h = np.where(r <= 5, 2.25 / (r**8 + 5) + 10 / (r**4 + 20) - 0.01, 0)
        mu_1 = np.where(uses_wind, 30 / (r**4 + 150) - 0.04, mu_h)
        mu_2 = np.where(uses_wind, 27 / (r**8 + 70), 0)
        z_1 = guess + height - guess_at((y[n], x[n]))
        z_2 = height + np.nan_to_num(slope_x[n] * dx + slope_y[n] * dy)
        z_3 = height + guess_x * dx + guess_y * dy
        above += (mu_1 * z_1 + mu_2 * (z_2 + z_3)) / density
        below += (mu_1 + 2 * mu_2) / density
    return xr.DataArray(above / below, dims=("y", "x"), name="z500")


@pytest.mark.parametrize("area", DOWN_LON_AND_POLE_ROW)
@settings(max_examples=10)
@given(st.data())
def test_an_independent_analysis_of_any_soundings_agrees_to_a_millimetre(area, drawing):
    table = drawing.draw(strategies.soundings(area=area))
    run = besk.run(table, area=area)
    mine = plain_analysis(table, run.to_xarray().preliminary.values[0], area)
    comparison = compare(run, mine)
    assert comparison.within(0.001), comparison.printout


def assert_read_as_drawn(table, record, columns):
    reports = open_station_files(held(table, "table"), None, record).read(record)
    reports = reports[np.argsort(reports.station, kind="stable")]
    assert list(reports.station) == list(table.station)
    for drawn, kept in {"lat": "lat", "lon": "lon", **columns}.items():
        assert_allclose(getattr(reports, kept), table[drawn], rtol=0, atol=1e-9, err_msg=drawn)


@settings(max_examples=10)
@given(strategies.surface_reports())
def test_surface_reports_are_read_as_drawn(table):
    columns = {"tmpf": "temperature_f", "dwpf": "dew_point_f", "mslp": "slp_hpa"}
    assert_read_as_drawn(
        table, Surface, columns | {"drct": "wind_from_deg", "sknt": "wind_speed_kt"}
    )


@settings(max_examples=10)
@given(strategies.daily_records(years=(2000, 2000)))
def test_daily_records_are_read_as_drawn(table):
    columns = {"tmax_f": "tmax_f", "tmin_f": "tmin_f", "prcp_in": "rain_in"}
    assert_read_as_drawn(table, Daily, columns)


@settings(max_examples=5)
@given(strategies.archives(days=(2, 20)))
def test_archives_are_read_as_drawn(drawn):
    archive = open_archive(held(drawn, "archive"))
    lon, lat = np.meshgrid(drawn.lon, drawn.lat)
    for name in "z500", "slp":
        kept = archive.read(name, drawn.time.values.astype("M8[m]"), lat, lon)
        assert_allclose(kept, drawn[name], rtol=0, atol=1e-9)
