"""One airways report: its layout, and its record.

ICT SP 1432 3 SCT M8 BKN 20 OVC 2TRW 132/72/64/0214G25/992/ REMARKS

Until the middle 1970s the sky was sent as symbols, as 3⦶M8⦷20⊕2TRW.
"""

import re
from collections.abc import Callable
from typing import Any

from attrs import asdict, evolve, frozen
from construct import Select, Struct

from formats.period import pressure
from formats.period.text import Token, parse_tokens
from formats.units import HPA_PER_INCH

_KIND = "(?:(?:COR|RTD) )?(?:SA|SP|RS|USP)(?: COR| RTD)?"
OPENING = re.compile(rf"[A-Z0-9]{{3,5}} +{_KIND} *\d{{4}}(?!\w)", re.A)
SYMBOLS = {"CLR": "○", "SCT": "⦶", "BKN": "⦷", "OVC": "⊕"}
# With the signs that typists use where their typeface lacks those.
_COVERS = {symbol: cover for cover, symbol in SYMBOLS.items()}
_COVERS |= {"◯": "CLR", "①": "SCT", "Φ": "SCT", "⨁": "OVC"}
_WEATHER_KINDS = {"R": "R", "S": "S", "SP": "S", "SG": "S", "T": "T", "L": "L", "F": "F", "GF": "F"}
_WEATHER_KINDS |= {"IF": "F", "ZR": "ZR", "ZL": "ZR", "IP": "ZR", "E": "ZR"}
SENT_ORDER = "T", "R", "ZR", "L", "S", "F"  # of the kinds of weather in a report
_SYMBOL = re.compile(f" ?(-?)([{''.join(_COVERS)}]) ?")


@frozen
class Layer:
    cover: str  # CLR, SCT, BKN, OVC or X; with a minus, thin
    base_ft: int | None = None
    ceiling: str = ""  # how it was found: M measured, E estimated, W indefinite


@frozen
class Wind:
    from_deg: int | None  # None if variable or missing
    speed_kt: int | None
    gust_kt: int | None = None


@frozen
class Report:
    """One report. Temperatures are as sent: Fahrenheit in the United States, Celsius in Canada."""

    station: str
    kind: str
    clock: str  # HHMM, UTC
    equipment: str = ""  # as AUTO8 or AWOS
    sky: tuple[Layer, ...] = ()
    visibility: str | None = None  # statute miles, as sent
    weather: str | None = ""  # None where the station cannot tell
    pressure_mb: float | None = None
    temperature: int | None = None
    dew_point: int | None = None
    wind: Wind = Wind(None, None)
    altimeter_inhg: float | None = None
    remarks: str = ""

    @property
    def is_correction(self) -> bool:
        return "COR" in self.kind


def _word(pattern: str) -> Any:
    return Token(f"({pattern}) *", lambda found: found[1], "{} ".format)


def _slashed(
    pattern: str, read: Callable[[int], Any], write: Callable[[Any], str], end: str = "/"
) -> Any:
    """Return a token for a number and its solidus. M, or nothing at all, means missing."""
    return Token(
        f"(?:E?({pattern})|M*) ?{end} ?",
        lambda found: read(int(found[1])) if found[1] else None,
        lambda value: ("M" if value is None else write(value)) + "/",
    )


def _read_wind(found: re.Match[str]) -> Wind:
    tens, speed, gust = (
        int(part) if part and part.isdecimal() else None for part in found.groups()
    )
    if tens is not None and speed is not None and tens > 50:
        tens, speed = tens - 50, speed + 100
    if tens is not None and tens > 36:
        raise ValueError(found[0])
    return Wind(None if tens is None else tens * 10, speed, gust)


def _write_wind(wind: Wind) -> str:
    hundreds, speed = divmod(wind.speed_kt or 0, 100)
    direction = "MM" if wind.from_deg is None else f"{wind.from_deg // 10 + 50 * hundreds:02}"
    gust = "" if wind.gust_kt is None else f"G{wind.gust_kt:02}"
    return f"{direction}{'MM' if wind.speed_kt is None else f'{speed:02}'}{gust}/"


# A solidus or a U in place of the base is cloud too high, or too dark, to measure.
_LAYER = (
    r"(?:([A-Z]?)(\d{1,3})V? ?|[/U] )?(-?(?:CLR|SCT|BKN|OVC|X))(?: BLO \d+)?(?: +|(?<=X)(?=\d))"
)


def _read_sky(found: re.Match[str]) -> tuple[Layer, ...]:
    return tuple(
        Layer(cover, int(hundreds) * 100 if hundreds else None, ceiling)
        for ceiling, hundreds, cover in re.findall(
            _LAYER, found.string[found.start() : found.end() + 1]
        )
    )


def _write_sky(sky: tuple[Layer, ...]) -> str:
    bases = (
        "" if layer.base_ft is None else f"{layer.ceiling}{layer.base_ft // 100} " for layer in sky
    )
    return "".join(f"{base}{layer.cover} " for base, layer in zip(bases, sky, strict=True)) or "M "


_PRESSURE = _slashed(
    r"\d{3}",
    lambda tenths: pressure.usual_reading(tenths / 10),
    lambda mb: f"{round(mb * 10) % 1000:03}",
)
_DEGREES = _slashed(r"-?\d{1,3}", int, str)
_WIND = Token(
    r"(?:E?(\d\d|MM|VRB?)(\d\d|MM)(?:[GQ+](\d{2,3}))?|M*)(?:/ ?|$)", _read_wind, _write_wind
)
_ALTIMETER = _slashed(
    r"\d{3}",
    lambda hundredths: (hundredths + (2000 if hundredths >= 500 else 3000)) / 100,
    lambda inches: f"{round(inches * 100) % 1000:03}",
    end="(?:/|$|(?<= ))",
)

LAYOUT = Struct(
    "station" / _word("[A-Z0-9]{3,5}(?= )"),
    "kind" / _word(_KIND),
    "clock" / _word(r"(?:[01]\d|2[0-3])[0-5]\d(?= )"),
    "equipment"
    / Token(
        r"(?:(AUTO[B\d]?|R?AMOS|A[WS]OS|A[O0][12]A?) +)?",
        lambda found: found[1] or "",
        lambda name: name and f"{name} ",
    ),
    "sky" / Token(f"(?:{_LAYER})+|(?:M+ +)?", _read_sky, _write_sky),
    "visibility"
    / Token(
        r"(?:(<?(?:(?:\d ?)?\d\d?/(?:2|4|8|16)|\d{1,3}|\d?\.\d)[V+]?)(?=[A-Z ]) ?|M+ )?",
        lambda found: found[1],
        lambda miles: f"{miles or 'M'} ",
    ),
    "weather"
    / Token(
        r"(?:(M+) |((?:[TRLSAFHKDEWPGCIZBNY][-+]{0,2})+) )?",
        lambda found: None if found[1] else found[2] or "",
        lambda letters: "M " if letters is None else letters and f"{letters} ",
    ),
    # Stations with no barometer leave out the pressure, and specials the temperatures too.
    "groups"
    / Select(
        Struct(
            "pressure_mb" / _PRESSURE,
            "temperature" / _DEGREES,
            "dew_point" / _DEGREES,
            "wind" / _WIND,
        ),
        Struct("temperature" / _DEGREES, "dew_point" / _DEGREES, "wind" / _WIND),
        Struct("wind" / _WIND),
    ),
    "altimeter_inhg" / _ALTIMETER,
    "remarks" / Token(" *([ -<>-~]*)$", lambda found: found[1], lambda text: text and f" {text}"),
)


# A remark of ours, for a pressure whose three figures would be read in another hundred.
_IN_FULL = re.compile(r" ?\bSLP (\d{3,4}\.\d)$")


def _as_read(mb: float, altimeter_inhg: float | None) -> float:
    usual = pressure.usual_reading(mb)
    return pressure.by_altimeter(usual, altimeter_inhg * HPA_PER_INCH) if altimeter_inhg else usual


def build(report: Report, with_symbols: bool = False) -> bytes:
    if (mb := report.pressure_mb) and abs(_as_read(mb, report.altimeter_inhg) - mb) > 1:
        report = evolve(report, remarks=f"{report.remarks} SLP {mb:.1f}".lstrip())
    fields = asdict(report, recurse=False)
    text = LAYOUT.build({**fields, "groups": fields}).decode()
    if with_symbols:
        words = _write_sky(report.sky)
        symbols = re.sub(
            f" ?(-?)({'|'.join(SYMBOLS)}) ", lambda found: found[1] + SYMBOLS[found[2]], words
        )
        # A figure follows a symbol at once. A missing visibility is set apart from it.
        symbols += " " if report.visibility is None and not symbols.endswith(" ") else ""
        opening = len(" ".join([report.station, report.kind, report.clock]))
        text = text[:opening] + text[opening:].replace(words, symbols, 1)
    return str(text).encode()


def has_symbols(text: str) -> bool:
    return bool(_SYMBOL.search(text))


def in_words(text: str) -> str:
    """Return the text in capitals, with single blanks and a word for each sky symbol."""
    if not text.isascii():
        text = _SYMBOL.sub(lambda found: f" {found[1]}{_COVERS[found[2]]} ", text)
    return " ".join(text.upper().split())


def parse(text: str) -> Report | None:
    """Return the report, or None if it is garbled."""
    found: dict[str, Any] = {}
    if parse_tokens(LAYOUT, in_words(text), 0, found) is None:
        return None
    if mb := found.get("pressure_mb"):
        in_full = _IN_FULL.search(found["remarks"])
        if in_full and pressure.usual_reading(float(in_full[1])) == mb:
            found |= {
                "pressure_mb": float(in_full[1]),
                "remarks": in_full.string[: in_full.start()],
            }
        else:
            found["pressure_mb"] = _as_read(mb, found["altimeter_inhg"])
    return Report(**found)


def visibility_km(sent: str | None) -> float | None:
    """Return a visibility that was sent in miles, where 11/2 is a mile and a half, in km."""
    if sent is None:
        return None
    figures = sent.strip("<V+")
    if found := re.fullmatch(r"(?:([1-9]) ?(?=[1357]/[248]))?(\d+)/(\d+)", figures):
        return round(1.609344 * (int(found[1] or 0) + int(found[2]) / int(found[3])), 1)
    return round(1.609344 * float(figures.split("/")[0].split()[0]), 1)


def weather_kinds(letters: str) -> set[str]:
    """Return which of R, S, T, ZR, L and F a report's weather letters tell of."""
    found = re.findall("Z[RL]|I[PCF]|S[PG]|GF|B[DNSY]|AP|[A-Z]", letters)
    return {_WEATHER_KINDS[code] for code in found if code in _WEATHER_KINDS}
