"""The ddff group: direction in tens of degrees, then knots."""

from formats.period.text import rounded

_FASTEST_KT = 199


def wind_group(wind: tuple[float, float] | None) -> str:
    """Return ddff. North is 36 and a calm 0000; from 100 knots, 50 is added to the direction."""
    if wind is None:
        return "////"
    hundreds, knots = divmod(min(rounded(wind[1]), _FASTEST_KT), 100)
    tens = rounded(wind[0] / 10) % 36 or 36
    return f"{tens + 50 * hundreds:02}{knots:02}" if hundreds or knots else "0000"


def read_wind(group: str) -> tuple[int, int]:
    hundreds, tens = divmod(int(group[:2]), 50)
    return tens * 10, hundreds * 100 + int(group[2:])
