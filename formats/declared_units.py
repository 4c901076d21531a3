"""Units that a table declares for its columns, in a row under its header or a line above it.

# units: speed = m/s; prcp = cm
"""

import re
from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

import numpy as np

from formats import units
from formats.arrays import Floats
from formats.errors import InputError

Unit: TypeAlias = Callable[[Floats], Floats]  # converts to °F, inches, knots, hPa or metres

UNITS_LINE = re.compile(r'^"?#\s*units\s*:(.*=.*)', re.I | re.M)
_METRES = {
    "m|gpm|(geopotential)?met(er|re)s?": 1,
    "mm|millimet(er|re)s?": 0.001,
    "cm|centimet(er|re)s?": 0.01,
    "dam|gpdam|de[ck]amet(er|re)s?": 10,
    "km|kilomet(er|re)s?": 1000,
    "in|inch(es)?": units.MM_PER_INCH / 1000,
    "ft|foot|feet": units.METRES_PER_FOOT,
}
_PER_SECOND, _PER_HOUR = "((/|per)s(ec(ond)?)?|s-1)", "((/|per)h(r|our)?|hr?-1)"
# By our unit: each other unit's spellings, and how many of ours it makes. These are listed here
# because pint's own registry takes mb for millibarns, and C for coulombs.
_FACTORS: dict[str, Mapping[str, float]] = {
    "m": {**_METRES, "m2/s2|m2s-2|meter2/second2": 1 / units.GRAVITY},
    "in": {
        **{form: metres * 1000 / units.MM_PER_INCH for form, metres in _METRES.items()},
        "kg/m2|kgm-2|kilogram/meter2": 1 / units.MM_PER_INCH,
    },
    "kt": {
        "kts?|kn|knots?": 1,
        f"mps|(m|met(er|re)s?){_PER_SECOND}": units.KNOTS_PER_MS,
        f"kph|kmh|(km|kilomet(er|re)s?){_PER_HOUR}": units.KNOTS_PER_KMH,
        f"mph|(mi|miles?){_PER_HOUR}": units.KNOTS_PER_MPH,
    },
    "hpa": {
        "hpa|hectopascals?|mb|mbar|millibars?": 1,
        "pa|pascals?": 0.01,
        "kpa|kilopascals?": 10,
        "in(ch)?hg": units.HPA_PER_INCH,
    },
    "deg": {"°|deg(rees?)?(n|e|north|east|true)?": 1, "rad(ians?)?": 180 / np.pi},
}
_DEGREES = "(°|deg(rees?)?)?"
_TEMPERATURES: dict[str, Unit] = {
    f"{_DEGREES}(f|fahrenheit)": lambda degrees: degrees * 1.0,
    f"{_DEGREES}(c|celsius)": units.fahrenheit,
    f"{_DEGREES}(k|kelvins?)": lambda kelvins: units.fahrenheit(kelvins - 273.15),
}


def conversion(declared: str, ours: str) -> Unit | None:
    """Return the way from a declared unit to ours (f, in, kt, hpa, m or deg), or None."""
    spelled = re.sub(r"[\s*^._]", "", declared.lower()).translate(str.maketrans("¹²⁻", "12-"))
    if ours == "f":
        return next((to for form, to in _TEMPERATURES.items() if re.fullmatch(form, spelled)), None)
    factors = _FACTORS.get(ours, {})
    form = next((form for form in factors if re.fullmatch(form, spelled)), None)
    return None if form is None else lambda values: values * factors[form]


def is_unit(text: str) -> bool:
    return any(conversion(text, ours) for ours in ("f", *_FACTORS))


def units_in(preamble: str) -> dict[str, str]:
    """Return the unit of each column that the lines above a header name."""
    pairs = (
        pair.partition("=")
        for line in UNITS_LINE.findall(preamble)
        for pair in re.split("[;,]", line)
    )
    return {name.strip(): unit.strip(' \t"') for name, _, unit in pairs if unit.strip(' \t"')}


def as_frame(dataset: Any) -> Any:
    """Return an xarray Dataset as a DataFrame that keeps its variables' units."""
    declared = {}
    dataset = dataset.copy()
    for name, variable in dataset.variables.items():
        declared[name] = getattr(variable.data, "units", None) or variable.attrs.get("units")
        if hasattr(variable.data, "magnitude"):  # MetPy moves the units into the values
            variable.data = variable.data.magnitude
    frame = (dataset if dataset.sizes else dataset.expand_dims("row")).to_dataframe()
    if isinstance(of_the_whole := dataset.attrs.get("units"), Mapping):
        declared = {**of_the_whole, **{name: unit for name, unit in declared.items() if unit}}
    frame.attrs["units"] = declared
    return frame


def units_line(frame: Any, label: str) -> str:
    """Return the line that declares a DataFrame's units, or "". MetPy and siphon set `.units`."""
    declared: dict[Any, Any] = {}
    for given in (frame.attrs.get("units"), frame.__dict__.get("units")):
        if isinstance(given, Mapping):
            declared |= given
        elif given is not None:
            raise InputError(f"{label}: its units must be given by column, as {{'speed': 'm/s'}}")
    pairs = [
        f"{name} = {unit}" for name, unit in declared.items() if unit is not None and str(unit)
    ]
    return f"# units: {' '.join('; '.join(pairs).split())}\n" if pairs else ""
