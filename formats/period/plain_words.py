"""The period's units and weather letters in modern terms, and back again."""

import functools

from formats import units

WEATHER_WORDS = {
    "R": "rain",
    "S": "snow",
    "T": "thunder",
    "ZR": "freezing rain",
    "L": "drizzle",
    "F": "fog",
}


@functools.lru_cache(maxsize=1024)
def metres_a_second(knots: float | None) -> float | None:
    return None if knots is None else round(knots * units.KNOT_MS, 1)


def whole_knots(speed_ms: float | None) -> int | None:
    return None if speed_ms is None else round(speed_ms / units.KNOT_MS)


@functools.lru_cache(maxsize=1024)
def celsius(degrees_f: float | None) -> float | None:
    return None if degrees_f is None else round(units.celsius(degrees_f), 1)


def whole_fahrenheit(degrees_c: float | None) -> int | None:
    return None if degrees_c is None else round(units.fahrenheit(degrees_c))


def temperature_words(*degrees_f: float | None) -> str:
    if not degrees_f or None in degrees_f:
        return "missing"
    return (
        f"{' to '.join(map(str, degrees_f))} °F "
        f"({' to '.join(str(celsius(degrees)) for degrees in degrees_f)} °C)"
    )
