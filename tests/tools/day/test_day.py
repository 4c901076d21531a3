import json
import re
import shlex
import shutil
from pathlib import Path
from urllib.parse import urlsplit

import pytest

from emulator.core import archive
from emulator.pages.in_site import NO_OUTCOME
from emulator.tools.day.site import SITE
from emulator.tools.download.samples import all_samples
from formats.errors import InputError
from formats.files import File
from formats.modern.tables.declared import TableLayout
from tests import loopback

pytestmark = pytest.mark.usefixtures("no_charts")


def folders(found):
    return [Path(run["folder"]).name for run in found["ran"]]


def words_of(found, folder):
    return next(run["words"] for run in found["ran"] if run["command"].endswith(folder))


def test_a_demo_that_saved_nothing_gives_no_folder_to_replay(oldcast):
    commands = {run["command"] for run in oldcast.json("demo")["ran"] if run["program"] == "sam"}
    assert commands == {"oldcast demo --out=demo"}


def test_demo_tells_of_all_five_and_replaces_only_its_own_folder(oldcast, tmp_path):
    text = oldcast.text("demo", "--out", out := tmp_path / "demo")
    assert re.findall(r"^(\w+), \d{4}: .*\((\w+) data\)", text, re.M) == [
        ("ho", "real"),
        ("besk", "real"),
        ("sam", "simulated"),
        ("fnwc", "simulated"),
        ("dool", "simulated"),
    ]
    assert "1 December 2073" in " ".join(text.split())
    words = " ".join(text.split())
    assert (NO_OUTCOME in words, "threat" in words, "for rain" in words) == (False, False, False)
    assert "It was far below normal. Its forecast of the week's temperature was right" in words
    assert ("driven by BESK's" in words, "its rain is invented" in words) == (True, True)
    assert ("For pressure at 17 hours" in words, "cover only" in words) == (True, False)
    printout = (out / "besk" / "printout.txt").read_text()
    withheld_m = float(re.search(r"WITHHELD IN TURN: (\S+) M", printout)[1])
    assert f"left out in turn, it misses them by {withheld_m:.0f} m" in words
    assert text.endswith("oldcast day 1974-04-03 --fetch --out outbreak\n")
    assert 'href="../index.html"' in (out / "ho" / "report.html").read_text()
    oldcast.text("ho", "run", "--out", tmp_path / "alone")
    assert "index.html" not in (tmp_path / "alone" / "report.html").read_text()
    assert oldcast.json("replay", out / "ho")["identical"]
    assert oldcast.json("replay", out / "sam-scores")["identical"]
    index = (out / "index.html").read_text()
    for page in ("machine/report.html", "service/index.html"):
        assert (f'href="{page}"' in index, (out / page).is_file()) == (True, True)
        assert 'class="back" href="../index.html"' in (out / page).read_text()
    SITE.check(out)
    for folder in ("ho", "machine", "service", "service/2073-12-04T12"):
        (notes := out / folder / "notes.txt").write_text("mine")
        assert "notes.txt" in oldcast.refusal("demo", "--out", out)
        notes.unlink()
    longer = "--from", "2073-12-04", "--to", "2073-12-11", "--charts", "none"
    oldcast.text("fnwc", "operate", *longer, "--out", out / "service")
    assert "2073-12-11T12: is a turn that demo did not" in oldcast.refusal("demo", "--out", out)
    (out / "service").rename(out / "mine")
    assert "mine" in oldcast.refusal("demo", "--out", out)
    assert "left alone" in oldcast.refusal("demo", "--out", tmp_path)


def test_with_no_data_it_says_why_and_what_would_get_them(oldcast, server):
    found = oldcast.json("day", "1974-04-03", "--base-url", server.url)
    advice = {skip["program"]: skip["fetch"] for skip in found["skipped"]}
    assert (found["ran"], server.asked) == ([], [])
    assert advice["besk"] == ["oldcast fetch sample outbreak-1974"]
    assert advice["fnwc"] == [
        "oldcast fetch ncep --from 1948 --to 1974 --season 1974-04-03 --hour 12"
    ]
    assert [name for name, words in found["service"].items() if words == "in service"] == ["fnwc"]


def test_nothing_is_asked_or_advised_for_a_date_yet_to_come(oldcast, server, tmp_path):
    text = oldcast.text(
        "day", "2199-01-05", "--fetch", "--into", tmp_path, "--base-url", server.url
    )
    assert (server.asked, "oldcast fetch" in text) == ([], False)
    assert text.endswith("has not come yet, so there is nothing to fetch.\n")


def test_the_outbreak_from_a_server_that_holds_the_real_files(
    oldcast, server, samples, data, tmp_path
):
    """A rough trial gave 135 stations, a fit of 15 m, 2.3 mb (2.8) and a threat of .34.

    Counted apart, from gempakio's reading of the reports, persistence has 30 hits, 123 misses and
    10 false alarms. Two of the misses are cities that were closed at 07Z.
    """
    files = {
        urlsplit(download.url).path: samples / "outbreak-1974" / download.name
        for download in all_samples()["outbreak-1974"]
    }
    normals = data / "normals" / "hgt500.nc"
    server.files = lambda path: (
        files[path].read_bytes()
        if path in files
        else normals.read_bytes()
        if "ltm" in path
        else None
    )
    out, into = tmp_path / "outbreak", ("--into", tmp_path / "data")
    found = oldcast.json(
        "day", "1974-04-03", "--fetch", *into, "--base-url", server.url, "--out", out
    )
    assert folders(found) == ["besk", "besk-observed", "besk-forecast", "sam", "sam-scores"]
    stations, fit_m = map(
        int, re.search(r"of (\d+) soundings.* to (\d+) m", words_of(found, "besk")).groups()
    )
    assert (stations, fit_m) == (pytest.approx(135, abs=3), pytest.approx(15, abs=2))
    figures = [float(figure) for figure in re.findall(r"\d\.\d+", words_of(found, "sam-scores"))]
    error, its_persistence, threat, persistence_threat = figures
    assert (its_persistence, persistence_threat) == (2.8, round(30 / (30 + 123 + 10), 2))
    assert (1.5 < error <= 2.3, 0.34 <= threat < 0.5) == (True, True)  # ours are a little better
    index = (out / "index.html").read_text()
    assert "forecast was no better than assuming that nothing changes. Over the whole" in index
    assert ("--yes" in index, str(tmp_path) in index) == (False, False)
    reasons = {skip["program"]: skip["reason"] for skip in found["skipped"]}
    assert ("needs --yes" in reasons["fnwc"], "404" in reasons["dool"]) == (True, True)
    assert oldcast.json("day", "1974-04-03", *into, "--out", out)["ran"] == found["ran"]  # offline


def test_a_real_models_forecast_is_preferred(oldcast, samples, data, tmp_path):
    reports = (data / "1991-08-19").glob("*.csv")  # quicker to read than the sample's own
    driver, out = (samples / "bob-1991").glob("*.grd"), tmp_path / "out"
    found = oldcast.json("day", "1991-08-19", *reports, *driver, "--out", out)
    assert "but worse than the larger model that drove it" in (out / "index.html").read_text()
    printout = (out / "sam-scores" / "printout.txt").read_text()
    in_table_1 = re.findall(r"^  DRIVING MODEL +\d+ +(\d+\.\d) ", printout, re.M)
    assert re.findall(r"model is wrong by (\S+)\.", words_of(found, "sam-scores")) == in_table_1
    assert "driven by a real model's forecast" in words_of(found, "sam")
    assert "north-america" in words_of(found, "besk")


def test_each_file_is_read_once(oldcast, data, monkeypatch):
    names = []

    def counting(read):
        def counted(*arguments):
            names.extend(file.name for file in arguments if isinstance(file, File))
            return read(*arguments)

        return counted

    monkeypatch.setattr(TableLayout, "read", counting(TableLayout.read))
    monkeypatch.setattr(archive, "survey", counting(archive.survey))
    assert len(oldcast.json("day", "1991-08-19", data / "1991-08-19")["ran"]) >= 4
    files = ["forecast.nc", "soundings.csv", "surface.csv"]
    assert [names.count(name) for name in files] == [1, 1, 1]


def test_the_index_gives_a_failures_cause_without_its_path_or_advice(
    oldcast, monkeypatch, tmp_path
):
    def fail(*_):
        raise InputError("has no heights", file="/home/me/a.nc", advice="give --archive")

    monkeypatch.setattr("emulator.dool.day.Part.replay", fail)
    found = oldcast.json("day", "1974-04-03", "--out", tmp_path)
    assert found["skipped"][-1]["reason"] == "/home/me/a.nc: has no heights; give --archive"
    assert "It could not run: has no heights. <" in (tmp_path / "index.html").read_text()


def test_the_analog_programs_and_ho_on_their_samples(oldcast, samples, tmp_path):
    found = oldcast.json("day", "2010-01-15", samples / "europe-2000-2010")
    assert [run["program"] for run in found["ran"]] == ["fnwc", "dool"]
    navy = words_of(found, "fnwc")
    assert "On day 3, which is charted, those errors are 27 m and 35 m." in navy
    assert "whole 500 mb height is wrong by 89 m rms, and persistence by 89 m." in navy
    assert "HEMIS, but these charts cover only" in navy
    assert re.match("Round 4[26]N 5W", words_of(found, "dool"))  # the centre is 45N 3W
    few = [*(samples / "us-daily").glob("USW000138*"), samples / "us-daily" / "stations.csv"]
    weekly = words_of(oldcast.json("day", "1930-01-15", *few, "--out", tmp_path), "ho")
    verdict = "right" if "to be far below normal" in weekly else "wrong"
    assert f"temperature was {verdict}." in (tmp_path / "index.html").read_text()
    assert re.fullmatch(
        r"For Nashville, the week to 20 January 1930 is forecast .*\. It was far below normal\.",
        weekly,
    )


def test_one_failure_stops_nothing_else_and_the_commands_repeat_the_day(oldcast, server, tmp_path):
    server.files = lambda path: None if "thredds" in path else loopback.services(path)
    (tmp_path / "mine").mkdir()
    (tmp_path / "mine" / "broken.nc").write_bytes(b"CDF\x01" + bytes(range(99)))
    out = tmp_path / "out"
    finished = oldcast(
        "day",
        "1969-07-03",
        tmp_path / "mine",
        "--fetch",
        "--into",
        tmp_path / "d",
        "--base-url",
        server.url,
        "--out",
        out,
        "--json",
    )
    found = json.loads(finished.out)
    assert ("broken.nc" in finished.err, "could not fetch ncep" in finished.err) == (True, True)
    assert "reports of 06Z, driven by the barotropic forecast" in words_of(found, "sam")
    printouts = {name: (out / name / "printout.txt").read_text() for name in folders(found)}
    assert all(oldcast.json("replay", out / name)["identical"] for name in printouts)
    shutil.rmtree(out)
    for run, printout in zip(found["ran"], printouts.values(), strict=True):
        assert oldcast.text(*shlex.split(run["command"])[1:]) == printout


def test_without_soundings_sam_runs_as_perfect_prog(oldcast, server, tmp_path):
    server.files = lambda path: None if "raob" in path else loopback.services(path)
    for words in (["asos"], ["ncep", "--to", "1980-05-06"]):
        oldcast.text(
            "fetch",
            *words,
            "--from",
            "1980-05-05",
            "--into",
            tmp_path / words[0],
            "--base-url",
            server.url,
        )
    (ran, _) = oldcast.json("day", "1980-05-05", tmp_path)["ran"]
    assert ("--perfect-prog" in ran["command"], ran["cautions"][0][:12]) == (True, "PERFECT PROG")
