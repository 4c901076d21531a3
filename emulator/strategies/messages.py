"""Generators of period records, whole and damaged.

Each draws what its format can carry exactly, so that a record can be built, parsed and compared.
The values that a format codes in a way of their own come about as often as the ordinary ones.
"""

import datetime as dt
import re

import numpy as np
from hypothesis import strategies as st

from emulator.strategies.values import anywhere, randoms
from formats.period import airways, besk_tape, besk_words, dates_message, packed_field, sam_bulletin
from formats.period.daily_weather import WEATHER_ORDER, DailyWeather, Day


def _or_missing(values):
    """One in four is None."""
    return st.sampled_from([values, values, values, st.none()]).flatmap(lambda chosen: chosen)


def _decimals(lowest, highest, places):
    """Numbers of so many decimal places, and often the two ends."""
    counts = st.integers(round(lowest * 10**places), round(highest * 10**places))
    return counts.map(lambda count: count / 10**places) | st.sampled_from([lowest, highest])


def _tuples(items, most):
    return st.lists(items, max_size=most).map(tuple)


def _times():
    moments = st.datetimes(dt.datetime(1946, 1, 1), dt.datetime(2099, 12, 31))
    return moments.map(lambda time: time.replace(second=0, microsecond=0))


def _call_signs():
    return st.from_regex("[A-Z0-9]{3}", fullmatch=True)


def _directions():
    """Tens of degrees, and often north, which is 360."""
    return st.integers(1, 36).map(lambda tens: tens * 10) | st.just(360)


def _winds():
    """Degrees and knots: under 100 knots; from 100, which adds 50 to the direction; or calm."""
    usual = st.tuples(_directions(), st.integers(1, 99))
    return usual | st.tuples(_directions(), st.integers(100, 199)) | st.just((0, 0))


@st.composite
def sam_bulletins(draw):
    """Draw a `sam_bulletin.Bulletin` of up to four stations.

    Its groups include -00 (rain), 000 (none), the limits -99 and 999, calms, winds of 100 knots
    or more, and solidi.
    """
    deficits = st.integers(-99, 999).map(float) | st.sampled_from([-0.0, 0.0, -99.0, 999.0])
    periods = st.builds(sam_bulletin.Period, _or_missing(deficits), _or_missing(_winds()))
    per_cents = st.tuples(*[_or_missing(st.integers(0, 99))] * 3)
    rows = st.builds(sam_bulletin.Row, _call_signs(), st.tuples(*[periods] * 4), per_cents)
    day, hour = draw(st.integers(1, 31)), draw(st.integers(0, 23))
    return sam_bulletin.Bulletin(
        sent=f"{day:02}{hour:02}00",
        hours=tuple((hour + later) % 24 for later in (7, 10, 13, 16)),
        rows=draw(_tuples(rows, 4)),
        remarks=draw(st.sampled_from([(), ("SIMULATED DATA - NOT OBSERVED WEATHER",)])),
    )


def airways_reports():
    """Draw an `airways.Report`, routine, special or corrected, with any of its groups missing.

    Pressures lie on both sides of 1000 mb and altimeter settings on both sides of 30 inches, since
    their first figures are not sent. Winds include calms, gusts, and 100 knots or more.
    """
    layers = st.builds(
        airways.Layer,
        st.sampled_from(["SCT", "-BKN", "OVC", "X"]),
        st.integers(0, 250).map(lambda hundreds: hundreds * 100),
        st.sampled_from(["", "M", "E", "W"]),
    )
    winds = st.builds(
        lambda wind, gust: airways.Wind(*wind, gust),
        _winds() | st.tuples(st.none(), st.none() | st.integers(0, 99)),
        st.none() | st.integers(10, 199),
    )
    return st.builds(
        airways.Report,
        station=_call_signs(),
        kind=st.sampled_from(["SA", "SP", "RS", "USP", "COR SA", "SP COR"]),
        clock=st.times().map("{:%H%M}".format),
        equipment=st.sampled_from(["", "AUTO8", "AWOS"]),
        sky=_tuples(layers | st.just(airways.Layer("CLR")), 3),
        visibility=_or_missing(st.sampled_from(["0", "1/4", "11/2", "7", "15+"])),
        weather=_or_missing(st.sampled_from(["", "R-F", "TRW+", "ZL--", "S-BS"])),
        pressure_mb=_or_missing(_decimals(950, 999.9, 1) | _decimals(1000, 1049.9, 1)),
        temperature=_or_missing(st.integers(-60, -1) | st.integers(0, 120)),
        dew_point=_or_missing(st.integers(-60, 90)),
        wind=winds,
        altimeter_inhg=_or_missing(_decimals(27, 29.99, 2) | _decimals(30, 32, 2)),
        remarks=st.sampled_from(["", "PK WND 0230/12 RB15"]),
    )


def airways_collectives():
    """Draw the bytes of one to three airways reports, with the sky in words or in symbols."""
    lines = st.builds(airways.build, airways_reports(), st.booleans())
    return st.lists(lines, min_size=1, max_size=3).map(lambda drawn: b"=\n".join([*drawn, b""]))


def dates_messages():
    """Draw a `dates_message.DatesMessage`, whose correlations include -1, 0, 1 and solidi."""
    groups = _times().map("{:%y%m%d%H}".format)
    correlations = st.tuples(*[_or_missing(_decimals(-1, 1, 4))] * len(dates_message.AREAS))
    rows = st.builds(dates_message.DateRow, groups, correlations, st.booleans())
    lines = st.from_regex(r"[A-Z][A-Z0-9 .]{0,30}[A-Z]", fullmatch=True)
    remarks = _tuples(lines, 3).map(lambda drawn: ("", *drawn) if drawn else ())
    return st.builds(dates_message.DatesMessage, groups, _tuples(rows, 40), correlations, remarks)


def _besk_stations():
    """A WMO number, which is punched as a number, or a name, which is spelt in UTF-8."""
    numbers = st.integers(0, 99_999).map("{:05}".format)
    endings = st.text("ABCXYZ019 -", max_size=15)
    return numbers | st.builds(str.__add__, st.sampled_from("SKÅÖ"), endings)


def _besk_winds():
    return _or_missing(st.tuples(_decimals(0, 360, 1), _decimals(0, 300, 2)))


def besk_reports():
    """Draw a `besk_tape.Report` from anywhere on the Earth, with a wind, a calm or no wind."""
    place = _decimals(-90, 90, 2), _decimals(-180, 180, 2)
    return st.builds(
        besk_tape.Report, _besk_stations(), *place, _decimals(4200, 6400, 1), _besk_winds()
    )


def besk_corrections():
    """Draw a `besk_tape.Correction` of the height, the wind, both, or neither, which removes."""
    heights = st.none() | _decimals(4200, 6400, 1)
    changes = st.builds(besk_tape.Correction, _besk_stations(), heights, _besk_winds())
    return changes | st.builds(besk_tape.Correction, _besk_stations())


@st.composite
def besk_tapes(draw, kinds=besk_words.KINDS, versions=(1, 2)):
    """Draw a `besk_tape.Tape` of one of these kinds and versions.

    A list has up to seven items, or none. A field has the least and the most that five digits hold.
    """
    kind, version = draw(st.sampled_from(kinds)), draw(st.sampled_from(versions))
    items, fields = [], {}
    if kind in ("data", "corrections"):
        items = draw(st.lists(besk_reports() if kind == "data" else besk_corrections(), max_size=7))
    for name in besk_tape.field_names(kind):
        counts = draw(randoms()).randint(0, 100_000, (besk_words.ROWS, besk_words.COLUMNS))
        counts[0, :2] = 0, 99_999
        fields[name] = counts / 10 ** besk_words.FIELD_PLACES[name]
    time = draw(_times())
    count = besk_words.ROWS * besk_words.COLUMNS if fields else len(items)
    label = besk_tape.Label(kind, draw(st.sampled_from(besk_words.AREAS)), time, count)
    return besk_tape.Tape(label, version, items, fields)


def packed_labels():
    """Draw a `packed_field.Label`. Each part is anything that its bits hold, and often all ones."""
    bits = {"century": 10, "year": 7, "month": 4, "day": 5, "hour": 5, "minute": 10, "level": 10}
    bits |= {"variable": 9, "status": 5, "format": 6, "forecast": 9, "physical_record": 2}
    bits |= {"source": 6}
    parts = {
        name: st.integers(0, 2**width - 1) | st.just(2**width - 1) for name, width in bits.items()
    }
    return st.builds(packed_field.Label, **parts)


@st.composite
def packed_values(draw):
    """Draw a 63 by 63 field for `packed_field.build`, with none, some or all of it missing (NaN).

    It may be like a chart, level, negative, vast or minute; or its range may be just under or just
    over the most that 16 bits hold at one scale, where an overflow would show.
    """
    random = draw(randoms())
    spans = [
        (4900, 5900),
        (-310, 45),
        (1013.2, 1013.2),
        (-1e300, 1e300),
        (0, 1e-300),
        (0.49, 0.49 + 65_531.9),
        (0.49, 0.49 + 65_535),
    ]
    lowest, highest = spans[random.randint(len(spans))]
    values = random.uniform(lowest, highest, packed_field.SHAPE)
    values[0, :2] = lowest, highest
    missing = random.rand(*values.shape) < random.choice([0, 0.1, 1], p=[0.4, 0.4, 0.2])
    return np.where(missing, np.nan, values)


def damaged(data):
    """Draw these bytes with some damage, never none.

    Either one figure is another, which a reader may not notice; or a blank row or line follows; or
    in one to three places, often near the start, bytes are lost, added, replaced or torn off.
    """
    junk = (
        st.binary(max_size=6)
        | st.text('0123456789-,;./"\n =MTe', max_size=6).map(str.encode)
        | st.sampled_from([b"nan", b"inf", b"1e999", b"99999999999", b"\x1f", b"\xff\xfe"])
    )
    places = st.integers(0, min(150, len(data))) | anywhere(range(len(data) + 1))
    splices = st.tuples(places, st.sampled_from([0, 1, 1, 2, 5, len(data)]), junk)
    figures = [found.start() for found in re.finditer(rb"\d", data)] or [0]
    slips = st.tuples(anywhere(figures), st.just(1), anywhere([b"%d" % n for n in range(10)]))
    endings = st.tuples(st.just(len(data)), st.just(0), st.sampled_from([b"\0", b"\n"]))

    def spliced(edits):
        result = data
        for place, length, piece in edits:
            result = result[:place] + piece + result[place + length :]
        return result

    edits = st.lists(splices, min_size=1, max_size=3) | st.tuples(slips) | st.tuples(endings)
    return edits.map(spliced).filter(lambda result: result != data)


def _remarks():
    lines = st.lists(st.text("ABNZ019.- ", max_size=30).map("A{}Z".format), max_size=3)
    return lines.map(lambda remarks: ("", *remarks) if remarks else ())


@st.composite
def daily_weather_messages(draw):
    """Forecasts of daily weather (Figure 4) of up to 15 days.

    They have gaps, frosts, winds over 100 knots, and days with no weather or too much for a line.
    """
    random = draw(randoms())

    def maybe(value):
        return None if random.rand() < 1 / 4 else value

    def degrees_range():
        return tuple(sorted(random.randint(-60, 121, 2).tolist(), reverse=True))

    def day(date):
        chances = [(0,), (None, 0, 30, 100), (None, 10, 100)][random.randint(3)]
        return Day(
            date=f"{date.day} {date:%b}".upper(),
            quadrant=maybe("NESW"[random.randint(4)]),
            speed_kt=maybe(random.randint(100)),
            maximum_wind=maybe((10 * random.randint(1, 37), random.randint(1, 151))),
            maximum_f=maybe(degrees_range()),
            mean_f=maybe(random.randint(-60, 121)),
            minimum_f=maybe(degrees_range()),
            weather_pct=tuple(chances[random.randint(len(chances))] for _ in WEATHER_ORDER),
        )

    def in_full(date):
        return f"{date.day} {date:%b %Y}".upper()

    dates = st.dates(dt.date(1946, 1, 1), dt.date(2045, 12, 31))
    first, analogs = draw(dates), draw(st.lists(dates.map(in_full), max_size=10))
    count = random.choice([0, random.randint(1, 15), 15])
    days = [day(first + dt.timedelta(ahead)) for ahead in range(count)]
    return DailyWeather(in_full(first), tuple(analogs), "ALAMEDA", tuple(days), draw(_remarks()))
