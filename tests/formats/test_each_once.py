"""A station, a grid point and a GRIB message each count once, and names hold no control codes."""

import unicodedata
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st

import oldcast
from emulator.besk.running.data_tape import DataTape, punch
from emulator.commands.main import main
from emulator.core.archive import open_archive
from emulator.core.reports import open_station_files
from emulator.fnwc.running.station_record import read_station
from emulator.runs.json import as_csv
from emulator.sam.running.inputs import open_surface, read_surface
from formats.errors import InputError
from formats.modern.daily.reports import Daily
from formats.modern.soundings.reports import Soundings
from formats.modern.station_lists import ListedPlace, called, placed
from formats.modern.surface.reports import Surface

SAMPLES = Path(__file__).parents[1] / "samples"
TWINS, SEAM = (sorted(SAMPLES.glob(f"each-once/{name}-*")) for name in ("twins", "seam"))
ELEMENTS = {Soundings: ("height_m", 5500), Surface: ("temperature_f", 50), Daily: ("TMAX", 50)}
SPELLINGS = [
    ("BOS", "KBOS"),
    ("YYZ", "CYYZ"),
    ("72558", "USM00072558"),
    ("01023", "010230-99999"),
    ("USW00014739", "725090-14739"),
    ("USW00014739", "GHCND:USW00014739"),
]
kinds = st.sampled_from(list(ELEMENTS))
places = st.tuples(st.floats(-80, 80), st.floats(-180, 179))
controls = st.text(st.characters(categories=["Cc"]), min_size=1, max_size=3)
pytestmark = pytest.mark.filterwarnings("ignore:.*under two names")


def reports_of(record, *rows, listed=None):
    """Return reports of one time, from rows of name, latitude, longitude and departure."""
    names, lat, lon, departures = map(np.array, zip(*rows, strict=True))
    element, usual = ELEMENTS[record]
    values = {"lat": lat * 1.0, "lon": lon * 1.0, element: usual + departures * 1.0}
    times = np.full(len(rows), "2001-04-10", "M8[m]")
    return placed(record.joined([record.checked("file", names, times, values)]), listed or {})


def has_control(text):
    return any(unicodedata.category(letter) == "Cc" for letter in text.replace("\n", ""))


@given(kinds, st.sampled_from(SPELLINGS), places, st.sampled_from([0, 0.1, np.nan]), st.booleans())
def test_two_spellings_are_one_station_whatever_they_report(record, names, place, moved, swapped):
    first, second = names[::-1] if swapped else names
    found = reports_of(record, (first, *place, 0), (second, place[0] + moved, place[1], 9))
    assert set(found.station) == {names[0]}
    assert np.isfinite(found.lat).all()
    assert called(found, names[1]) == [names[0]]


@given(kinds, st.sampled_from(SPELLINGS), places, st.floats(1, 9))
def test_like_names_far_apart_are_two_stations(record, names, place, north):
    found = reports_of(record, (names[0], *place, 0), (names[1], place[0] + north, place[1], 0))
    assert set(found.station) == set(names)


@given(kinds, places, st.sampled_from([(0, 0, 1), (0, 3, 2), (0.05, 0, 2), (0.05, 3, 2)]))
def test_unlike_names_are_one_only_with_one_site_and_the_same_reports(record, place, case):
    (lat, lon), (north, departure, stations) = place, case
    other = "OMAHA", round(lat + north, 2), round(lon, 2) % 360, departure
    assert len(set(reports_of(record, ("72558", lat, lon, 0), other).station)) == stations


def test_two_countries_calls_stay_two_without_positions():
    found = reports_of(Surface, ("KYKM", np.nan, np.nan, 0), ("CYKM", np.nan, np.nan, 0))
    assert len(set(found.station)) == 2


def test_twins_do_not_verify_each_other():
    with pytest.warns(UserWarning, match="USM00072100 is 72100"):
        both = oldcast.besk.run(TWINS, area="north-america", withhold=True).summary
    one = oldcast.besk.run(TWINS[0], area="north-america", withhold=True).summary
    assert both == one | {"dropped": one["dropped"] | {"repeated": 30}}


def test_sam_has_one_report_from_bos_and_kbos():
    found = reports_of(Surface, ("BOS", 42.36, -71.01, 0), ("KBOS", 42.3606, -71.0097, 1))
    assert found.at_hour(found.time[0]).station.tolist() == ["BOS"]


def test_a_twins_blank_report_does_not_hide_the_full_one():
    times = np.array(["2001-04-10T06:55", "2001-04-10T07:00"], "M8[m]")
    dew_points = {"dew_point_f": np.array([50, np.nan])}
    found = placed(Surface.checked("file", np.array(["KDOV", "DOV"]), times, dew_points), {})
    assert found.at_hour(times[1]).dew_point_f.tolist() == [50]


def test_ships_that_sign_alike_are_told_apart_by_place():
    ships = reports_of(Soundings, ("SHIP", 52, -20, 0), ("SHIP", 59, -19, 0), ("SHIP", 52, -20, 0))
    assert DataTape.of(punch(ships, ships.time[0], "atlantic"), "tape").label.count == 2


def test_sam_has_a_report_from_each_ship(tmp_path):
    rows = [f"SHIP,2001-04-10T07:00,{lat},-70,{1000 + lat}" for lat in (35, 38, 35)]
    (tmp_path / "ships.csv").write_text("\n".join(["station,time,lat,lon,mslp", *rows]))
    surface, hour = read_surface(open_surface(tmp_path / "ships.csv", None), "2001-04-10T07", 1)
    assert surface.reports.at_hour(hour).slp_hpa.tolist() == [1035, 1038]


def test_a_daily_record_is_whole_across_its_names(tmp_path):
    days = "USW00014739,2001-01-01,40,30", "GHCND:USW00014739,2001-01-02,42,31"
    (tmp_path / "days.csv").write_text("\n".join(["station,date,tmax_f,tmin_f", *days]))
    assert read_station(tmp_path / "days.csv", None, None, None).days.tmax_f.tolist() == [40, 42]


def test_a_name_taken_from_the_file_has_one_unicode_form(tmp_path):
    for day, form in enumerate(("NFC", "NFD"), 1):
        (tmp_path / form).mkdir()
        path = tmp_path / form / unicodedata.normalize(form, "Umeå.csv")
        path.write_text(f"date,tmax_f,tmin_f\n2001-01-0{day},40,30\n")
    found = open_station_files(list(tmp_path.glob("*/*")), None, Daily).read(Daily)
    assert found.station.tolist() == ["UMEÅ"] * 2


@given(kinds, controls)
def test_control_characters_leave_names_and_cells(record, codes):
    name = f"A{codes}B"
    assert reports_of(record, (name, 40, 0, 0)).station.tolist() == ["A B"]
    assert ListedPlace(0, 0, 0, name).name == "A B"
    assert not has_control(as_csv([{name: name}]).decode())


def test_a_forecasts_name_reaches_no_file_with_its_control_characters(tmp_path):
    arguments = [f"a\x1b[2J\x07b={SEAM[1]}", "--archive", SEAM[0], "--csv", tmp_path / "a.csv"]
    assert not main(["score", *map(str, arguments), "--out", str(tmp_path / "board")])
    texts = [path for path in tmp_path.rglob("*.*") if path.suffix != ".png"]
    assert not [path for path in texts if has_control(path.read_text())]
    assert "a [2J b" in (tmp_path / "a.csv").read_text()


def test_the_seam_is_scored_once():
    board = oldcast.score(SEAM[1], archive=SEAM[0])
    assert board.points == 36
    assert board.rows()[0]["rmse_m"] == pytest.approx(19.8, abs=0.05)


@given(st.sampled_from([0, -180, 0.1, 15]), st.integers(1, 3), st.booleans(), st.booleans())
def test_a_grid_with_repeated_lines_reads_as_one_without(
    tmp_path_factory, west, extra, backward, row_twice
):
    rows, columns = [0, 1, 1, 2] if row_twice else [0, 1, 2], np.arange(12 + extra)
    columns = columns[::-1] if backward else columns
    heights = 5500.0 + np.arange(36).reshape(1, 3, 12)
    time = pd.to_datetime(["2001-01-01"])
    lat, lon = np.array([30.0, 50, 70])[rows], (west + 30 * columns).astype(np.float32)
    field = ("time", "lat", "lon"), heights[:, rows][..., columns % 12], {"units": "m"}
    path = tmp_path_factory.mktemp("grid") / "grid.nc"
    xr.Dataset({"z500": field}, {"time": time, "lat": lat, "lon": lon}).to_netcdf(path)
    archive = open_archive(path)
    assert archive.sources[0].contents.shape == (3, 12)
    points = np.meshgrid([30.0, 50, 70], west + 30.0 * np.arange(12), indexing="ij")
    read = archive.read("z500", archive.times("z500"), *points)
    np.testing.assert_allclose(read, heights, atol=0.001)


MESSAGE = (SAMPLES / "layouts/extra-byte.grib2").read_bytes()[:-1]


@settings(max_examples=15)
@given(st.integers(1, 20) | st.integers(1, len(MESSAGE) - 1))
def test_any_part_of_a_grib_message_may_follow_a_whole_one(tmp_path_factory, capfd, length):
    path = tmp_path_factory.mktemp("grib") / "cut.grib2"
    path.write_bytes(MESSAGE + MESSAGE[:length])
    with warnings.catch_warnings(record=True) as told:
        warnings.simplefilter("always")
        archive = open_archive(path)
    assert archive.read("z500", archive.times("z500"), np.array([50]), np.array([10])) == 5560
    assert any("cut short" in str(each.message) for each in told) == (length > len("GRIB"))
    assert not capfd.readouterr().err


@given(st.integers(8, len(MESSAGE) - 1))
def test_part_of_a_grib_message_alone_is_refused(tmp_path_factory, length):
    path = tmp_path_factory.mktemp("grib") / "cut.grib2"
    path.write_bytes(MESSAGE[:length])
    with pytest.raises(InputError, match="truncated"):
        open_archive(path)
