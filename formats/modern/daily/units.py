"""The units of a daily table that names none. NCEI serves the same columns in three systems."""

import functools
from collections.abc import Mapping

import numpy as np
from attrs import frozen

from formats.arrays import Bools, Floats
from formats.errors import InputError, option
from formats.files import File
from formats.modern.daily.ghcn import converted

SYSTEMS = {"F": "°F and inches", "C": "°C and mm", "tenths": "tenths of °C and of mm"}
# What people type for a missing value.
_CODES = (-9999.9, -9999, -999.9, -999, -99.99, -99.9, -99, 99.9, 99.99, 999, 999.9, 9999, 9999.9)
_USUAL = {"TMAX": (-90, 140), "TMIN": (-90, 140), "PRCP": (0, 30)}  # in °F and inches
_HOTTEST_F, _COLDEST_F = 135, -95
# The least median range that each system may have. A tenth of a degree is a small unit, so
# numbers in any other would pass for a very steady climate.
_LEAST_RANGE_F = {"F": 2, "C": 2, "tenths": 3.6}
_WIDEST_RANGE_F = 55
_LEAST_YEARLY_SPREAD_F, _TROPICAL_F = 25, 68
_WETTEST_MEAN_IN = 4
_SOME_DAYS = 5


def in_our_units(element: str, typed: Floats, system: str) -> Floats:
    """Return the values in °F, inches or knots, with NaN for the codes that mean missing."""
    return without_codes(element, typed, converted(element, typed, system))


def without_codes(element: str, typed: Floats, values: Floats) -> Floats:
    """Return `values`, the typed numbers in our unit, with NaN for each code for missing.

    Only an unusual value can be a code: in tenths of a degree, -99 is real.
    """
    lowest, highest = _USUAL.get(element, (-np.inf, np.inf))
    is_code = np.isin(typed, _CODES) & ((values < lowest) | (values > highest))
    return np.where(is_code, np.nan, values)


def _present(values: Floats) -> Floats:
    return np.compress(np.isfinite(values), values)


def _has_places(values: Floats, places: int) -> Bools:
    return np.asarray(np.abs(values - values.round(places - 1)) > 1e-6)


@frozen(eq=False, slots=False)
class _Supposition:
    """The table's temperatures and rain, supposing one system."""

    system: str
    typed: Mapping[str, Floats]

    @functools.cached_property
    def values(self) -> dict[str, Floats]:
        return {name: in_our_units(name, typed, self.system) for name, typed in self.typed.items()}

    def as_typed(self, element: str) -> Floats:
        return np.compress(np.isfinite(self.values[element]), self.typed[element])

    @property
    def ranges_f(self) -> Floats:
        return np.abs(_present(self.values["TMAX"] - self.values["TMIN"]))

    def extremes_f(self) -> tuple[float, float]:
        degrees = _present(np.append(self.values["TMAX"], self.values["TMIN"]))
        if not degrees.size:
            return np.nan, np.nan
        coldest, hottest = np.percentile(degrees, [1, 99])
        return float(coldest), float(hottest)

    def is_possible(self) -> bool:
        """Return whether any place on Earth could have such weather."""
        has_fractions = any(_has_places(self.as_typed(name), 1).any() for name in self.typed)
        if self.system == "tenths" and has_fractions:
            return False
        coldest, hottest = self.extremes_f()
        if coldest < _COLDEST_F or hottest > _HOTTEST_F:
            return False
        if self.ranges_f.size and np.median(self.ranges_f) > _WIDEST_RANGE_F:
            return False
        inches = _present(self.values["PRCP"])
        return not (inches > 0).any() or bool(inches[inches > 0].mean() <= _WETTEST_MEAN_IN)

    def is_like_a_station(self) -> bool:
        """Return whether it has seasons, days and nights, and rain in a gauge's steps."""
        coldest, hottest = self.extremes_f()
        lacks_seasons = hottest - coldest < _LEAST_YEARLY_SPREAD_F and hottest < _TROPICAL_F
        if len(self.typed["TMAX"]) >= 365 and lacks_seasons:
            return False
        ranges = self.ranges_f
        if len(ranges) >= _SOME_DAYS and np.median(ranges) < _LEAST_RANGE_F[self.system]:
            return False
        typed = self.as_typed("PRCP")
        wet = typed[typed > 0]
        if self.system == "C":  # a gauge read in mm does not give amounts like 0.03 day after day
            return not (len(wet) >= 3 and _has_places(wet, 2).mean() > 0.5 and wet.mean() < 1)
        return self.system != "F" or len(wet) < _SOME_DAYS or bool(_has_places(wet, 1).any())


def evident_system(file: File, typed: Mapping[str, Floats]) -> str:
    """Return the one system of units that the typed TMAX, TMIN and PRCP allow."""
    suppositions = [_Supposition(name, typed) for name in SYSTEMS]
    fitting = [supposed for supposed in suppositions if supposed.is_possible()]
    if len(fitting) > 1:
        fitting = [supposed for supposed in fitting if supposed.is_like_a_station()]
    has_temperatures = np.isfinite(typed["TMAX"]).any() or np.isfinite(typed["TMIN"]).any()
    nothing_to_convert = not has_temperatures and not np.nan_to_num(typed["PRCP"]).any()
    if len(fitting) == 1 or (fitting and nothing_to_convert):
        return fitting[0].system
    choices = ", or ".join(SYSTEMS[supposed.system] for supposed in fitting)
    raise InputError(
        f"its values leave their units in doubt ({choices or 'no system fits them all'})",
        file=file,
        advice=f"choose F, C or tenths with {option('units')}, or name columns as tmax_f and "
        "prcp_mm",
    )
