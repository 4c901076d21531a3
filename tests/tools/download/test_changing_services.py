"""Services whose hours, names and replies change with time."""

import datetime as dt
import json
import shutil
from types import SimpleNamespace

import pytest

from emulator.tools.download import services
from tests import loopback
from tests.made_up import at, days

STATION = "XXM00000001"


@pytest.fixture
def in_june_2026(monkeypatch):
    for module in ("files", "services", "gfs", "probes"):
        monkeypatch.setattr(f"emulator.tools.download.{module}.now", lambda: at("2026-06-10T09"))


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.glob("[!.]*")}


def test_each_day_has_its_own_sounding_hours(fetch, tmp_path):
    assert fetch("raob", "--from", "1957-05-31", "--to", "1957-06-01").status == 0
    times = [path.name[10:-5] for path in sorted((tmp_path / "d").glob("raob.*"))]
    assert times == ["05-31T03", "05-31T15", "06-01T00", "06-01T12"]


@pytest.mark.parametrize(
    ("first", "last", "is_cut"),
    [
        ("2026-03-17", "2026-03-18", True),
        ("1947-12-31", "1948-01-01", True),
        ("2026-03-17", "2026-03-17", False),
    ],
)
def test_a_period_that_outruns_the_reanalysis_is_said_to(fetch, first, last, is_cut):
    finished = fetch("ncep", "--from", first, "--to", last, "--level", 500)
    assert (finished.status, "is left out" in finished.err) == (0, is_cut)


@pytest.mark.parametrize("source", ["raob", "ncep"])
def test_the_same_data_fetched_again_are_the_same_bytes(fetch, tmp_path, source):
    fetch(source, "--from", "1999-05-03")
    first = contents(tmp_path / "d")
    shutil.rmtree(tmp_path / "d")
    fetch(source, "--from", "1999-05-03")
    assert len(first) > 1
    assert contents(tmp_path / "d") == first


@pytest.mark.parametrize(
    ("date", "begins", "asked"),
    [
        ("2026-02-01", 2026, ["-beg2026"]),
        ("2026-02-01", 2025, ["-beg2026", "-beg2025"]),
        ("2025-12-20", 2025, ["-beg2025"]),
        ("2025-12-20", 2026, ["-beg2025", ""]),
        ("2026-01-01", 2026, ["-beg2025", ""]),  # its eve is wanted too
        ("2024-12-20", 2025, [""]),
    ],
)
def test_igra_is_read_from_the_shortest_file_that_holds_the_period(
    fetch, server, tmp_path, in_june_2026, date, begins, asked
):
    def since(first):
        return loopback.zipped("a.txt", loopback.igra_text(STATION, days(first, "2026-03-01", 24)))

    server.files = {
        f"/pub/data/igra/data/data-por/{STATION}-data.txt.zip": since("2024-12-01"),
        f"/pub/data/igra/data/data-y2d/{STATION}-data-beg{begins}.txt.zip": since(
            f"{begins}-01-01"
        ),
    }.get
    assert fetch("igra", "--station", STATION, "--from", date).status == 0
    assert [path.split("-data")[-1].removesuffix(".txt.zip") for path, *_ in server.asked] == asked
    assert (tmp_path / "d" / f"{STATION}-500.{date}.txt").read_text().count("#") == 3


def test_igras_sizes_are_near_those_of_real_files(in_june_2026):
    def megabytes(opened, date):
        return services.igra_period(STATION, opened, at(date), at(date)).estimated_bytes / 1e6

    assert megabytes(2021, "2021-12-31") == pytest.approx(2.1)  # Omaha's rate
    assert 50 < megabytes(1945, "2025-12-31") < 102  # the largest record is 102 MB
    assert 2 < megabytes(1945, "2026-06-01") < 5


@pytest.mark.parametrize(("free", "status"), [(10**5, 0), (100, 2)])
def test_igra_needs_room_only_for_what_is_kept(fetch, monkeypatch, free, status):
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=free))
    finished = fetch("igra", "--station", STATION, "--from", "1954-09-26")
    assert "about 1.9 MB" in finished.err  # ten years of 200,000 bytes
    assert (finished.status, "has no room" in finished.err) == (status, bool(status))


def version_17(path):
    folder = "/gfs.20260608/00/products/atmos/grib2/0p25"
    if path.removesuffix(".idx") == f"{folder}/gfs.t00z.pres_a.0p25.f000.grib2":
        return loopback.gfs(dt.datetime(2026, 6, 8), 0, 0.25)[path.endswith(".idx")]
    return None if "/gfs.20260608/" in path else loopback.services(path)


def test_the_gfs_is_fetched_and_read_across_its_change_of_version(oldcast, fetch, server, tmp_path):
    server.files = version_17
    assert fetch("gfs", "--from", "2026-06-07", "--to", "2026-06-08", "--hours", 0).status == 0
    for time in ("2026-06-07T00", "2026-06-08T00"):
        found = oldcast.json("read", tmp_path / "d", "--time", time, "--at", "40,-75")
        right = loopback.height([time], 40, 285)[0, 0]
        assert found["values"]["z500_m"] == pytest.approx(right, abs=0.1)


@pytest.mark.parametrize("is_name_known", [True, False])
def test_check_asks_the_gfs_for_a_recent_run(oldcast, server, in_june_2026, is_name_known):
    server.files = lambda path: version_17(path) if is_name_known or "0p25" not in path else None
    finished = oldcast("fetch", "--check", "--base-url", server.url, "--json")
    (gfs,) = (row for row in json.loads(finished.out)["services"] if row["source"] == "gfs")
    assert (gfs["answers"], "pres_a" in gfs["url"]) == (is_name_known, is_name_known)


def test_a_run_replays_after_its_soundings_are_fetched_again(oldcast, fetch, tmp_path, monkeypatch):
    def fetch_on(today):
        monkeypatch.setattr("emulator.tools.download.files.now", lambda: at(today))
        return fetch("raob", "--from", "1999-05-03")

    assert "kept as .partial" in fetch_on("1999-05-05").err
    words = "--area", "north-america", "--time", "1999-05-03T00", "--charts", "none"
    oldcast.text("besk", "run", tmp_path / "d", *words, "--out", tmp_path / "run")
    for today, is_provisional in (("1999-05-06", True), ("1999-07-01", False)):
        assert ("kept as .partial" in fetch_on(today).err) == is_provisional
        replayed = oldcast("replay", tmp_path / "run")
        assert replayed.status == 0, replayed
