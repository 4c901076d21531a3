"""Which variables hold what the programs need, and in what unit."""

import re

from attrs import frozen

from formats import units
from formats.arrays import Bools, Floats
from formats.modern.gridded.groups import RawVariable


@frozen
class Quantity:
    words: str
    unit: str
    lowest: float  # beyond these lies no atmosphere
    highest: float

    def excludes(self, values: Floats) -> Bools:
        return (values < self.lowest) | (values > self.highest)


QUANTITIES = {
    "z500": Quantity("500 mb height", "m", 4200, 6400),
    "z1000": Quantity("1000 mb height", "m", -1300, 1000),
    "slp": Quantity("sea-level pressure", "hPa", 850, 1120),
    "terrain": Quantity("terrain height", "m", -500, 9000),
    "rain6": Quantity("6-hour precipitation", "mm", -1, 2000),
    "rain12": Quantity("12-hour precipitation", "mm", -1, 2000),
}

# By our unit, those in which a grid may be if it names none.
_USUAL_UNITS = {
    "m": ("m", "decameters", "m2/s2"),
    "hPa": ("hPa", "Pa", "kPa"),
    "mm": ("mm", "m", "in"),
}

_HEIGHT_NAME = re.compile(r"(z|zg|gh|hgt|geopotential(_height)?)_?(500|1000)?($|_)|h(500|1000)$")
_SLP_NAME = re.compile(
    r"(slp|msl|mslp|pmsl|prmsl|psl|mslet|mean_sea_level_pressure|pressure_reduced_to_msl)($|_)"
)
_RAIN_NAME = re.compile(r"p(06|12)[mi]|total_precipitation_(6|12)hr")
# Words that put a height on the ground, and words that put it on some level that is not isobaric.
_THE_GROUND = re.compile(
    r"(height|hgt|geopotential|\bz) (at )?(the )?(surface|sfc)\b"
    r"|surface (geopotential|altitude|height)"
    r"|ground or water|orography|terrain|topograph"
)
_ANOTHER_LEVEL = re.compile(
    r"isotherm|freezing|\b0 ?°?(deg)? ?c\b|ceiling|cloud|trop\b|tropopause"
    r"|max(imum)? ?wind|vorticity"
    r"|\bpvu?\b|hybrid|sigma|model level|boundary|\bpbl|layer|thickness|above ground|isentrop"
    r"|equilibrium|condensation|wet bulb|snow"
)


def _description(variable: RawVariable) -> str:
    """Return the variable's names as one text, with stops so that no phrase spans two."""
    parts = [variable.name.lower(), *map(variable.text, ("standard_name", "long_name"))]
    return re.sub("[_-]", " ", ". ".join(parts))


def family(variable: RawVariable) -> str | None:
    """Return "height" for heights on pressure levels, another key of QUANTITIES, or None."""
    name, described = variable.name.lower(), _description(variable)
    if re.search(r"anomal|tendency|deviation|variance|\berror", described):
        return None
    if rain := _RAIN_NAME.fullmatch(name):
        return f"rain{int(rain[1] or rain[2])}"
    if _SLP_NAME.match(name) or ("sea level" in described and "pressure" in described):
        return "slp"
    is_height = _HEIGHT_NAME.match(name) or "geopotential" in described
    level_type = variable.text("GRIB_typeOfLevel") or variable.text("level_desc")
    if name in ("terrain", "orog", "orography") or "surface altitude" in described:
        return "terrain"
    if not is_height:
        return None
    if level_type.startswith(("isobaric", "pressure")) and "layer" not in level_type:
        return "height"
    if _ANOTHER_LEVEL.search(described):
        return None
    if level_type == "surface" or _THE_GROUND.search(described):
        return "terrain"
    if variable.text("GRIB_typeOfLevel") or _ANOTHER_LEVEL.search(level_type):
        return None
    return "height"


def named_level(variable: RawVariable) -> int | None:
    """Return the level in mb that the variable's name or description gives, if any."""
    described = f"{_description(variable)} {variable.text('level')}"
    found = re.search(r"(\d{2,4}) ?(mb|hpa|millibar)", described) or re.fullmatch(
        r"[a-z_]+?(\d{3,4})(mb|hpa)?", variable.name.lower()
    )
    return int(found[1]) if found else None


def names_some_level(variable: RawVariable) -> bool:
    """Return whether the description says "@" or "at" of a level that is not isobaric."""
    return bool(re.search(r"(@|\bat) (?!(an? )?(isobaric|pressure))", _description(variable)))


def unit_factors(quantity: str) -> dict[str, float]:
    """Return the quantity's usual units, each with how many of ours it makes."""
    ours = QUANTITIES[quantity].unit
    return {name: size for name in _USUAL_UNITS[ours] if (size := units.factor(name, ours))}


def declared_factor(variable: RawVariable, quantity: str) -> float | None:
    """Return the factor from the variable's unit to ours, or None unless it is a usual one."""
    factor = units.factor(variable.text("units"), QUANTITIES[quantity].unit)
    return factor if factor in unit_factors(quantity).values() else None


def evident_unit(quantity: str, typical: float) -> str | None:
    """Return the unit in which a typical value is possible, or None unless just one fits."""
    bounds = QUANTITIES[quantity]
    fitting = [
        name
        for name, factor in unit_factors(quantity).items()
        if bounds.lowest <= typical * factor <= bounds.highest
    ]
    return fitting[0] if len(fitting) == 1 else None
