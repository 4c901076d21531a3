"""A wind, as degrees and knots: in its ddff group, in words and in modern units."""

from collections.abc import Mapping, Sequence
from typing import Any

from formats.period.plain_words import metres_a_second
from formats.period.text import rounded
from formats.units import KNOT_MS

_FASTEST_KT = 199


def rounded_wind(wind: tuple[float, float]) -> tuple[int, int]:
    """Return the degrees and knots that a ddff group can hold. North is 360, and a calm is 0, 0."""
    knots = min(rounded(wind[1]), _FASTEST_KT)
    return (10 * (rounded(wind[0] / 10) % 36 or 36), knots) if knots else (0, 0)


def wind_group(wind: tuple[float, float] | None) -> str:
    """Return ddff. From 100 knots, 50 is added to the direction."""
    if wind is None:
        return "////"
    from_deg, knots = rounded_wind(wind)
    return f"{from_deg // 10 + 50 * (knots // 100):02}{knots % 100:02}"


def read_wind(group: str) -> tuple[int, int]:
    hundreds, tens = divmod(int(group[:2]), 50)
    return tens * 10, hundreds * 100 + int(group[2:])


def wind_words(wind: Sequence[float] | None) -> str:
    if wind is None:
        return "missing"
    return (
        f"from {wind[0]:g}° at {wind[1]:.0f} knots ({metres_a_second(wind[1]):g} m/s)"
        if wind[1]
        else "calm"
    )


def wind_fields(wind: Sequence[float] | None, name: str = "wind") -> dict[str, float | None]:
    return {
        f"{name}_from_deg": wind[0] if wind else None,
        f"{name}_speed_ms": metres_a_second(wind[1]) if wind else None,
    }


def wind_of(record: Mapping[str, Any], name: str = "wind") -> Any:
    """Return the degrees and knots of a record that `wind_fields` made."""
    from_deg, speed_ms = record.get(f"{name}_from_deg"), record.get(f"{name}_speed_ms")
    if from_deg is None or speed_ms is None:
        return None
    if not 0 <= from_deg <= 360 or speed_ms < 0:
        raise ValueError(f"no wind blows from {from_deg} at {speed_ms}")
    return from_deg, speed_ms / KNOT_MS
