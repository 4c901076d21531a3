import json
from urllib.parse import parse_qs, urlsplit

import numpy as np
import pytest
from urllib3.util import connection

from emulator.tools.download import igra_stream
from tests import loopback
from tests.made_up import at, days

DLY = ("USW00023234194601TMAX" + "  122  X" * 31 + "\n").encode() * 3


def names(folder):
    return sorted(path.name for path in folder.glob("[!.]*"))


@pytest.fixture
def ghcn(server, tmp_path):
    server.files = {"/pub/data/ghcn/daily/all/USW00023234.dly": DLY}.get
    return (
        "fetch",
        "ghcn",
        "--station",
        "usw00023234",
        "--into",
        tmp_path / "d",
        "--base-url",
        server.url,
    )


def test_it_states_the_size_then_fetches_once(oldcast, server, ghcn, tmp_path):
    assert "fetching 1 file" in oldcast(*ghcn).err
    assert oldcast.json(*ghcn)["files"] == [str(tmp_path / "d" / "USW00023234.dly")]
    assert [path.read_bytes() for path in (tmp_path / "d").glob("[!.]*")] == [DLY]
    assert len(server.asked) == 1


def test_it_backs_off(oldcast, server, ghcn):
    server.troubles = [429, 503, 503]
    oldcast.text(*ghcn)
    assert [when for *_, when in server.asked] == [1, 8, 28, 88]  # as told, then ever longer


@pytest.mark.parametrize(("etag", "resumed_at"), [('"one"', 240), ('"two"', 0)])
def test_it_resumes_unless_the_file_has_changed(oldcast, server, ghcn, tmp_path, etag, resumed_at):
    server.troubles = ["cut"] * 6
    assert "goes on from here" in oldcast(*ghcn).err
    assert not list((tmp_path / "d").glob("[!.]*"))
    server.etag, changed = etag, DLY.replace(b"122", b"133")
    server.files = lambda _: changed
    oldcast.text(*ghcn)
    assert server.asked[-1][1] == "bytes=240-"
    assert [path.read_bytes() for path in (tmp_path / "d").glob("[!.]*")] == [
        DLY[:resumed_at] + changed[resumed_at:]
    ]


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        (None, "404"),
        (b"<html>Down for maintenance</html>", "not daily data"),
        (b"", "not daily data"),
    ],
)
def test_an_error_page_is_never_kept(oldcast, server, ghcn, tmp_path, body, cause):
    server.files = lambda _: body
    finished = oldcast(*ghcn)
    assert (finished.status, cause in finished.err) == (2, True)
    assert not (tmp_path / "d").exists()


def test_ncep_is_asked_for_two_levels_a_year_at_a_time(oldcast, server, tmp_path):
    words = (
        "fetch",
        "ncep",
        "--from",
        "1970-12-30",
        "--to",
        "1971-01-02",
        "--base-url",
        server.url,
        "--into",
    )
    names = [name.rsplit("/")[-1] for name in oldcast.json(*words, tmp_path / "d")["files"]]
    assert names == [
        "hgt500.1970-12-30_1970-12-31.nc",
        "hgt1000.1970-12-30_1970-12-31.nc",
        "hgt500.1971-01-01_1971-01-02.nc",
        "hgt1000.1971-01-01_1971-01-02.nc",
    ]
    path, query = urlsplit(server.asked[-1][0])[2:4]
    assert path == "/thredds/ncss/grid/Datasets/ncep.reanalysis/pressure/hgt.1971.nc"
    assert [parse_qs(query)[name][0] for name in ("vertCoord", "south", "time_end")] == [
        "1000",
        "0",
        "1971-01-02T18:00:00Z",
    ]
    server.files = lambda path: loopback.services(path)[:-200]
    assert "not grid data" in oldcast(*words, tmp_path / "e").err


def test_asos_is_asked_a_day_at_a_time_and_a_second_apart(oldcast, server, tmp_path):
    server.files = lambda _: b"station,valid,mslp\nBOS,1969-07-03 07:00,1015\n"
    oldcast.text(
        "fetch",
        "asos",
        "--from",
        "1969-07-03",
        "--to",
        "1969-07-05",
        "--into",
        tmp_path,
        "--base-url",
        server.url,
    )
    assert [when for *_, when in server.asked] == [0, 1, 2, 3, 4, 5]  # each day, then its end
    query = parse_qs(urlsplit(server.asked[-2][0]).query)
    assert (query["ets"], query["tz"], query["latlon"]) == (
        ["1969-07-06T00:00:00Z"],
        ["UTC"],
        ["yes"],
    )


def test_igra_by_area_keeps_only_the_500_mb_rows_of_the_period(oldcast, server, fetch, tmp_path):
    finished = fetch("igra", "--from", "1954-09-26")
    assert "404" in finished.err
    assert len(names(tmp_path / "d")) == 1 + 18
    kept = (tmp_path / "d" / "XXM00000001-500.1954-09-26.txt").read_text().splitlines()
    assert len(kept) == 2 * 6  # a header and a level, twice a day, with a day's grace at each end
    assert oldcast.json("besk", "run", tmp_path / "d", "--time", "1954-09-26T15")["stations"] == 18
    server.asked.clear()
    fetch("igra", "--from", "1954-09-26")
    assert [path[-24:-13] for path, *_ in server.asked] == ["XXM00000404"]


@pytest.mark.parametrize("in_order", [True, False])
def test_igra_is_left_once_past_the_period_unless_it_is_out_of_order(
    server, fetch, tmp_path, in_order
):
    name, times = "XXM00000001", days("1954-01-01T03", "1990-01-01T03", 12)
    if not in_order:
        times = np.concatenate(
            [times[:2][::-1] + np.timedelta64(1, "D"), times[:1], times[800:], times[4:800]]
        )
    body = loopback.zipped("a.txt", loopback.igra_text(name, times))
    # In order, the damage at its end is never reached.
    server.files = lambda _: body[:-9000] + bytes(9000) if in_order else body
    assert fetch("igra", "--station", name, "--from", "1954-09-26").status == 0
    assert (tmp_path / "d" / f"{name}-500.1954-09-26.txt").read_text().count("#") == 6


@pytest.mark.parametrize("piece_bytes", [1, 60, 177, 1000, 10_000])
@pytest.mark.parametrize("last_days", [(25, 26, 27), (25, 26, 27, 28), (25, 26, 27, 2, 3)])
def test_igra_keeps_the_same_rows_wherever_its_text_is_cut(
    server, fetch, tmp_path, monkeypatch, piece_bytes, last_days
):
    name = "XXM00000001"
    times = [at(f"1954-09-{day:02}T03") for day in (*range(1, 25), *last_days)]
    text = loopback.igra_text(name, times).removesuffix("\n")
    pieces = [text[start:][:piece_bytes].encode() for start in range(0, len(text), piece_bytes)]
    monkeypatch.setattr(igra_stream, "_inflated", lambda _: iter(pieces))
    assert fetch("igra", "--station", name, "--from", "1954-09-26").status == 0
    wanted = loopback.igra_text(name, times[24:27]).replace("9999    2", "9999    1").splitlines()
    kept = (tmp_path / "d" / f"{name}-500.1954-09-26.txt").read_text().splitlines()
    assert kept == [line for line in wanted if " 85000 " not in line]


def test_the_mesonet_gives_a_times_soundings_in_one_request(oldcast, server, fetch, tmp_path):
    assert "has no reports for raob.1999-01-01T12.json" in fetch("raob", "--from", "1999-01-01").err
    assert names(tmp_path / "d") == ["raob-stations.json", "raob.1999-01-01T00.json"]
    assert oldcast.json("besk", "run", tmp_path / "d", "--area", "north-america")["stations"] == 54


def test_an_empty_reply_is_not_kept(fetch, tmp_path):
    finished = fetch("asos", "--from", "1901-01-01")
    assert (finished.status, "has no reports" in finished.err) == (2, True)
    assert not (tmp_path / "d").exists()


def test_a_period_that_has_not_ended_is_fetched_again(fetch, server, tmp_path, monkeypatch):
    with monkeypatch.context() as that_day:
        that_day.setattr("emulator.tools.download.files.now", lambda: at("2020-05-05T12"))
        fetch("asos", "--from", "2020-05-05")
    assert names(tmp_path / "d") == ["asos.all.2020-05-05.partial.csv"]
    fetch("asos", "--from", "2020-05-05")
    assert (names(tmp_path / "d"), len(server.asked)) == (["asos.all.2020-05-05.csv"], 4)


def test_a_network_is_checked_before_it_is_asked_for(fetch, server):
    assert (
        "no network called 'ZZ__ASOS'"
        in fetch("asos", "--from", "2020-05-05", "--network", "ZZ__ASOS").err
    )
    assert not any("asos.py" in path for path, *_ in server.asked)
    assert fetch("asos", "--from", "2020-05-05", "--network", "GB__ASOS,NY_ASOS").status == 0


def test_the_explanation_of_a_400_is_shown(fetch, server):
    server.troubles = [400]
    assert "400 Bad Request: Invalid sts: not a time" in fetch("asos", "--from", "2020-05-05").err


def test_a_connect_timeout_is_retried(fetch, monkeypatch):
    real, timeouts = connection.create_connection, [TimeoutError(), TimeoutError()]

    def slow_at_first(*arguments, **options):
        if timeouts:
            raise timeouts.pop()
        return real(*arguments, **options)

    monkeypatch.setattr(connection, "create_connection", slow_at_first)
    assert (fetch("normals").status, timeouts) == (0, [])


def test_gfs_is_fetched_by_byte_ranges(oldcast, server, fetch, tmp_path):
    assert fetch("gfs", "--from", "2026-06-01", "--hours", 12).status == 0
    assert all(span or path.endswith(".idx") for path, span, _ in server.asked)
    found = oldcast.json("read", tmp_path / "d", "--time", "2026-06-01T12", "--at", "40,-75")
    assert found["values"]["z500_m"] == pytest.approx(
        loopback.height(["2026-06-01T12"], 40, 285)[0, 0], abs=0.1
    )
    assert (tmp_path / "d" / "gfs.2026-06-01T00.f012.grib2").read_bytes().count(
        b"GRIB"
    ) == 3 * 2 + 1


def test_a_sample_with_the_wrong_hash_is_not_kept(fetch, server, tmp_path):
    server.files = lambda _: b"GEMPAK DATA MANAGEMENT FILE"
    assert "wrong hash" in fetch("sample", "bob-1991").err
    assert not (tmp_path / "d").exists()


def test_oldcast_data_names_the_folder(oldcast, server, tmp_path, monkeypatch):
    monkeypatch.setenv("OLDCAST_DATA", str(tmp_path))
    oldcast.text("fetch", "normals", "--base-url", server.url)
    assert names(tmp_path / "normals") == ["hgt.mon.ltm.1991-2020.nc"]


def test_check_says_which_services_answer(oldcast, server):
    finished = oldcast("fetch", "--check", "--base-url", server.url, "--json")
    silent = [
        service["source"]
        for service in json.loads(finished.out)["services"]
        if not service["answers"]
    ]
    assert (finished.status, silent) == (1, ["sample", "igra", "igra-y2d"])  # not made up


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["ncep"], "needs --from"),
        (["ncep", "--from", "1940"], "runs from 1948"),
        (["ncep", "--from", "2026-06-01"], "for later dates, fetch gfs"),
        (["gfs", "--from", "2001-01-01"], "kept from 2021"),
        (["asos", "--from", "2020", "--network", "NY"], "not a name such as NY_ASOS"),
        (["sample", "bob"], "they are outbreak-1974, bob-1991"),
        (["ghcn", "--station", "../../x"], "not a name such as"),
        (["normals", "--base-url", "file:///tmp"], "http or https"),
    ],
)
def test_bad_requests_are_never_sent(oldcast, server, tmp_path, words, cause):
    assert cause in oldcast.refusal("fetch", "--into", tmp_path, "--base-url", server.url, *words)
    assert not server.asked
