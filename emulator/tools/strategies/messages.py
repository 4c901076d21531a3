"""Strategies for the records that went by teletype.

Each draws what its format can carry exactly, so that a record can be built, parsed and compared.
The values that a format codes in a way of their own come about as often as the ordinary ones.
"""

import datetime as dt
import string
from collections.abc import Sequence

from hypothesis import strategies as st
from hypothesis.strategies import SearchStrategy

from emulator.tools.strategies.values import (
    check_bounds,
    choices,
    decimals,
    or_missing,
    times,
    tuples_of,
    whole_numbers,
    winds,
)
from formats.period import airways, baudot, daily_weather, dates_message, sam_bulletin
from formats.period.teletype_tape import Message

_MOST_ROWS = 100


def _call_signs() -> SearchStrategy[str]:
    return st.text(string.ascii_uppercase + string.digits, min_size=3, max_size=3)


def _remarks() -> SearchStrategy[tuple[str, ...]]:
    lines = st.text("ABNZ019.- ", max_size=30).map("A{}Z".format)
    return tuples_of(lines, (0, 3)).map(lambda drawn: ("", *drawn) if drawn else ())


def sam_bulletins(
    *,
    rows: tuple[int, int] = (0, 4),
    deficit_m: tuple[int, int] = (-99, 999),
    wind_kt: tuple[int, int] = (0, 199),
) -> SearchStrategy[sam_bulletin.Bulletin]:
    """Draw SAM's bulletins, with -00, 000, -99, 999, calms, winds of 100 knots, and solidi."""
    check_bounds("rows", rows, 0, _MOST_ROWS)
    check_bounds("deficit_m", deficit_m, -99, 999)
    check_bounds("wind_kt", wind_kt, 0, 199)
    wettest, driest = deficit_m
    edges = [float(wettest), float(driest)]
    if wettest <= 0 <= driest:
        edges.append(0.0)
    if wettest < 0 <= driest:
        edges.append(-0.0)
    deficits = st.integers(wettest, driest).map(float) | st.sampled_from(edges)
    periods = st.builds(sam_bulletin.Period, or_missing(deficits), or_missing(winds(wind_kt)))
    per_cents = st.tuples(*(or_missing(whole_numbers(0, most)) for most in (100, 99, 99)))
    row = st.builds(sam_bulletin.Row, _call_signs(), st.tuples(*[periods] * 4), per_cents)

    def bulletin(
        day: int, hour: int, drawn: tuple[sam_bulletin.Row, ...], remarks: tuple[str, ...]
    ) -> sam_bulletin.Bulletin:
        hours = tuple((hour + later) % 24 for later in (7, 10, 13, 16))
        return sam_bulletin.Bulletin(f"{day:02}{hour:02}00", hours, drawn, remarks)

    remarks = st.sampled_from([(), ("SIMULATED DATA - NOT OBSERVED WEATHER",)])
    return st.builds(
        bulletin, st.integers(1, 31), st.integers(0, 23), tuples_of(row, rows), remarks
    )


def airways_reports() -> SearchStrategy[airways.Report]:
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
    wind = st.builds(
        lambda wind, gust: airways.Wind(wind[0], wind[1], gust),
        st.tuples(st.none(), st.none() | st.integers(0, 99)) | winds(),
        st.none() | st.integers(10, 199),
    )
    return st.builds(
        airways.Report,
        station=_call_signs(),
        kind=st.sampled_from(["SA", "SP", "RS", "USP", "COR SA", "SP COR"]),
        clock=st.times().map("{:%H%M}".format),
        equipment=st.sampled_from(["", "AUTO8", "AWOS"]),
        sky=tuples_of(layers | st.just(airways.Layer("CLR")), (0, 3)),
        visibility=or_missing(st.sampled_from(["0", "1/4", "11/2", "7", "15+"])),
        weather=or_missing(st.sampled_from(["", "R-F", "TRW+", "ZL--", "S-BS"])),
        pressure_mb=or_missing(decimals(950, 999.9, 1) | decimals(1000, 1049.9, 1)),
        temperature=or_missing(st.integers(0, 120) | st.integers(-60, -1)),
        dew_point=or_missing(st.integers(-60, 90)),
        wind=wind,
        altimeter_inhg=or_missing(decimals(27, 29.99, 2) | decimals(30, 32, 2)),
        remarks=st.sampled_from(["", "PK WND 0230/12 RB15"]),
    )


def airways_collectives(*, reports: tuple[int, int] = (1, 3)) -> SearchStrategy[airways.Collective]:
    """Draw airways reports with any group missing, and the sky in words or in symbols."""
    check_bounds("reports", reports, 1, _MOST_ROWS)

    def collective(
        drawn: tuple[airways.Report, ...], heading: str, symbols: bool
    ) -> airways.Collective:
        covers = {layer.cover.lstrip("-") for report in drawn for layer in report.sky}
        return airways.Collective(drawn, heading, symbols and bool(covers & set(airways.SYMBOLS)))

    headings = st.just("") | times().map("SAUS KWBC {:%d%H}00".format)
    return st.builds(collective, tuples_of(airways_reports(), reports), headings, st.booleans())


def dates_messages(
    *, rows: tuple[int, int] = (0, 40)
) -> SearchStrategy[dates_message.DatesMessage]:
    """Draw Analog Dates Messages, some with a heading. Correlations include -1, 0, 1 and solidi."""
    check_bounds("rows", rows, 0, _MOST_ROWS)
    groups = times().map("{:%y%m%d%H}".format)
    correlation = or_missing(st.just(0.0) | decimals(-1, 1, 4))
    correlations = st.tuples(*[correlation] * len(dates_message.AREAS))
    row = st.builds(dates_message.DateRow, groups, correlations, st.booleans())
    sent = st.none() | times().map("{:%d%H%M}".format)
    return st.builds(
        dates_message.DatesMessage, groups, tuples_of(row, rows), correlations, _remarks(), sent
    )


def _in_full(date: dt.date) -> str:
    return f"{date.day} {date:%b %Y}".upper()


def _days(date: dt.date) -> SearchStrategy[daily_weather.Day]:
    degrees = whole_numbers(-60, 120)
    ranges = st.tuples(degrees, degrees).map(lambda pair: (max(pair), min(pair)))
    kinds = len(daily_weather.WEATHER_ORDER)
    chances = st.sampled_from([0, 10, 30, 100, None])
    return st.builds(
        daily_weather.Day,
        date=st.just(f"{date.day} {date:%b}".upper()),
        quadrant=or_missing(st.sampled_from("NESW")),
        speed_kt=or_missing(st.integers(0, 99)),
        maximum_wind=or_missing(winds()),
        maximum_f=or_missing(ranges),
        mean_f=or_missing(degrees),
        minimum_f=or_missing(ranges),
        weather_pct=st.just((0,) * kinds) | st.tuples(*[chances] * kinds),
    )


def daily_weather_messages(
    *, days: tuple[int, int] = (0, 15)
) -> SearchStrategy[daily_weather.DailyWeather]:
    """Draw forecasts of daily weather, with gaps, frosts, and too much weather for one line."""
    check_bounds("days", days, 0, 15)
    dates = st.dates(dt.date(1946, 1, 1), dt.date(2045, 12, 31))

    @st.composite
    def messages(draw: st.DrawFn) -> daily_weather.DailyWeather:
        first, count = draw(dates), draw(st.integers(*days))
        return daily_weather.DailyWeather(
            date=_in_full(first),
            analogs=draw(tuples_of(dates.map(_in_full), (0, 10))),
            station="ALAMEDA",
            days=tuple(draw(_days(first + dt.timedelta(ahead))) for ahead in range(count)),
            remarks=draw(_remarks()),
        )

    return messages()


def teletype_tapes(
    *, lines: tuple[int, int] = (0, 5), codes: Sequence[str] = baudot.CODES
) -> SearchStrategy[Message]:
    """Draw messages from ZCZC to NNNN, of any of the letters and figures that their code has."""
    check_bounds("lines", lines, 0, _MOST_ROWS)

    def in_code(code: str) -> SearchStrategy[Message]:
        signs = sorted(set(baudot.LETTERS + baudot.FIGURES[code]) - set("\0\r\n"))
        line = st.text(signs, max_size=69).filter(lambda text: baudot.CLOSING not in text)
        texts = tuples_of(line, lines).map(
            lambda drawn: "\n".join([baudot.OPENING, *drawn, baudot.CLOSING, ""])
        )
        return st.builds(Message, texts, st.just(code))

    return choices("codes", codes, baudot.CODES).flatmap(in_code)
