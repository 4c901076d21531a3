"""Small made-up files in layouts that people have, each of which invites a wrong reading."""

from pathlib import Path

import numpy as np
import pytest
from attrs import evolve

from emulator.core.reports import open_station_files
from formats.errors import gathering
from formats.files import File
from formats.modern import weather
from formats.modern.hints import Hints
from formats.modern.station_lists import read_station_list
from formats.modern.surface.airways_writing import as_airways
from formats.modern.surface.reports import Surface
from tests.made_up import at

LAYOUTS = Path(__file__).parents[1] / "samples" / "layouts"
NOON = at("2014-12-30T12")
pytestmark = pytest.mark.filterwarnings("ignore::formats.errors.InputWarning")


def surface(path, text=None):
    if text is not None:
        path.write_text(text)
    return open_station_files(path, None, Surface).read(Surface, Hints(NOON))


@pytest.mark.parametrize(
    ("words", "right"),
    [
        ("slp-century.txt --time 2014-12-30T16 --station KAAA", {"slp_hpa": 1051.2}),
        ("slp-century.txt --time 2014-12-30T16 --station KCCC", {"slp_hpa": 947.2}),
        ("metar-m-groups.txt --time 2020-01-06T00 --station KAAA", {"slp_hpa": 1027.1}),
        ("metar-m-groups.txt --time 2020-01-06T00 --station KBBB", {"temperature_f": 28.4}),
        ("awc-cache.csv --time 2014-12-18T08 --station KBBB", {"slp_hpa": 1009.2}),
        ("awc-cache.csv --time 2014-12-18T08 --station KCCC", {"rain_1h_in": 0.12}),
        ("wyoming-2026.txt --time 2026-07-15T12", {"z500_m": 5890, "wind_speed_kt": 13.6}),
        ("wyoming-2026.txt --time 2026-07-15T12 --at 32.8,-117.1", {"z500_m": 5890}),
        ("ecad --time 2024-01-01", {"tmax_f": 50, "tmin_f": 35.6, "rain_in": 0.2}),
        (
            "ghcnd-prefix.csv --units tenths --time 2007-01-01 --station USW00099999",
            {"tmax_f": 60.08},
        ),
        ("extra-byte.grib2 --time 2020-01-01T00 --at 50,10", {"z500_m": 5560}),
    ],
)
def test_the_right_value(oldcast, words, right):
    name, *options = words.split()
    found = oldcast.json("read", LAYOUTS / name, *options)["values"]
    assert {key: found[key] for key in right} == pytest.approx(right, abs=0.01)


def test_what_is_in_doubt_or_of_no_use_is_told(oldcast):
    assert "TX and TN" in oldcast.refusal("read", LAYOUTS / "ecad-mean-only.txt")
    told = oldcast("read", LAYOUTS / "siphon-ms.csv").err
    assert all(words in told for words in ("knots", "m/s", "speed_ms"))


def test_a_metar_in_a_tables_first_column_keeps_its_last_group(tmp_path):
    text = "KAAA 301152Z 27010KT 10SM CLR 05/M A2980 RMK AO2 SLP092,KAAA,10123\n"
    found = surface(tmp_path / "a", text)
    np.testing.assert_equal([found.slp_hpa, found.dew_point_f], [[1009.2], [np.nan]])


@pytest.mark.parametrize(
    "report",
    ["K{}AA 301200Z 31013KT 10SM CLR M21/M24 RMK SLP{}", "{}AA SA 1200 CLR 10 {}/-6/-11/3113/M/"],
)
@pytest.mark.parametrize(
    "pressures",
    [
        [1051.2, 1049.2, 1040.0, 1021.0],
        [1051.2, 1056.0, 1060.1, 1049.0],
        [947.2, 956.0, 980.0, 1008.0],
        [955.0, 995.0, 1010.0, 1025.0],  # a hurricane's eye, far below all the rest
        [955.0, 985.0, 1015.0, 1044.0],  # a deep low and a great high on one chart
    ],
)
def test_three_figures_take_their_hundred_from_the_neighbours(tmp_path, report, pressures):
    figures = (f"{round(mb * 10) % 1000:03}" for mb in pressures)
    text = "\n".join(map(report.format, "ABCD", figures))
    np.testing.assert_allclose(surface(tmp_path / "a", text).slp_hpa, pressures)


@pytest.mark.parametrize("pressures", [[955.0, 1046.0], [1051.2, 1049.2]])
def test_a_lone_other_report_counts_only_if_its_pressure_is_close(tmp_path, pressures):
    report = "{}AA SA 1200 CLR 10 {:03}/40/30/3113/M/\n"
    text = "".join(map(report.format, "AB", (round(mb * 10) % 1000 for mb in pressures)))
    assert surface(tmp_path / "a", text).slp_hpa.tolist() == pressures


@pytest.mark.parametrize(
    "report",
    ["{} 301200Z 31013KT 10SM CLR M21/M24 RMK SLP{}\n", "{} SA 1200 CLR 10 {}/-6/-11/3113/M/\n"],
)
@pytest.mark.parametrize(("place", "mb"), [("25,-80", 955.0), ("50,-108", 1055.0)])
def test_a_listed_station_takes_its_hundred_only_from_those_near_it(tmp_path, report, place, mb):
    calls = "AAA", "BBB", "CCC"
    if "SLP" in report:
        calls = tuple(f"K{call}" for call in calls)
    (tmp_path / "a").write_text("".join(map(report.format, calls, (550, 460, 250))))
    rows = map("{},{}\n".format, calls, (place, "47,-111", "35,-90"))
    (tmp_path / "places.csv").write_text("station,lat,lon\n" + "".join(rows))
    files = open_station_files(tmp_path / "a", tmp_path / "places.csv", Surface)
    assert files.read(Surface, Hints(NOON)).slp_hpa.tolist() == [mb, 1046.0, 1025.0]


def test_airways_text_holds_any_pressure(oldcast, tmp_path):
    text = "AAA SA 1200 CLR 10 512/-6/-11/3113/091\nBBB SA 1200 CLR 10 472/75/75/0960/797\n"
    found = surface(tmp_path / "a", text)
    assert found.slp_hpa.tolist() == [1051.2, 947.2]
    for pressures in ([1051.2, 947.2], [1083.8, 1013.0], [1050.0, 892.0]):
        sent = as_airways(evolve(found, slp_hpa=np.array(pressures)), NOON).decode()
        assert surface(tmp_path / "b", sent).slp_hpa.tolist() == pressures
        records = oldcast.json("decode", tmp_path / "b")["records"]
        assert [record["sea_level_pressure_hpa"] for record in records] == pressures


def test_gempak_stations_at_no_place_and_its_thunder(data):
    with gathering() as told:
        found = surface(data / "gempak" / "hrcbob.sfc")
    (impossible,) = (line for line in told if "impossible value of dew_point_f" in line)
    assert ": 1 impossible" in impossible
    assert not (found.lat == 0).any()
    assert np.isnan(found.temperature_f[np.isnan(found.lat)]).all()
    assert weather.from_gempak(28) == weather.from_gempak(29) == {"T"}


def test_unreadable_weather_is_told(tmp_path):
    with pytest.warns(UserWarning, match="wxcodes holds '#NAME.', which is no weather code"):
        found = surface(
            tmp_path / "a", "station,valid,wxcodes\nA,2019-11-01,#NAME?\nB,2019-11-01,-RA\n"
        )
    np.testing.assert_equal(found.precipitating, [np.nan, 1])


def test_a_total_is_no_station_and_a_list_may_be_in_feet(tmp_path):
    text = "# units: elevation = ft\nstation,lat,lon,elevation\nSUM,34,-80,100\nTotal,34,-80,100\n"
    (tmp_path / "list").write_text(text)
    with pytest.warns(UserWarning, match="line 4: is a spreadsheet's total"):
        listed = read_station_list(File(tmp_path / "list"))
    assert {name: place.elevation_m for name, place in listed.items()} == {"SUM": 30.48}


def test_a_total_is_no_day_though_its_sum_looks_like_a_date(oldcast, tmp_path):
    text = (LAYOUTS / "ghcnd-prefix.csv").read_text() + "Total,,40140203,51,400,150\n"
    (tmp_path / "a.csv").write_text(text)
    assert "line 4: is a spreadsheet's total" in oldcast.refusal("read", tmp_path / "a.csv")
