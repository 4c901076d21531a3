"""`day --fetch` on the services' real grids. Only the number of years is cut, for speed."""

import _thread
import importlib
import json
import re
import signal
import sys
from pathlib import Path

import numpy as np
import pytest

from emulator.tools.download import files
from tests import loopback
from tests.made_up import at, days

YESTERDAY = "2026-06-10"


@pytest.fixture(autouse=True)
def two_years(monkeypatch):
    monkeypatch.setattr("emulator.fnwc.day._BANK_YEARS", 2)
    monkeypatch.setattr("emulator.dool.day._LIBRARY_YEARS", 2)


@pytest.fixture
def set_clock(monkeypatch):
    importlib.import_module(
        "emulator.tools.day.running"
    )  # or it would import a stopped clock for good
    users = [
        module
        for name, module in list(sys.modules.items())
        if name.startswith("emulator.") and vars(module).get("now") is files.now
    ]

    def set_to(time):
        for module in users:
            monkeypatch.setattr(module, "now", lambda: at(time))

    return set_to


@pytest.fixture
def day(oldcast, server, tmp_path):
    def run(date, *words):
        server.asked.clear()
        return oldcast(
            "day", date, *words, "--into", tmp_path / "d", "--base-url", server.url, "--json"
        )

    return run


@pytest.fixture
def interrupt_at(server):
    """Ctrl-C is pressed while the server answers the first request that has these words."""
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    awaited = []

    def answer(path):
        if awaited and awaited[0] in path:
            awaited.clear()
            _thread.interrupt_main()
        return loopback.services(path)

    server.files = answer
    yield awaited.append
    signal.signal(signal.SIGINT, usual)


def told(finished):
    """The runs by their folders, and the shortfalls by their programs."""
    found = json.loads(finished.out)
    runs = {run["command"].rpartition("=")[2]: run for run in found["ran"]}
    return runs, {short["program"]: short["reason"] for short in found["short"]}


def asked(server, part=""):
    return [(path, span) for path, span, _ in server.asked if part in path]


def test_yesterday_runs_all_four_after_two_interruptions(day, server, set_clock, interrupt_at):
    set_clock("2026-06-11T09")
    subsets = []
    for words in ("hgt.2025.nc", "vertCoord=1000"):
        interrupt_at(words)
        stopped = day(YESTERDAY, "--fetch")
        assert (stopped.status, "to fetch for fnwc: ncep" in stopped.err) == (130, True)
        subsets += asked(server, "thredds")[:-1]
    runs, short = told(day(YESTERDAY, "--fetch"))
    subsets += asked(server, "thredds")
    assert len(subsets) == len(set(subsets)) == 6  # three files a year, and none of them twice
    assert {run["program"] for run in runs.values()} == {"besk", "sam", "fnwc", "dool"}
    assert f" with {2 * 61} earlier days" in runs["fnwc"]["words"]
    assert "driven by a real model's forecast" in runs["sam"]["words"]
    assert {Path(file).parent.name for file in runs["fnwc"]["files"]} == {"ncep", "gfs"}
    assert all("provisional" in reason for reason in short.values())


def test_a_short_search_is_told_and_a_second_date_gets_the_difference(day, server):
    def serve(part, but="nothing"):
        server.files = lambda path: (
            loopback.services(path) if part in path and but not in path else None
        )

    serve("thredds", but="hgt.1978")
    _, short = told(day("1980-05-05", "--fetch"))
    assert short["fnwc"].startswith("it searched 61 of the 122 charts")
    assert short["dool"].startswith("it searched 114 of the 228 charts")  # 57 days, twice a day
    serve("thredds")
    runs, short = told(day("1980-05-15", "--fetch"))
    assert (short, " with 122 earlier days" in runs["fnwc"]["words"]) == ({}, True)
    spans = re.findall(
        r"time_start=1979-(\S{5}).*time_end=1979-(\S{5})", "\n".join(dict(asked(server)))
    )
    assert set(spans) == {("06-24", "07-03")}  # the ten days by which the season has moved


def test_sam_runs_on_the_next_day_and_partial_files_are_fetched_again(
    day, server, set_clock, tmp_path
):
    server.files = lambda path: (
        loopback.services(path) if re.search(r"asos|gfs\.2022050[56]", path) else None
    )
    set_clock("2022-05-05T20")
    _, short = told(day("2022-05-05", "--fetch"))
    assert "asos files are provisional" in short["sam"]
    set_clock("2022-07-01")
    day("2022-05-05", "--fetch")
    assert (len(asked(server, "sts=2022-05-05T05")), asked(server, "gfs")) == (1, [])
    assert not list(tmp_path.rglob("*.partial.*"))
    runs, short = told(day("2022-05-06", "--fetch"))
    assert ("of 07Z, driven by a real model's" in runs["sam"]["words"], short) == (True, {})
    assert "gfs.2022-05-06T00.f036.grib2" in runs["sam"]["command"]


def test_without_cfgrib_nothing_is_fetched(day, server, set_clock, monkeypatch, tmp_path):
    set_clock("2026-06-11T09")
    monkeypatch.setitem(sys.modules, "cfgrib", None)
    refused = day(YESTERDAY, "--fetch")
    (line,) = refused.err.splitlines()
    assert (refused.status, "needs the cfgrib extra" in line) == (2, True)
    assert (server.asked, (tmp_path / "d").exists()) == ([], False)


def test_named_files_win_over_fuller_downloads(oldcast, day, server, tmp_path):
    for words in (
        ["raob"],
        [
            "ncep",
            "--from",
            1978,
            "--to",
            1980,
            "--season",
            "1980-05-05",
            "--level",
            500,
            "--hour",
            0,
        ],
    ):
        into = tmp_path / "d" / words[0]
        oldcast.text(
            "fetch",
            words[0],
            "--from",
            "1980-05-05",
            *words[1:],
            "--into",
            into,
            "--base-url",
            server.url,
        )
    soundings, charts, other = (tmp_path / name for name in ("mine.csv", "z.nc", "a.nc"))
    table = "station,lat,lon,time,height_m\n"
    for name, (lat, lon) in list(loopback.RAOB.items())[::4]:
        height = loopback.height(["1980-05-05T12"], lat, lon)[0, 0]
        table += f"{name},{lat},{lon},1980-05-05T12:00,{height:.0f}\n"
    soundings.write_text(table)
    grid = loopback.NCEP_GRID[0][:37], loopback.NCEP_GRID[1]  # the downloads' own
    charts.write_bytes(loopback.reanalysis(np.array([at("1980-05-05")]), [500], grid))
    other.write_bytes(loopback.reanalysis(days("1960-01-01", "1960-01-02"), [1000]))
    finished = day("1980-05-05", soundings, charts, other)
    runs, _ = told(finished)
    assert f"\n  Used: {soundings}\n" in oldcast.text("day", "1980-05-05", soundings)
    assert runs["besk"]["words"].startswith("The 12Z analysis of 14 soundings")
    assert runs["besk"]["files"] == [str(soundings)]
    # The named chart is the base, and the downloads give only the earlier years.
    assert [Path(file).name[:11] for file in runs["dool"]["files"]] == [
        "hgt500.1978",
        "hgt500.1979",
        "z.nc",
    ]
    assert f"no run could use {other}" in finished.err
