"""Units: how they are spelled, and the factors between them."""

import re
from collections.abc import Callable
from typing import TypeAlias, TypeVar

import numpy as np

from formats.arrays import Floats

Unit: TypeAlias = Callable[[Floats], Floats]  # converts values to one of our units
_Degrees = TypeVar("_Degrees", float, Floats)

GRAVITY = 9.80665
KNOTS_PER_MS = 3600 / 1852
KNOT_MS = 1852 / 3600
KNOTS_PER_MPH = 1609.344 / 1852
MM_PER_INCH = 25.4
METRES_PER_FOOT = 0.3048
HPA_PER_INCH = 33.8639
KNOTS_PER_KMH = 1000 / 1852
TRACE_IN = 0.0001  # the Mesonet's stand-in for a trace, and ours
# An amount converted from tenths of a mm may fall a little short of the hundredth that it was.
_HALF_A_HUNDREDTH_IN = 0.00501

_METRES = {
    "m|gpm|(geopotential)?met(er|re)s?": 1.0,
    "mm|millimet(er|re)s?": 0.001,
    "cm|centimet(er|re)s?": 0.01,
    "dam|gpda?m|de[ck]amet(er|re)s?": 10.0,
    "km|kilomet(er|re)s?": 1000.0,
    "in|inch(es)?": MM_PER_INCH / 1000,
    "ft|foot|feet": METRES_PER_FOOT,
}
_MM_OF_WATER = {spelling: metres * 1000 for spelling, metres in _METRES.items()}
_MM_OF_WATER["kg/m2|kgm-2|kilogram/meter2"] = 1.0
_PER_SECOND, _PER_HOUR = "((/|per)s(ec(ond)?)?|s-1)", "((/|per)h(r|our)?|hr?-1)"
# By our unit: each other unit's spellings, and how many of ours it makes. pint would take mb for
# millibarns, C for coulombs, and the chart-maker's dm for decimetres.
_FACTORS = {
    "m": {**_METRES, "dm": 10.0, "m2/s2|m2s-2|meter2/second2|j/kg|jkg-1": 1 / GRAVITY},
    "mm": _MM_OF_WATER,
    "in": {spelling: mm / MM_PER_INCH for spelling, mm in _MM_OF_WATER.items()},
    "kt": {
        "kts?|kn|knots?": 1.0,
        f"mps|(m|met(er|re)s?){_PER_SECOND}": KNOTS_PER_MS,
        f"kph|kmh|(km|kilomet(er|re)s?){_PER_HOUR}": KNOTS_PER_KMH,
        f"mph|(mi|miles?){_PER_HOUR}": KNOTS_PER_MPH,
    },
    "hpa": {
        "hpa|hectopascals?|mb|mbar|millibars?": 1.0,
        "pa|pascals?|n/m2|nm-2": 0.01,
        "kpa|kilopascals?": 10.0,
        "in(ch)?hg|inchesofmercury": HPA_PER_INCH,
    },
    "deg": {"°|deg(rees?)?(n|e|north|east|true)?": 1.0, "rad(ians?)?": 180 / np.pi},
}
_TEMPERATURE = re.compile("(?:°|deg(?:rees?)?)?(f|fahrenheit|c|celsius|k|kelvins?)")


def _plainly(unit: str) -> str:
    return re.sub(r"[\s*^._]", "", unit.lower()).translate(str.maketrans("¹²⁻", "12-"))


def factor(unit: str, ours: str) -> float | None:
    """Return how many of our unit (m, mm, in, kt, hPa or deg) the other makes, or None."""
    spelled, factors = _plainly(unit), _FACTORS.get(ours.lower(), {})
    return next((size for form, size in factors.items() if re.fullmatch(form, spelled)), None)


def conversion(unit: str, ours: str) -> Unit | None:
    """Return the way from a unit to ours, which may also be "f" for °F, or None if it has none."""
    if ours == "f" and (scale := _TEMPERATURE.fullmatch(_plainly(unit))):
        return {"f": AS_GIVEN, "c": fahrenheit, "k": from_kelvins}[scale[1][0]]
    size = factor(unit, ours)
    return None if size is None else scaled(size)


def is_unit(text: str) -> bool:
    return any(conversion(text, ours) for ours in ("f", *_FACTORS))


def scaled(size: float) -> Unit:
    return lambda values: values * size


def tenths(unit: Unit) -> Unit:
    return lambda values: unit(values / 10)


AS_GIVEN = scaled(1)
METRES_A_SECOND = scaled(KNOTS_PER_MS)
MILES_AN_HOUR = scaled(KNOTS_PER_MPH)
KILOMETRES_AN_HOUR = scaled(KNOTS_PER_KMH)


def millimetres(values: Floats) -> Floats:
    """Return millimetres as inches."""
    return values / MM_PER_INCH


def from_kelvins(kelvins: Floats) -> Floats:
    return fahrenheit(kelvins - 273.15)


def fahrenheit(degrees_c: _Degrees) -> _Degrees:
    return degrees_c * 1.8 + 32


def celsius(degrees_f: _Degrees) -> _Degrees:
    return (degrees_f - 32) / 1.8


def measurable(inches: Floats) -> Floats:
    """Return 1 from a hundredth of an inch, 0 for a trace or nothing, and NaN for missing."""
    return np.where(np.isnan(inches), np.nan, inches > _HALF_A_HUNDREDTH_IN)
