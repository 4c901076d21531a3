"""Radiosonde reports at 500 mb."""

from collections.abc import Mapping, Sequence
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np
from attrs import frozen

from formats.arrays import HOUR, Floats, Texts, Times
from formats.errors import InputError
from formats.files import File
from formats.modern.bounds import other_unit_fitting, possible
from formats.modern.gridded.quantities import QUANTITIES
from formats.modern.records import POSITION_SENTINELS, Reports, positions

FASTEST_WIND_KT = 300
WINDOW = 2 * HOUR  # reports this near an analysis's time belong to it


@frozen(eq=False)
class Soundings(Reports):
    kind = "sounding"
    rounding: ClassVar = {"height_m": 1, "wind_from_deg": 5, "wind_speed_kt": 1}

    height_m: Floats
    wind_from_deg: Floats
    wind_speed_kt: Floats

    @classmethod
    def checked(cls, file: File, station: Texts, time: Times, values: Mapping[str, Floats]) -> Self:
        nothing, z500 = np.full(len(time), np.nan), QUANTITIES["z500"]
        lat, lon, height_m, from_deg, speed_kt = (
            values.get(name, nothing)
            for name in ("lat", "lon", "height_m", "wind_from_deg", "wind_speed_kt")
        )
        bounds = z500.lowest, z500.highest
        if unit := other_unit_fitting(height_m, bounds, "m", ("decameters", "feet", "m2/s2")):
            raise InputError(f"its heights are in {unit}; height_m needs metres", file=file)
        beyond_the_pole = (
            (np.abs(lat) > 90) & ~np.isin(lat, POSITION_SENTINELS) & (np.abs(lat) <= 360)
        )
        if beyond_the_pole.any() and not (np.abs(lon) > 90).any():
            raise InputError(
                f"has a latitude of {lat[beyond_the_pole][0]:g}; its latitudes and longitudes "
                "seem to be swapped",
                file=file,
            )
        speed_kt = possible(speed_kt, (0, FASTEST_WIND_KT), "wind speed", file)
        from_deg = possible(np.where(speed_kt == 0, 0, from_deg), (0, 360), "direction", file)
        windless = np.isnan(speed_kt + from_deg)
        return cls(
            station,
            time,
            *positions(lat, lon),
            possible(height_m, bounds, z500.words, file),
            np.where(windless, np.nan, from_deg),
            np.where(windless, np.nan, speed_kt),
        )

    @classmethod
    def of_rows(cls, file: File, rows: Sequence["Sounding"]) -> Self:
        numbers = np.array([row[2:] for row in rows], np.float64).reshape(-1, 5)
        return cls.checked(
            file,
            np.array([row.station[:200] for row in rows], np.str_),
            np.array([row.time for row in rows], "M8[m]"),
            dict(zip(Sounding._fields[2:], numbers.T, strict=True)),
        )

    @property
    def synoptic_time(self) -> Times:
        """Return the main hour of each report. A sonde leaves about an hour before it."""

        def nearest(hours: int) -> Times:
            return (self.time + hours * HOUR // 2).astype(f"M8[{hours}h]").astype("M8[m]")

        return np.where(np.abs(nearest(6) - self.time) <= WINDOW, nearest(6), nearest(3))


class Sounding(NamedTuple):
    """One station's 500 mb level. None is missing."""

    station: str
    time: Any
    height_m: float | None = None
    wind_from_deg: float | None = None
    wind_speed_kt: float | None = None
    lat: float | None = None
    lon: float | None = None
