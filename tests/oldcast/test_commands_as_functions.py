import gzip
import io
from pathlib import Path

import pytest

import oldcast as package
from emulator.commands import registry
from emulator.core.embedded import FIXTURES
from oldcast import InputError, decode, encode, sam

SAMPLES = Path(__file__).parents[1] / "samples"
BULLETIN = FIXTURES / "runs" / "sam" / "bulletin.txt"
TAPE = FIXTURES / "runs" / "besk" / "data.tape"


def test_every_command_but_the_console_is_a_function():
    assert set(registry.TOOLS) <= set(package.__all__)
    for name, card in registry.programs().items():
        assert set(card.command_names()) - {"console", "panel"} <= set(
            getattr(package, name).__all__
        )


@pytest.mark.parametrize("name", registry.programs())
def test_explain(oldcast, name):
    assert getattr(package, name).explain().summary == oldcast.json(name, "explain")


def test_cases_play_and_day_return_what_they_print(oldcast):
    assert package.cases().summary == oldcast.json("cases")
    service = SAMPLES / "operation-1" / "service"
    assert package.play(service, speed=60).summary == oldcast.json("play", service, "--speed", 60)
    assert package.day("1974-04-03").summary == oldcast.json("day", "1974-04-03")


def test_fetch(server, tmp_path):
    daily = ("USW00023234194601TMAX" + "  122  X" * 31 + "\n").encode() * 3
    server.files = {"/pub/data/ghcn/daily/all/USW00023234.dly": daily}.get
    fetched = package.fetch("ghcn", station="USW00023234", into=tmp_path, base_url=server.url)
    assert [Path(file).read_bytes() for file in fetched.summary["files"]] == [daily]


@pytest.mark.parametrize(
    "path",
    [BULLETIN, BULLETIN.with_suffix(".tape"), TAPE, SAMPLES / "version-1.bank"],
    ids=lambda path: path.name,
)
def test_decode_takes_bytes_and_open_files(path):
    expected, content = decode(path).summary, path.read_bytes()
    with path.open("rb") as binary, path.open() as text:
        for given in (content, bytearray(content), io.BytesIO(content), binary, text):
            assert decode(given).summary == expected
        assert not binary.closed


def test_an_open_file_is_read_from_where_it_stands(tmp_path):
    expected = decode(BULLETIN).summary
    (path := tmp_path / "log").write_bytes(b"received at noon\n" + BULLETIN.read_bytes())
    with path.open() as stream:
        stream.readline()
        assert decode(stream).summary == expected
    assert decode(io.StringIO(BULLETIN.read_text())).summary == expected
    with gzip.open(io.BytesIO(gzip.compress(BULLETIN.read_bytes()))) as unpacked:
        assert decode(unpacked).summary == expected
    with pytest.raises(InputError, match="`path` cannot be read"):
        decode(stream)


@pytest.mark.parametrize(
    ("function", "given", "cause"),
    [
        (decode, b"", r"`path` \(bytes\): "),
        (decode, b"hello", r"`path` \(bytes\): is not one of the period records"),
        (decode, 3, "`path` takes a path, bytes or an open file, not int"),
        (encode, {"records": []}, r"`file` \(a dictionary\): is not what"),
        (encode, {"records": {1}}, "`file` cannot be encoded"),
    ],
)
def test_a_refusal_names_the_argument(function, given, cause):
    with pytest.raises(InputError, match=cause):
        function(given)


def test_encode_is_the_way_back_with_or_without_a_file(oldcast, tmp_path):
    for path in (BULLETIN, TAPE):
        assert encode(decode(path)).data == path.read_bytes()
    edited = decode(BULLETIN).summary
    edited["records"][0] |= {"by_15z_deficit_m": 0, "by_15z_rain": True}
    for _ in range(2):  # the second replaces the first
        encoded = encode(edited, tmp_path / "edited.txt")
    assert b"\nCAR -00 1348" in encoded.data.replace(b"\r", b"")
    assert (tmp_path / "edited.txt").read_bytes() == encoded.data
    assert "OUT" in oldcast.refusal("encode", BULLETIN)
    with pytest.raises(InputError, match="`pace` and `wpm` need `out`"):
        encode(edited, pace=True)


def test_encode_punches_a_results_printout():
    run = sam.run()
    punched = encode(run)
    assert punched.format == "teletype_tape"
    assert decode(punched.data).records == decode(run.printout.encode()).records
