"""An operation whose turns or record were damaged between two calls."""

import json
import shutil
from contextlib import suppress
from pathlib import Path

import pytest

from emulator import __version__
from emulator.runs.operating.ledger import read_ledger
from oldcast import InputError
from tests.runs.operating.test_operate import BESK, EUROPE, SAMPLES, TIMES, files, write_soundings

pytestmark = pytest.mark.usefixtures("no_charts")
TURN = Path("out/1980-05-05T12")
FNWC = "fnwc", "operate", "--archive", EUROPE, "--days=1", "--charts=none", "--from=2003-01-13"


@pytest.fixture(autouse=True)
def in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    "damage",
    [
        lambda: (TURN / "forecast.tape").unlink(),
        lambda: [(TURN / name).write_bytes(b"") for name in ("printout.txt", "fields.nc")],
        lambda: shutil.rmtree(TURN),
    ],
    ids=["missing", "emptied", "removed"],
)
def test_a_turn_that_lost_a_file_is_made_again(oldcast, damage):
    write_soundings(TIMES[:4])
    oldcast.text(*BESK, "--out=unbroken")
    oldcast.text(*BESK, "--to=1980-05-06T00", "--out=out")
    damage()
    assert oldcast("replay", "out").status in (1, 2)
    oldcast.text(*BESK, "--out=out")
    assert files("out") == files("unbroken")


def test_any_altered_file_of_a_turn_is_refused_by_name(oldcast):
    write_soundings(TIMES[:2])
    oldcast.text(*BESK, "--out=out")
    for name, content in files(TURN).items():
        (TURN / name).write_bytes(content + b" ")
        before = files("out")
        assert f"{TURN / name}: has changed" in oldcast.refusal(*BESK, "--out=out")
        if name.name == "printout.txt":
            assert "has changed" in oldcast.refusal("play", "out")
        assert files("out") == before
        (TURN / name).write_bytes(content)
    (TURN / "run.json").unlink()
    assert f"{TURN / 'run.json'}: is missing" in oldcast.refusal(*BESK, "--out=out")


def test_every_turn_of_version_1_is_checked_though_it_has_no_hashes(oldcast):
    words = *FNWC, "--to=2003-01-16", "--out=out"
    shutil.copytree(SAMPLES / "release-1.2.0" / "operation", "out")
    message = Path("out/2003-01-13T12/dates_message.txt")
    sent = message.read_bytes()
    message.write_bytes(sent.replace(b"1", b"2"))
    assert "turn of 2003-01-13T12:00 (dates_message.txt" in oldcast.refusal(*words)
    message.write_bytes(b"")
    oldcast.text(*words)
    assert message.read_bytes() == b"ABXN KNWC NR01 131800\n" + sent  # as it is sent today
    assert all(
        turn["files"] for turn in json.loads(Path("out/operation.json").read_text())["turns"]
    )


def test_another_releases_turns_may_word_their_printouts_otherwise(oldcast):
    write_soundings(TIMES[:2])
    oldcast.text(*BESK, "--to=1980-05-05T00", "--out=out")
    record = Path("out/operation.json")
    stored = json.loads(record.read_text()) | {"version": 1}
    stored["request"]["release"] = "1.2.0"
    del stored["turns"][0]["files"]
    record.write_text(json.dumps(stored))
    turn = Path("out/1980-05-05T00/run.json")
    turn.write_text(turn.read_text().replace(f'"{__version__}"', '"1.2.0"'))
    printout = turn.with_name("printout.txt")
    printout.write_text("OTHER WORDS\n" + printout.read_text())
    assert len(oldcast.json(*BESK, "--out=out")["turns"]) == 2


def spoiled(value):
    """Yield the JSON value with each of its parts in turn removed, or replaced by nonsense."""
    yield from (None, "a\nb", 10**30, [[]], {"a": {}})
    if isinstance(value, dict):
        for key, part in value.items():
            yield {other: value[other] for other in value if other != key}
            yield from (value | {key: bad} for bad in spoiled(part))
    elif isinstance(value, list) and value:
        yield from ([*value[:-1], bad] for bad in spoiled(value[-1]))


@pytest.mark.parametrize("sample", ["release-1.2.0/operation", "operation-2"])
def test_a_damaged_record_never_gets_more_than_one_line(oldcast, sample):
    shutil.copytree(SAMPLES / sample, "out")
    record = Path("out/operation.json")
    text = record.read_text()
    whole = json.loads(text)
    assert read_ledger(record.parent).made
    for damaged in ("", text[:-40], "\0\xff", "[" * 10**5):
        record.write_text(damaged)
        for words in [(*FNWC, "--out"), ("replay",), ("play",)]:
            assert "operation.json: not the record" in oldcast.refusal(*words, "out")
    for damaged in spoiled(whole):
        record.write_text(json.dumps(damaged))
        with suppress(InputError):  # which is one line, and the only error allowed
            turns = read_ledger(record.parent).turns
            assert whole["version"] == 1 or damaged["turns"] == whole["turns"]
            assert all(turn.time_of(event) >= turn.time for turn in turns for event in turn.events)
