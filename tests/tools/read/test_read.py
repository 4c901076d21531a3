import bz2
import csv
import gzip
import zipfile

import pytest

KEYS = {
    "height_500mb": "z500_m",
    "height_1000mb": "z1000_m",
    "sea_level_pressure": "slp_hpa",
    "temperature": "temperature_f",
    "tmax": "tmax_f",
}


def plain(source, _folder):
    return source


def compressed(module):
    def pack(source, folder):
        (folder / source.name).write_bytes(module.compress(source.read_bytes(), 1))
        return folder / source.name

    return pack


def zipped(source, folder):
    with zipfile.ZipFile(folder / "download.nc", "w") as bundle:
        bundle.write(source, source.name)
    return folder / "download.nc"


@pytest.mark.parametrize("pack", [plain, compressed(gzip), compressed(bz2), zipped])
def test_every_layout_gives_its_expected_value(oldcast, data, tmp_path, pack):
    rows = list(csv.DictReader((data / "layouts" / "expected.csv").read_text().splitlines()))
    assert len(rows) == 16
    for row in rows:
        place = (
            ("--station", row["station"])
            if row["station"]
            else ("--at", f"{row['lat']},{row['lon']}")
        )
        found = oldcast.json(
            "read", pack(data / "layouts" / row["file"], tmp_path), "--time", row["time"], *place
        )
        value = float(row["value"]) * 1.8 + 32 if row["unit"] == "degC" else float(row["value"])
        assert (found["kind"], found["values"][KEYS[row["quantity"]]]) == (
            row["kind"],
            pytest.approx(value, abs=0.05),
        )
        assert found["first"][:10] <= row["time"][:10] <= found["last"][:10]


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("layouts/ncep-r1-old.hgt.1960.nc", ["from 1960-01-01T00:00", "missing   500 mb height"]),
        ("layouts/era5-cds-new.2022-10.nc", ["missing   64 times"]),
        (
            "layouts/era5-levels-members.grib",
            ["first of 10 ensemble members", "besk --area atlantic"],
        ),
        ("layouts/iem-asos-VOHY-2014-03.txt", ["slp_hpa, in every report", "see --stations"]),
        ("europe-2000-2010", ["fnwc, on 75 grid points\n", "24 hours apart"]),
        ("1991-08-19/forecast.nc", ["terrain height", "sam, as --upper"]),
        ("us-daily/stations.csv", ["25 stations"]),
    ],
)
def test_it_says_what_is_covered_missing_and_runnable(oldcast, data, name, words):
    text = oldcast.text("read", data / name)
    assert all(word in text for word in words), text


def test_a_folder_of_several_kinds_says_so(oldcast, data):
    assert "holds grid and sounding and surface files" in oldcast("read", data / "1991-08-19").err


def test_a_good_file_of_the_wrong_kind_is_called_what_it_is(oldcast, data):
    reports, grid = data / "1991-08-19" / "soundings.csv", data / "1991-08-19" / "forecast.nc"
    assert "grid and sounding files; read one kind" in oldcast.refusal("read", reports, grid)
    assert "500 mb reports, where gridded" in oldcast.refusal("dool", "run", "--archive", reports)


def test_a_request_for_values_is_never_ignored(oldcast, data):
    grid, listed = data / "1991-08-19" / "forecast.nc", data / "us-daily" / "stations.csv"
    assert "name a place with --at" in oldcast.refusal("read", grid, "--time", "1991-08-19T12")
    assert "no values to show" in oldcast.refusal("read", listed, "--at", "40,-75")


def test_what_is_not_there_is_named(oldcast, data):
    folder = data / "layouts"
    assert "no value at 10N 10E" in oldcast.refusal(
        "read", folder / "era5-cds-new.2020-02-23.nc", "--at", "10,10"
    )
    assert "no station 'LAX'" in oldcast.refusal(
        "read", folder / "iem-asos-JFK-2019-11.csv", "--station", "LAX"
    )
    assert "no layout" in oldcast.refusal("read", folder / "README.md")
    words = "dool", "run", "--archive", folder / "20crv2c.hgt.1960.nc", "--date", "1960-01-01"
    assert "has no 500 mb height (its heights are at 950, 1000 mb)" in oldcast.refusal(*words)
