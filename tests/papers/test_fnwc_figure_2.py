import pytest
from hypothesis import given

from emulator import InputError
from formats.period.dates_message import DateRow, DatesMessage, build, parse
from oldcast.strategies import dates_messages
from tests.reaching import reached, reaches

SAMPLE = DatesMessage(
    "74030712",
    (DateRow("52020612", (0.8917, -0.2213, 0.8888, None, 0.5032), False),),
    (0.8749,) * 5,
)


@reaches("no rows", "all forty", "remarks", "a gap", "-1", "0", "1")
@given(dates_messages() | dates_messages(rows=(40, 40)))
def test_the_message_survives_a_round_trip(message):
    typed = build(message)
    assert parse(typed) == message
    assert parse(typed.replace(b"\n", b" \r\n")) == message
    reached("no rows", not message.rows)
    reached("all forty", len(message.rows) == 40)
    reached("remarks", message.remarks)
    for r in {r for row in message.rows for r in row.correlations}:
        reached("a gap" if r is None else f"{r:g}")


def test_a_row_is_laid_out_as_printed():
    assert b"\n52020612       .8917    -.2213     .8888     /////     .5032    NO\n" in build(
        SAMPLE
    )


def test_a_garbled_row_is_named():
    with pytest.raises(InputError, match=r"line 12, group 4 .*88X8"):
        parse(build(SAMPLE).replace(b".8888", b".88X8"))
