"""Other people's tapes, and messages that are joined end to end."""

from pathlib import Path

import pytest
from hypothesis import example, given

from emulator.core.embedded import FIXTURES
from emulator.fnwc.running.dates import read_dates_message
from formats.errors import InputError
from formats.files import File
from formats.period import baudot, dates_message
from oldcast import strategies
from oldcast.formats import teletype_tape
from tests.reaching import reached, reaches

SAMPLES = Path(__file__).parents[2] / "samples"
LAYOUTS, DAILY = SAMPLES / "layouts", SAMPLES / "daily_weather.txt"
DATES = FIXTURES / "runs" / "fnwc" / "dates_message.txt"
BULLETIN, TAPE = (FIXTURES / "runs" / "sam" / f"bulletin.{kind}" for kind in ("txt", "tape"))


@pytest.mark.parametrize(
    ("words", "line"),
    [
        ("unshift-on-space.tape --code ita2 --unshift-on-space", "BOS 1012 WET BY 1200"),
        ("unshift-on-space.tape --code ita2", "BOS 1012 235 ?6 1200"),
        ("us-figures.tape --code us", 'COST $25; RAIN & SNOW, IT\'S -5 "COLD"!'),
        ("no-zczc.tape --code ita2", "RYRYRY THE QUICK BROWN FOX 1234567890"),
    ],
)
def test_a_tape_reads_as_its_own_machine_printed_it(oldcast, words, line):
    name, *options = words.split()
    assert {"text": line} in oldcast.json("decode", LAYOUTS / name, *options)["records"]


@reaches("read", "asked")
@given(strategies.teletype_tapes())
@example(teletype_tape.Message("ZCZC\nWIND ↑9\nNNNN\n", "weather"))
@example(teletype_tape.Message("ZCZC\nWIND -9\nNNNN\n", "ita2"))
@example(teletype_tape.Message("ZCZC\nWIND -9\nNNNN\n", "weather"))
def test_a_built_tape_never_reads_back_as_other_text(sent):
    rows = teletype_tape.build(sent)
    try:
        text = teletype_tape.parse(rows).text
    except InputError as error:
        reached("asked", "say which" in str(error))
        assert len({teletype_tape.parse(rows, code).text for code in baudot.CODES}) > 1
    else:
        reached("read")
        assert text == sent.text


def test_a_run_folder_knows_its_own_tapes_code(oldcast, tmp_path):
    text, tape = "ZCZC\nWIND ↑9\nNNNN\n", tmp_path / "bulletin.tape"
    (tmp_path / "bulletin.txt").write_bytes(text.encode())
    tape.write_bytes(baudot.build(text))
    assert "--code" in oldcast.refusal("decode", tape)
    (tmp_path / "run.json").write_text("{}")
    assert {"text": "WIND ↑9"} in oldcast.json("decode", tape)["records"]
    tape.write_bytes(baudot.build("ZCZC\nWIND -8\nNNNN\n", "ita2"))  # no longer the run's
    assert "--code" in oldcast.refusal("decode", tape)


def test_a_tape_in_doubt_is_told(oldcast, tmp_path):
    told = oldcast("decode", LAYOUTS / "unshift-on-space.tape", "--code", "ita2").err
    assert "unshifts on a space" in told
    assert "upside down" in oldcast.refusal("decode", LAYOUTS / "bits-reversed.tape")
    (tmp_path / "t").write_bytes(TAPE.read_bytes()[::-1])
    assert "read from its end" in oldcast.refusal("decode", tmp_path / "t")
    for text in ("RAIN, WIND; FOG", "HELLO!", '"HELLO"'):
        (tmp_path / "t").write_bytes(baudot.build(f"ZCZC\n{text}\nNNNN\n", "us"))
        assert "--code us" in oldcast.refusal("decode", tmp_path / "t")


@pytest.mark.parametrize(
    "parts",
    [(DATES, DATES), (DAILY, DAILY), (BULLETIN, BULLETIN), (TAPE, TAPE), (DATES, DAILY, BULLETIN)],
)
def test_joined_messages_are_all_read_and_encoded_again(oldcast, tmp_path, parts):
    (joined := tmp_path / "joined").write_bytes(b"".join(part.read_bytes() for part in parts))
    assert oldcast.json("decode", joined)["records"] == [
        record | {"message": number}
        for number, part in enumerate(parts, 1)
        for record in oldcast.json("decode", part)["records"]
    ]
    (tmp_path / "j.json").write_text(oldcast.text("decode", joined, "--json"))
    oldcast.text("encode", tmp_path / "j.json", tmp_path / "again")
    assert (tmp_path / "again").read_bytes() == joined.read_bytes()


def test_of_several_dates_messages_the_date_chooses(tmp_path):
    first = DATES.read_bytes()
    second = first.replace(f"DTG OF {dates_message.parse(first).dtg}".encode(), b"DTG OF 99010212")
    (tmp_path / "both").write_bytes(first + second)
    assert read_dates_message(File(tmp_path / "both"), "1999-01-02").dtg == "99010212"
    with pytest.raises(InputError, match="holds 2 dates messages"):
        read_dates_message(File(tmp_path / "both"))
    with pytest.raises(InputError, match="holds 2 messages"):
        dates_message.parse(first + second)
