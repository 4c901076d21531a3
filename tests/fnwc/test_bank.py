import re
import resource
import subprocess
import sys

import pytest

from emulator import fnwc
from formats.period.bank import CARD_BYTES, ENTRY_BYTES, HEADER_BYTES
from formats.period.bank_writer import sole_writer
from tests.made_up import weather


@pytest.fixture
def month(tmp_path):
    """Two files of ten days, and the bytes of the bank that holds both."""
    made = weather("2000-01-01T12", "2000-01-20T12")
    files = (
        made.only(slice(10)).write(tmp_path / "a.nc"),
        made.only(slice(10, 20)).write(tmp_path / "b.nc"),
    )
    fnwc.bank(tmp_path / "whole.bank", files)
    return files, (tmp_path / "whole.bank").read_bytes()


@pytest.mark.parametrize("order", [(0, 1), (1, 0), (1, 0, 1)])
def test_a_bank_built_in_several_calls_equals_one_built_in_one(oldcast, month, tmp_path, order):
    for place in order:
        found = oldcast.json("fnwc", "bank", tmp_path / "x", "--archive", month[0][place])
    assert (tmp_path / "x").read_bytes() == month[1]
    assert (found["records"], found["first"], found["sources"]) == (
        40,
        "2000-01-01T12:00",
        ["a.nc", "b.nc"],
    )


@pytest.mark.parametrize("size", [0, HEADER_BYTES, HEADER_BYTES + 7 * ENTRY_BYTES + 5000])
def test_the_next_call_finishes_what_a_kill_cut_short(month, tmp_path, size):
    (tmp_path / "x").write_bytes(month[1][:size])
    fnwc.bank(tmp_path / "x", month[0])
    assert (tmp_path / "x").read_bytes() == month[1]


def test_a_full_disk_leaves_the_earlier_records_whole(month, tmp_path):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (200_000, 200_000))

    words = (
        sys.executable,
        "-m",
        "emulator",
        "fnwc",
        "bank",
        tmp_path / "x",
        "--archive",
        tmp_path / "?.nc",
    )
    stopped = subprocess.run(words, preexec_fn=limit, capture_output=True, text=True, check=False)
    assert (stopped.returncode, stopped.stderr.count("\n")) == (2, 1)
    assert (tmp_path / "x").read_bytes() == month[1][:200_000]
    assert fnwc.bank(tmp_path / "x", month[0]).added == 8


@pytest.mark.parametrize("offset", [3, CARD_BYTES + 2, 9000])
def test_a_damaged_record_is_named_by_its_date_and_packed_again(oldcast, month, tmp_path, offset):
    spoiled = bytearray(month[1])
    spoiled[HEADER_BYTES + 14 * ENTRY_BYTES + offset] ^= 4
    (bank := tmp_path / "x").write_bytes(spoiled)
    named = "the record of 2000-01-15T12:00 is damaged"
    assert named in oldcast.refusal("fnwc", "bank", bank, "--archive", month[0][0])
    if offset > CARD_BYTES:
        assert named in oldcast.refusal("fnwc", "run", "--archive", bank, "--date", "2000-01-20")
    assert fnwc.bank(bank, month[0]).added == 1
    assert bank.read_bytes() == month[1]


def test_a_blanked_block_is_dated_by_what_is_left_of_its_entry(oldcast, month, tmp_path):
    start = HEADER_BYTES + 14 * ENTRY_BYTES
    (bank := tmp_path / "x").write_bytes(month[1][:start] + bytes(4096) + month[1][start + 4096 :])
    assert "the record of 2000-01-15T12:00 is damaged" in oldcast.refusal("decode", bank)
    bank.write_bytes(month[1] + bytes(ENTRY_BYTES))
    assert "dropping 1 record" in oldcast("fnwc", "bank", bank, "--archive", month[0][0]).err
    assert bank.read_bytes() == month[1]


def test_what_would_spoil_a_bank_is_refused(oldcast, month, tmp_path):
    bank, files = tmp_path / "whole.bank", month[0]
    with sole_writer(bank):
        assert "another oldcast is writing" in oldcast.refusal(
            "fnwc", "bank", bank, "--archive", files[0]
        )
    assert "both simulated and real" in oldcast.refusal("fnwc", "bank", bank)
    made = weather("2001-01-01T12", "2001-01-02T12")
    made.lon = made.lon + 40
    assert "start another bank" in oldcast.refusal(
        "fnwc", "bank", bank, "--archive", made.write(tmp_path / "east.nc")
    )
    assert "not a data bank" in oldcast.refusal("fnwc", "bank", files[0], "--archive", files[1])
    assert bank.read_bytes() == month[1]


def test_a_run_from_a_bank_picks_the_same_dates(samples, tmp_path):
    source = samples / "europe-2000-2010"
    fnwc.bank(tmp_path / "x", source)
    direct, banked = (fnwc.run(archive, "2010-01-15") for archive in (source, tmp_path / "x"))
    assert banked.computed.points == direct.computed.points == 75
    assert [(each.date, each.accepted) for each in banked.analogs] == [
        (each.date, each.accepted) for each in direct.analogs
    ]


def test_a_date_that_comes_again_with_other_values_is_told(oldcast, tmp_path):
    made = weather(last="2000-01-05T12")
    words = "fnwc", "bank", tmp_path / "x.bank", "--archive", made.write(tmp_path / "a.nc")
    assert oldcast(*words).err == oldcast(*words).err == ""
    made.z500[2] += 3
    made.write(tmp_path / "a.nc")
    assert re.search("already holds 1 date .* the first 2000-01-03T12:00", oldcast(*words).err)
