import pytest
from hypothesis import given, settings

from emulator.tools.strategies.messages import airways_reports, sam_bulletins
from formats.errors import InputError
from formats.period import airways, baudot, sam_bulletin
from formats.period.airways import Layer, Report, Wind
from formats.period.sam_bulletin import Bulletin, Period, Row
from formats.period.text import parse_tokens
from formats.period.wind import wind_group
from tests.reaching import reached, reaches


@reaches("-00", "000", "-99", "999", "///", "////", "0000", "north", "100 knots")
@given(sam_bulletins())
def test_a_bulletin_survives_the_wire(sent):
    for period in (period for row in sent.rows for period in row.periods):
        reached(sam_bulletin.deficit_group(period.deficit_m))
        reached(wind_group(period.wind))
        reached("north", period.wind and period.wind[0] == 360)
        reached("100 knots", period.wind and period.wind[1] >= 100)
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


@reaches(
    *("a calm", "100 knots", "a gust", "no direction", "a correction", "below zero"),
    *("under 1000 mb", "over 1000 mb", "under 30 inches", "over 30 inches", "no pressure"),
)
@settings(max_examples=120)
@given(airways_reports())
def test_an_airways_report_survives_a_round_trip_by_either_parser(sent):
    wind, mb, inches = sent.wind, sent.pressure_mb, sent.altimeter_inhg
    reached("a calm", (wind.from_deg, wind.speed_kt) == (0, 0))
    reached("100 knots", (wind.speed_kt or 0) >= 100)
    reached("a gust", wind.gust_kt)
    reached("no direction", wind.from_deg is None)
    reached("a correction", sent.is_correction)
    reached("below zero", (sent.temperature or 0) < 0)
    reached("no pressure" if mb is None else "under 1000 mb" if mb < 1000 else "over 1000 mb")
    if inches:
        reached("under 30 inches" if inches < 30 else "over 30 inches")

    assert airways.parse(airways.build(sent).decode()) == sent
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
