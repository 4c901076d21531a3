"""Each kind of fault against each service: the right file is kept, or none."""

import hashlib
import os
import sys

import numpy as np
import pytest
from attrs import evolve

from emulator.tools.download import gfs, services
from emulator.tools.download.files import Download
from emulator.tools.download.session import Session
from emulator.tools.download.transfer import transfer
from formats.errors import InputError
from tests import faulty_server, loopback
from tests.made_up import at, days

STATION = "XXM00000001"
DAY = at("1955-06-29T00"), at("1955-06-29T23:59")
GHCN = services.ghcn(["USW00023234"])[0]
SAMPLE_HASH = hashlib.sha256(loopback.services(GHCN.url)).hexdigest()
DOWNLOADS = {
    "sample": Download("a.csv", GHCN.url, "sample", sha256=SAMPLE_HASH),
    "ncep": services.ncep([DAY], [500], [12])[0],
    "normals": services.normals()[0],
    "gfs": gfs.runs(np.array([at("2022-01-15T00")]), 0)[0],
    "igra": services.igra([STATION])[0],
    "igra period": services.igra_period(STATION, 1950, *DAY),
    "raob": services.raob(*DAY)[-1],
    "asos": services.asos(at("1980-05-05T00"), at("1980-05-05T02:59"), [], [])[0],
    "ghcn": GHCN,
    **{f"{name} list": listed for name, listed in services.STATION_LISTS.items()},
}


def kept(folder):
    return {path.name: path.read_bytes() for path in folder.glob("[!.]*")}


def names(folder):
    return sorted(kept(folder))


def at_time(monkeypatch, time):
    for module in ("files", "services", "whole"):
        monkeypatch.setattr(f"emulator.tools.download.{module}.now", lambda: at(time))


@pytest.mark.parametrize("service", DOWNLOADS)
def test_after_any_fault_the_right_file_is_kept(server, tmp_path, service):
    download = DOWNLOADS[service].moved_to(server.url)
    transfer(download, tmp_path, Session())
    right, wrong = kept(tmp_path), []
    assert list(right) == [download.name]
    # The second request is for the rest of a file, or for a message that the GFS's index lists.
    before = [None] if service == "gfs" else ["cut"]
    for fault in (*faulty_server.FAULTS, 416, 429, 500, 503):
        for troubles in ([fault], [*before, fault]):
            (tmp_path / download.name).unlink()
            server.troubles = list(troubles)
            transfer(download, tmp_path, Session())
            if kept(tmp_path) != right or len(list(tmp_path.iterdir())) > 1:
                wrong.append(troubles)
    assert wrong == []


@pytest.mark.parametrize("service", DOWNLOADS)
def test_a_fault_that_lasts_is_given_minutes_and_leaves_no_file(server, tmp_path, service):
    download = DOWNLOADS[service].moved_to(server.url)
    for number, fault in enumerate((*faulty_server.FAULTS, 429, 503)):
        (folder := tmp_path / str(number)).mkdir()
        server.troubles, began = [fault] * 99, server.clock[0]
        # The first two lose nothing that is wanted; the third is a service that lacks a report.
        if fault == "lacks last line" and service in ("igra period", "gfs", "asos"):
            continue
        with pytest.raises(InputError, match="again later"):
            transfer(download, folder, Session())
        assert (kept(folder), 300 < server.clock[0] - began < 900) == ({}, True), fault


def test_a_whole_grib_message_from_the_wrong_range_is_refused(server, tmp_path):
    download = DOWNLOADS["gfs"].moved_to(server.url)
    file, index = (loopback.services(f"{download.url}{end}") for end in ("", ".idx"))
    offsets = [int(line.split(b":")[1]) for line in index.splitlines()]
    pressure, height = file[offsets[1] : offsets[2]], file[offsets[2] : offsets[3]]
    # Its first message becomes the pressure, which is exactly as long as the height.
    assert len(pressure) == len(height)
    decoy = (pressure + file[len(pressure) :])[: offsets[2]] + file[offsets[2] :]
    server.files = lambda path: (
        index if path.endswith("idx") else decoy if len(server.asked) == 2 else file
    )
    server.troubles = [None, "wrong range"]
    transfer(download, tmp_path, Session())
    assert kept(tmp_path) == {download.name: height + pressure}


def test_a_sound_grid_that_lacks_its_last_time_is_refused(fetch, server, tmp_path):
    server.files = lambda _: loopback.reanalysis(days("1955-06-29T00", "1955-06-29T12", 6), [500])
    finished = fetch("ncep", "--from", "1955-06-29", "--level", 500)
    assert (finished.status, "not all of it" in finished.err) == (2, True)
    assert not (tmp_path / "d").exists()


def test_a_record_that_rightly_ends_early_is_final(fetch, tmp_path):
    assert fetch("asos", "--from", "1969-07-03", "--station", "JFK").status == 0  # at 21Z
    assert names(tmp_path / "d") == ["asos.JFK.1969-07-03.csv"]


def test_a_server_that_gives_no_length_is_asked_twice(server, tmp_path, monkeypatch):
    monkeypatch.delattr(faulty_server.Handler, "do_HEAD")
    server.troubles = ["ends unmeasured"]
    transfer(GHCN.moved_to(server.url), tmp_path, Session())
    assert kept(tmp_path) == {GHCN.name: loopback.services(GHCN.url)}


@pytest.mark.parametrize("refusals", [[403], [429] * 5])
def test_what_has_come_outlasts_a_refusal(fetch, server, tmp_path, refusals):
    server.troubles = ["cut", *refusals]
    assert str(refusals[0]) in fetch("ghcn", "--station", "USW00023234").err
    assert fetch("ghcn", "--station", "USW00023234").status == 0
    assert server.asked[-1][1] == "bytes=40-"
    assert kept(tmp_path / "d") == {GHCN.name: loopback.services(GHCN.url)}


def test_a_gfs_run_goes_on_from_the_lead_that_was_refused(server, tmp_path):
    download = evolve(DOWNLOADS["gfs"], grib_hours=(0, 6)).moved_to(server.url)
    transfer(download, tmp_path, Session())
    right = kept(tmp_path)
    (tmp_path / download.name).unlink()
    server.troubles = [None] * 4 + [403]
    with pytest.raises(InputError, match="403"):
        transfer(download, tmp_path, Session())
    with (tmp_path / f".{download.name}.part").open("ab") as part:
        part.write(right[download.name][:50])  # as if killed while writing
    server.asked.clear()
    transfer(download, tmp_path, Session())
    assert (kept(tmp_path), len(server.asked)) == (right, 3)


def test_the_subset_service_is_asked_five_seconds_apart_even_between_orders(fetch, server):
    fetch("ncep", "--from", "1955-06-29")
    fetch("ncep", "--from", "1955-06-30")
    assert [when for *_, when in server.asked] == [0, 5, 10, 15]


@pytest.mark.parametrize("troubles", [[403], [404], [503] * 6])
def test_one_failed_file_does_not_abandon_the_rest(fetch, server, tmp_path, troubles):
    words = "ghcn", "--station", "USW00000001,USW00000002,USW00000003"
    server.troubles = list(troubles)
    finished = fetch(*words)
    assert (finished.status, "1 of 3 files did not come" in finished.err) == (2, True)
    assert names(tmp_path / "d") == ["USW00000002.dly", "USW00000003.dly"]
    server.asked.clear()
    assert (fetch(*words).status, len(server.asked)) == (0, 1)


def test_a_service_that_refuses_three_files_running_is_left_alone(fetch, server):
    server.troubles = [403] * 99
    assert "9 of 9 files" in fetch("asos", "--from", "1980-05-01", "--to", "1980-05-09").err
    assert len(server.asked) == 3


@pytest.mark.parametrize(
    ("words", "soon", "name"),
    [
        (["raob"], "1955-07-10", "raob.1955-06-30T15{}.json"),
        (["igra", "--station", STATION], "1955-07-10", STATION + "-500.1955-06-30{}.txt"),
        (["asos", "--station", "JFK"], "1955-07-01T06", "asos.JFK.1955-06-30{}.csv"),
    ],
)
def test_recent_data_are_provisional(fetch, server, tmp_path, monkeypatch, words, soon, name):
    at_time(monkeypatch, soon)
    for _ in range(2):
        server.asked.clear()
        assert "kept as .partial" in fetch(*words, "--from", "1955-06-30").err
        assert (names(tmp_path / "d")[-1], bool(server.asked)) == (name.format(".partial"), True)
    at_time(monkeypatch, "1955-08-01")
    assert "partial" not in fetch(*words, "--from", "1955-06-30").err
    assert names(tmp_path / "d")[-1] == name.format("")
    assert not list((tmp_path / "d").glob("*.partial.*"))


def test_igra_is_final_once_its_record_has_passed_the_period(fetch, tmp_path, monkeypatch):
    at_time(monkeypatch, "1955-07-07")
    fetch("igra", "--station", STATION, "--from", "1955-06-25")
    assert "yet" in fetch("igra", "--station", STATION, "--from", "1955-07-03").err
    assert [path.name for path in (tmp_path / "d").glob(f"*{STATION}*")] == [
        f"{STATION}-500.1955-06-25.txt"
    ]


def test_an_old_station_list_is_refreshed_or_else_used(fetch, server, tmp_path):
    fetch("raob", "--from", "1999-05-03")
    listed = tmp_path / "d" / "raob-stations.json"
    right = listed.read_bytes()
    listed.write_bytes(old := right.replace(b"K001", b"GONE"))
    os.utime(listed, (0, listed.stat().st_mtime - 31 * 86400))
    server.troubles = [403]
    finished = fetch("raob", "--from", "1999-05-03")
    assert (finished.status, "the old raob-stations.json is used" in finished.err) == (0, True)
    assert listed.read_bytes() == old
    fetch("raob", "--from", "1999-05-03")
    assert listed.read_bytes() == right


def test_a_list_that_selects_nothing_is_said_to(fetch):
    finished = fetch("igra", "--from", "1940-01-01")
    assert (finished.status, "has no station in that area then" in finished.err) == (2, True)


def test_stations_open_when_the_list_was_made_are_asked_for_a_later_year(fetch, server):
    fetch("igra", "--from", "2026-01-05")  # the list ends with 2025
    assert sum("data-por" in path for path, *_ in server.asked) == 21


def test_without_cfgrib_the_gfs_is_not_asked(fetch, server, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "cfgrib", None)
    finished = fetch("gfs", "--from", "2026-06-01")
    assert (finished.status, "needs the cfgrib extra" in finished.err) == (2, True)
    assert (server.asked, (tmp_path / "d").exists()) == ([], False)
