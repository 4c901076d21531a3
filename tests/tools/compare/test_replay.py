import json
import os
import shutil
import subprocess
import sys

import netCDF4
import pytest

from emulator import fnwc
from emulator.besk.running.inputs import EMBEDDED_REPORTS
from emulator.commands.main import main
from emulator.core.embedded import FIXTURES
from oldcast import replay
from tests.made_up import weather
from tests.test_promises import RELEASE_1_0, RELEASE_1_1, RELEASE_1_2, sample_name

pytestmark = pytest.mark.usefixtures("no_charts")
REPLAYING = """
import sys
from emulator.commands.main import main
sys.exit(max(main(["replay", folder]) for folder in sys.argv[1:]))
"""


@pytest.mark.parametrize("threads", ["1", "2"])
def test_the_recorded_runs_replay(threads):
    counts = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), threads)
    runs = [FIXTURES / "runs" / program for program in ("ho", "besk", "sam", "fnwc", "dool")]
    words = sys.executable, "-c", REPLAYING, *runs
    done = subprocess.run(
        words, env=os.environ | counts, capture_output=True, text=True, check=False
    )
    identical = sum(line.startswith("Identical") for line in done.stdout.splitlines())
    assert (done.returncode, identical) == (0, len(runs)), done.stdout + done.stderr


@pytest.mark.parametrize("name", ["runs/dool", "runs/fnwc", "runs/sam", "operation"])
def test_what_1_2_0_made_is_repeated_to_the_letter(name):
    replayed = replay(RELEASE_1_2 / name)
    assert (replayed.release, replayed.differences, replayed.uncounted) == ("1.2.0", [], [])


@pytest.mark.parametrize("name", ["besk", "besk-machine", "ho"])
def test_a_corrected_result_of_1_2_0_names_its_release(name):
    replayed = replay(RELEASE_1_2 / "runs" / name)
    assert not replayed.identical
    assert "Installing release 1.2.0" in replayed.printout


@pytest.mark.parametrize(
    ("now", "stored", "is_identical"),
    [(" (THE SHORTEST FROM 27 YEARS)", "", True), ("159 WINTER", "158 WINTER", False)],
)
def test_another_releases_printed_figures_count(tmp_path, now, stored, is_identical):
    copy = shutil.copytree(FIXTURES / "runs" / "ho", tmp_path / "run")
    edit_record(copy, release="1.2.0")
    (copy / "printout.txt").write_text((copy / "printout.txt").read_text().replace(now, stored))
    replayed = replay(copy)
    assert (replayed.identical, bool(replayed.uncounted)) == (is_identical, is_identical)


@pytest.mark.parametrize("folder", sorted(RELEASE_1_1.glob("runs/*")), ids=sample_name)
def test_each_kind_of_folder_of_1_1_0_runs_again(folder):
    replayed = replay(folder)
    assert replayed.release == "1.1.0"
    assert not [found for found in replayed.differences if found.what == "input"]
    if folder.name == "besk-cycle":
        assert "must name its time" in replayed.printout
    elif folder.name in ("besk-run", "besk-verify"):  # the normal held the outcome
        assert "a normal needs 2" in replayed.printout
    else:
        assert "the run now fails" not in replayed.printout


def test_an_older_run_that_differs_names_the_release_that_repeats_it(oldcast):
    finished = oldcast("replay", RELEASE_1_0 / "fnwc")
    assert finished.status == 1
    assert "The result differs: dates_message.txt, line" in finished.out
    assert "analog 61111112: accepted -> listed" in finished.out
    assert "Installing release 1.0.0 repeats it exactly" in finished.out


def test_another_releases_printout_alone_does_not_count(tmp_path):
    copy = shutil.copytree(FIXTURES / "runs" / "besk", tmp_path / "run")
    edit_record(copy, release="1.2.0")
    (copy / "printout.txt").write_text("OTHER WORDS\n")
    replayed = replay(copy)
    assert (replayed.identical, replayed.uncounted[0].stored) == (True, "OTHER WORDS")
    (copy / "result.tape").unlink()
    assert "lacks 'result.tape'" in replay(copy).differences[1].where


@pytest.fixture(scope="module")
def moved_with_its_input(tmp_path_factory):
    work = tmp_path_factory.mktemp("work")
    reports = shutil.copy(EMBEDDED_REPORTS, work / "reports.csv")
    options = "--set=batch=7", "--passes=2", "--charts=none", f"--out={work / 'run'}"
    assert main(["besk", "run", str(reports), *options]) == 0
    return work.rename(tmp_path_factory.mktemp("elsewhere") / "moved")


@pytest.fixture
def folder(moved_with_its_input, tmp_path):
    return shutil.copytree(moved_with_its_input, tmp_path / "moved") / "run"


def edit_record(folder, **changes):
    stored = json.loads((folder / "run.json").read_text())
    (folder / "run.json").write_text(json.dumps(stored | changes))


def test_a_folder_moved_with_its_input_replays_and_is_left_untouched(oldcast, folder):
    before = {path: path.stat().st_mtime_ns for path in folder.parent.rglob("*")}
    assert oldcast.json("replay", folder)["identical"] is True
    assert {path: path.stat().st_mtime_ns for path in folder.parent.rglob("*")} == before


def test_a_changed_input_is_told_from_a_changed_result(oldcast, folder):
    reports = folder.parent / "reports.csv"
    reports.write_text(reports.read_text().replace("-78.08,4990", "-78.08,5090"))
    finished = oldcast("replay", folder)
    assert finished.status == 1
    assert finished.out.startswith("An input differs: ../reports.csv")
    assert "printout.txt, line" in finished.out
    reports.unlink()
    assert "is not there" in oldcast.refusal("replay", folder)


def test_the_first_differing_line_row_and_value_are_shown(oldcast, folder):
    edit_record(folder, release="0.9")
    assert "from release 0.9" in oldcast.text("replay", folder)
    printout, tape = folder / "printout.txt", folder / "result.tape"
    printout.write_text(printout.read_text().replace("BESK 500", "BESK 700"))
    tape.write_bytes(tape.read_bytes()[:100])
    with netCDF4.Dataset(folder / "fields.nc", "a") as fields:
        fields["z500"][0, 3, 4] += 0.01
    finished = oldcast("replay", folder, "--json")
    found = json.loads(finished.out)
    assert (finished.status, found["identical"]) == (1, False)
    places = [difference["where"] for difference in found["differences"]]
    assert places == [
        "oldcast",
        "printout.txt, line 1",
        "result.tape, row 101",
        "fields.nc, z500 at [0, 3, 4]",
    ]
    assert found["differences"][1]["stored"].startswith("BESK 700")


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"command": ["fetch", "ncep"]}, "not a program's run"),
        ({"command": ["fnwc", "bank"]}, "not a program's run"),
        ({"command": ["job", "Job"]}, "not a program's run"),
        ({"options": {"out": "elsewhere"}}, "not an option that a run records"),
        ({"options": {"ask": True}}, "not an option that a run records"),
        ({"options": {"normal": "unhashed.nc"}}, "not an option that a run records"),
        (
            {"command": ["dool", "verify"], "options": {"scheduler": None}},
            "not an option",
        ),
        ({"options": {"passes": "many"}}, "takes a whole number"),
        ({"version": 9}, "version 9"),
        ({"inputs": 3}, "not the record of a run"),
    ],
)
def test_a_strangers_folder_is_only_data(oldcast, folder, changes, cause):
    edit_record(folder, **changes)
    assert cause in oldcast.refusal("replay", folder)


def size_of(folder):
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())


def replays_alone(oldcast, tmp_path, *words):
    oldcast.text(*words, "--bundle", "--out", tmp_path / "run")
    shutil.rmtree(tmp_path / "in", ignore_errors=True)
    assert str(tmp_path) not in (tmp_path / "run" / "run.json").read_text()
    return oldcast("replay", (tmp_path / "run").rename(tmp_path / "far")).out.startswith(
        "Identical"
    )


@pytest.mark.parametrize("banked", [False, True])
@pytest.mark.parametrize(
    "command", [("fnwc", "run"), ("dool", "run", "--at", "46,0", "--steps", 2)]
)
def test_a_bundle_is_a_slice_that_replays_alone(oldcast, tmp_path, command, banked):
    (inputs := tmp_path / "in").mkdir()
    made = weather("2001-11-01T12", "2004-01-12T12")
    made.only(slice(400)).write(inputs / "a.nc")
    made.only(slice(400, None)).write(inputs / "b.nc")
    (inputs / "notes.txt").write_text("not data")
    if banked:
        fnwc.bank(inputs / "x.bank", inputs)
    whole = size_of(inputs)
    assert replays_alone(
        oldcast,
        tmp_path,
        *command,
        "--archive",
        inputs / "x.bank" if banked else inputs,
        "--date",
        "2004-01-10",
    )
    assert size_of(tmp_path / "far" / "inputs") < whole / 2


@pytest.mark.parametrize(
    "words",
    [
        "sam verify {0}/1991-08-19/surface.csv --upper {0}/1991-08-19/forecast.nc --time "
        "1991-08-19",
        "besk run {0}/2008-12-08 --normal {0}/normals",
        "besk forecast --archive {0}/layouts/era5-levels-members.grib --date 2017-01-01T00 "
        "--hours 12",
        "dool run --archive {0}/europe-2000-2010 --at 46,-5 --date 2003-01-15",
        "fnwc weather {0}/layouts/USW00023234.dly --date 1971-12-20 --dates 1947-01-11",
    ],
)
def test_real_files_bundle(oldcast, data, tmp_path, words):
    assert replays_alone(oldcast, tmp_path, *(word.format(data) for word in words.split()))


def test_answers_at_the_typewriter_are_replayed(oldcast, tmp_path, monkeypatch):
    (answers := tmp_path / "answers").write_text("remove\n5500\nall\n")
    with answers.open() as stream:
        monkeypatch.setattr("sys.stdin", stream)
        assert (
            oldcast.text("besk", "run", "--ask", "--out", tmp_path / "run").count("CORRECTION TAPE")
            == 2
        )
    assert oldcast.json("replay", tmp_path / "run")["identical"]
