import pytest
from hypothesis import given
from hypothesis import strategies as st

from formats.errors import InputError
from formats.period import airways, baudot, sam_bulletin
from formats.period.airways import Layer, Report, Wind
from formats.period.sam_bulletin import Bulletin, Period, Row
from formats.period.text import parse_tokens
from formats.period.wind import wind_group


def maybe(strategy):
    return st.none() | strategy


directions = st.integers(1, 36).map(lambda tens: tens * 10)
calls = st.from_regex("[A-Z0-9]{3}", fullmatch=True)
periods = st.builds(
    Period,
    maybe(st.integers(-99, 999).map(float) | st.just(-0.0)),
    maybe(st.tuples(directions, st.integers(1, 199)) | st.just((0, 0))),
)
rows = st.builds(Row, calls, st.tuples(*[periods] * 4), st.tuples(*[maybe(st.integers(0, 99))] * 3))
bulletins = st.builds(
    Bulletin,
    st.just("030800"),
    st.tuples(*[st.integers(0, 23)] * 4),
    st.lists(rows, max_size=4).map(tuple),
    st.sampled_from([(), ("SIMULATED DATA - NOT OBSERVED WEATHER",)]),
)
layers = st.builds(
    Layer,
    st.sampled_from(["SCT", "-BKN", "OVC", "X"]),
    st.integers(0, 250).map(lambda hundreds: hundreds * 100),
    st.sampled_from(["", "M", "E", "W"]),
)
reports = st.builds(
    Report,
    calls,
    st.sampled_from(["SA", "SP", "RS", "USP"]),
    st.times().map("{:%H%M}".format),
    st.sampled_from(["", "AUTO8", "AWOS"]),
    st.lists(layers | st.just(Layer("CLR")), max_size=3).map(tuple),
    maybe(st.sampled_from(["0", "1/4", "11/2", "7", "15+"])),
    maybe(st.sampled_from(["", "R-F", "TRW+", "ZL--", "S-BS"])),
    maybe(st.integers(9500, 10499).map(lambda tenths: tenths / 10)),
    maybe(st.integers(-60, 120)),
    maybe(st.integers(-60, 90)),
    st.builds(Wind, directions, st.integers(0, 199), maybe(st.integers(10, 199)))
    | st.builds(Wind, st.none(), maybe(st.integers(0, 99))),
    maybe(st.integers(2700, 3200).map(lambda hundredths: hundredths / 100)),
    st.sampled_from(["", "PK WND 0230/12 RB15"]),
)


@given(bulletins)
def test_a_bulletin_survives_the_wire(sent):
    typed = sam_bulletin.build(sent)
    received = sam_bulletin.parse(baudot.parse(baudot.build(typed.decode())).encode())
    assert (received, sam_bulletin.build(received)) == (sent, typed)


@pytest.mark.parametrize(
    ("wind", "group"),
    [((0, 10), "3610"), ((356, 7.5), "3608"), ((120, 0.4), "0000"), ((94, 112), "5912")],
)
def test_wind_groups(wind, group):
    assert wind_group(wind) == group


def test_the_tape_has_its_shifts_and_line_ends():
    rows = list(baudot.build("ZCZC\nA1-\nNNNN\n"))
    assert rows[12:-12] == [17, 14, 17, 14, 8, 8, 2, 3, 27, 23, 0, 8, 8, 2, 31, *[2] * 7, *[12] * 4]
    assert rows[:12] == rows[-12:] == [31] * 12


def test_a_spoiled_bulletin_names_its_line():
    typed = sam_bulletin.build(
        Bulletin("030800", (15, 18, 21, 0), (Row("CAR", (Period(49, (20, 4)),) * 4),) * 2)
    )
    with pytest.raises(InputError, match="line 5"):
        sam_bulletin.parse(typed.replace(b"0204", b"4204", 1))


@given(reports)
def test_an_airways_report_survives_a_round_trip(sent):
    assert airways.parse(airways.build(sent).decode()) == sent


@given(reports)
def test_the_quick_parser_finds_what_construct_does(sent):
    quick, found = {}, airways.LAYOUT.parse(typed := airways.build(sent))
    parse_tokens(airways.LAYOUT, typed.decode(), 0, quick)
    assert quick == {name: {**found, **found.groups}[name] for name in quick}


def test_airways_reports_as_they_were_sent():
    sky = Layer("SCT", 300), Layer("BKN", 800, "M"), Layer("OVC", 2000)
    assert airways.parse("ICT SP1432 3 SCT M8 BKN 20 OVC 2 TRW 132/72/64/0214G25/ 992/") == Report(
        "ICT", "SP", "1432", "", sky, "2", "TRW", 1013.2, 72, 64, Wind(20, 14, 25), 29.92
    )
    assert airways.parse("BID SP 1812 W2 X 1/4R+F 5905/850").wind == Wind(90, 105)
    assert airways.parse("BOS SA 0650 CLR 10 142/7A/72/2306/995") is None
