"""A flag in the operator's own terms, for a terminal or a page."""

from typing import NamedTuple, Self

from emulator.besk.running.flagged_report import FlaggedReport
from emulator.core.places import place_text


class FlagWords(NamedTuple):
    station: str  # with its position
    trouble: str
    reported: str
    expected: str
    restart: str  # which answers start the machine again; empty without the machine

    @classmethod
    def of(cls, flag: FlaggedReport, town: str = "") -> Self:
        report = flag.report
        chart = "the first guess" if flag.part == "VI" else "the finished analysis"
        if wind := flag.expected_wind:
            # The test takes the wind's two components along the grid, each by itself.
            miss = f"One component of its wind is {flag.difference:.0f} knots from {chart}"
            expected = f"wind {_wind(wind)}"
        else:
            side = "above" if flag.difference > 0 else "below"
            expected_m = round(flag.interpolated[0])  # first, so that the figures agree as shown
            miss = f"Its height is {abs(report.height_m - expected_m):g} m {side} {chart}"
            expected = f"height {expected_m} m"
        in_pass = f" of pass {flag.in_pass}" if flag.in_pass > 1 else ""
        reported_wind = f"wind {_wind(report.wind)}" if report.wind else "no wind"
        name = f"{report.station} ({town})" if town else report.station
        return cls(
            f"Station {name}, at {place_text(report.lat, report.lon)}",
            f"{miss}, in part {flag.part}{in_pass}.",
            f"height {report.height_m:g} m, {reported_wind}",
            expected,
            _restart(flag) if flag.on_machine else "",
        )


def _wind(wind: tuple[float, float]) -> str:
    """Return a wind as an answer gives it. North is 360, as in a report."""
    from_deg, speed_kt = map(round, wind)
    return f"{from_deg or 360:03}/{speed_kt} kt" if speed_kt else "calm"


def _restart(flag: FlaggedReport) -> str:
    changes = "Any change but a removal" if flag.is_unused else "Any change"
    return f"{changes} starts the machine again from part III, with the clock running."
