import json
import subprocess
import sys

import pytest

from emulator.commands import teletype
from emulator.runs.json import as_csv
from tests.made_up import weather


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    archive = weather().write(tmp_path_factory.mktemp("cli") / "a.nc")
    return "fnwc", "run", "--archive", archive, "--date", "2004-01-10", "--days", 0


def test_help_imports_nothing_heavy():
    code = (
        "import sys; from emulator.commands.main import main; main(['--help']); print(*sys.modules)"
    )
    printed = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout
    assert "fnwc" in printed
    assert not {"numpy", "attrs", "construct"} & set(printed.split())


def test_a_changed_constant_is_used_and_owned_up_to(oldcast, run):
    assert "CONSTANT CHANGED: MEMBERS = 5, NOT 10" in oldcast.printout(*run, "--set", "members=5")
    found = oldcast.json(*run, "--set", "members=5")
    assert found["changed_constants"] == {"members": 5}
    assert sum(analog["accepted"] for analog in found["analogs"]) == 5


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--set", "members"], "NAME=VALUE"),
        (["--set", "colour=1"], "no constant is called 'colour'"),
        (["--set", "members=2.5"], "whole number"),
        (["--set", "recent_step=0"], "from 0.01"),
        (["--set", "sr_alpha=nan"], "from 0.05"),
        (["--set", "members=30"], "from 1 to 20"),
        (["--days", "-1"], "--days"),
        (["--colour"], "--colour"),
    ],
)
def test_bad_options_get_one_line(oldcast, run, words, cause):
    assert cause in oldcast.refusal(*run, *words)


def test_pace_is_ten_characters_a_second(oldcast, run, monkeypatch):
    clock = [0.0]
    monkeypatch.setattr(teletype.time, "monotonic", lambda: clock[0])
    monkeypatch.setattr(teletype.time, "sleep", lambda seconds: clock.append(clock.pop() + seconds))
    text = oldcast.text(*run, "--pace")
    assert clock[0] == pytest.approx(len(text) / 10)
    assert text == oldcast.text(*run)


def test_only_a_run_folder_is_replaced(oldcast, run, tmp_path):
    out = tmp_path / "run"
    oldcast.text(*run, "--out", out)
    oldcast.text(*run, "--out", out, "--set", "members=5")
    assert json.loads((out / "run.json").read_text())["changed_constants"] == {"members": 5}
    assert [path.name for path in tmp_path.iterdir()] == ["run"]

    (out / "notes.txt").write_text("mine")
    assert "holds notes.txt" in oldcast.refusal(*run, "--out", out)
    (out / "run.json").write_text('{"another": "program"}')
    assert "not a run folder" in oldcast.refusal(*run, "--out", out)
    assert "is a file" in oldcast.refusal(*run, "--out", out / "notes.txt")
    assert (out / "notes.txt").read_text() == "mine"


def test_a_failed_write_keeps_the_previous_folder(oldcast, run, tmp_path, monkeypatch, no_charts):
    def full_disk(*_, **__):
        raise OSError(28, "No space left on device")

    printed = oldcast.text(*run, "--out", tmp_path / "run")
    monkeypatch.setattr("emulator.runs.folder.report_page", full_disk)
    assert "No space left" in oldcast.refusal(*run, "--out", tmp_path / "run", "--set", "members=5")
    assert (tmp_path / "run" / "printout.txt").read_text() == printed
    assert [path.name for path in tmp_path.iterdir()] == ["run"]


def test_text_in_a_csv_is_never_a_formula():
    rows = [{"station": "=1+1", "error": -2.5}, {"station": "@x", "error": float("nan")}]
    assert as_csv(rows) == b"station,error\n'=1+1,-2.5\n'@x,\n"
