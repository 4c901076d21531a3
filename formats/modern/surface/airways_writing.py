"""Writing surface reports as airways text, with a list of their stations."""

import re

import numpy as np

from formats.arrays import Time
from formats.modern import weather
from formats.modern.surface.reports import Surface
from formats.period.airways import Collective, Layer, Report, Wind, build_collective
from formats.period.airways.report import SENT_ORDER

SYMBOLS_UNTIL = np.datetime64("1975-01-01")  # the words came in the middle 1970s; the day is ours
_CALL = re.compile("[A-Z0-9]{3,5}")


def as_positions(reports: Surface) -> bytes:
    """Return a CSV list of the stations of `as_airways`, whose code gives no positions."""
    columns = reports.station, reports.lat, reports.lon, reports.elevation_m
    rows = zip(*(column.tolist() for column in columns), strict=True)
    lines = [",".join(map(str, row)).removesuffix("nan") for row in rows if _CALL.fullmatch(row[0])]
    return "\n".join(["station,lat,lon,elevation", *lines, ""]).encode()


def as_airways(reports: Surface, hour: Time) -> bytes:
    """Return one hour's reports as airways text. What the code cannot hold is sent as missing."""

    def whole(value: float, step: int = 1, below: float = np.inf) -> int | None:
        return step * round(value / step) if value < below else None

    sent = []
    for observed in (reports[row] for row in range(len(reports))):
        if not _CALL.fullmatch(str(observed.station)):
            continue
        is_reported = dict(zip(weather.KINDS, observed.weather == 1, strict=True))
        letters = "".join(kind for kind in SENT_ORDER if is_reported[kind])
        direction = whole(float(observed.wind_from_deg), 10)
        speed = whole(float(observed.wind_speed_kt), below=199.5 if direction is not None else 99.5)
        report = Report(
            str(observed.station),
            "SA",
            f"{observed.time.item():%H%M}",
            sky=(Layer(weather.COVERS[int(observed.sky)]),) if observed.sky >= 0 else (),
            weather=None if np.isnan(observed.weather).all() else letters,
            pressure_mb=round(float(observed.slp_hpa), 1) if observed.slp_hpa > 0 else None,
            temperature=whole(float(observed.temperature_f)),
            dew_point=whole(float(observed.dew_point_f)),
            wind=Wind(
                360 if direction == 0 and speed else direction,
                speed,
                whole(float(observed.gust_kt)),
            ),
        )
        sent.append(report)
    heading = f"SAUS KWBC {hour.item():%d%H%M}"
    return build_collective(
        Collective(tuple(sent), heading, bool(hour < SYMBOLS_UNTIL), reports.simulated)
    )
