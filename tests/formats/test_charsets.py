import pytest

from formats.files import File
from formats.modern.stations import station_id
from formats.modern.text import Start, decoded, read_lines

UNICODE = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
NAMES = "station;name;lon\n02935;Jyväskylä;25,7°\n01001;Jan Mayen;–8,7\n01025;Tromsø;18,9\n"
SYMBOLS = "ICT SP 1432 3⦶M8⦷20⊕2TRW 132/72/64/0214G25/992/\nDDC SA 1450 ○15 140/70/50/1810/994/\n"


@pytest.mark.parametrize("encoding", [*UNICODE, "cp1252"])
def test_names_are_read_in_each_encoding(encoding):
    assert decoded(NAMES.encode(encoding)) == NAMES


@pytest.mark.parametrize("encoding", UNICODE)
def test_sky_symbols_are_not_taken_for_windows_text(encoding):
    assert decoded(SYMBOLS.encode(encoding)) == SYMBOLS


def test_a_byte_of_line_noise_spoils_only_itself():
    text = NAMES.replace("–", "-")
    assert decoded(b"\x81" + text.encode("cp1252"))[1:] == text


@pytest.mark.parametrize("shift", range(3))
def test_a_head_that_ends_within_a_letter_is_still_utf_8(tmp_path, shift):
    lines = ["x" * shift + "⦶" * 30_000]
    (tmp_path / "a").write_text(SYMBOLS + lines[0], encoding="utf-8")
    file = File(tmp_path / "a")
    assert Start.of(file).lines[:2] == SYMBOLS.splitlines()
    assert read_lines(file) == SYMBOLS.splitlines() + lines


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "utf-16"])
@pytest.mark.parametrize("ending", ["", "\n"])
def test_a_letter_first_met_late_in_a_file_is_read(tmp_path, monkeypatch, encoding, ending):
    monkeypatch.setattr("formats.modern.text.BLOCK_CHARACTERS", 1000)
    text = "01001;Jan Mayen\n" * 80_000 + "02286;Luleå" + ending
    (tmp_path / "a").write_bytes(text.encode(encoding))
    assert read_lines(File(tmp_path / "a"))[79_999:] == text.split("\n")[79_999:]


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
@pytest.mark.parametrize("text", ["\0" + NAMES, "\0" + NAMES + " ", "\0" * 200 + NAMES])
def test_blank_tape_before_a_text_does_not_make_it_utf_16(text, encoding):
    assert decoded(text.encode(encoding)) == text


def test_an_accent_that_is_stored_apart_names_the_same_station():
    assert station_id("Lulea\u030a") == "LULE\u00c5"


def test_a_head_of_utf_16_may_end_in_any_letter():
    assert decoded("02286;Luleå".encode("utf-16-be")) == "02286;Luleå"
