"""The remarks that end the bulletin, and the working for one station."""

from collections.abc import Sequence

import numpy as np

from emulator.core.calendar import as_datetime
from emulator.core.places import place_text
from emulator.core.polar import at_points
from emulator.pages.printing import SIMULATED, columns, number, numbers, paragraph, typeable
from emulator.sam.constants import HIGHEST_PRINTED_POP_PCT, Constants
from emulator.sam.method.coding import PERIOD_ENDS
from emulator.sam.method.grid import GRID
from emulator.sam.method.probability import fitted_pct
from emulator.sam.method.trajectories import AdvectionStep
from emulator.sam.output import trace as working
from emulator.sam.running.forecasting import HourlyForecast
from emulator.sam.running.network import Station
from formats.period import baudot
from formats.period.sam_bulletin import Row, is_remark

PERFECT_PROG = "PERFECT PROG - THE 500 MB HEIGHTS ARE ANALYSES AND NOT FORECASTS"
POP_INFERRED = (
    "POP IS INFERRED FROM FIGURE 3 OF THE PAPER. THAT REACHES ONLY "
    f"{HIGHEST_PRINTED_POP_PCT} PER CENT - HIGHER VALUES ARE EXTRAPOLATED"
)


def remarks(forecast: HourlyForecast, cautions: Sequence[str], steps: list[str]) -> tuple[str, ...]:
    """Return this run's cautions, earlier runs' and their steps, then the note on the PoP."""
    has_pop = forecast.constants.stand_ins.probabilities_sent and forecast.hours >= PERIOD_ENDS[1]
    applies = {
        SIMULATED: forecast.simulated,
        PERFECT_PROG: forecast.perfect_prog,
        "EXPERIMENT - CONSTANTS CHANGED": bool(forecast.constants.changed()),
    }
    own = [remark for remark in applies if applies[remark]]
    earlier = [caution for caution in cautions if caution not in own]
    lines = []
    for remark in (*own, *earlier, *steps, *[POP_INFERRED] * has_pop):
        signs = baudot.in_code(typeable(remark).replace(" = ", " IS "), "weather")[0]
        lines += paragraph(" ".join(signs.split()), "  ")
    # Only a line that cannot pass for a damaged row may stand in the bulletin.
    return tuple(line for line in lines if is_remark(line))


def trace(forecast: HourlyForecast, station: Station, row: Row) -> list[str]:
    x, y = GRID.to_xy(station.lat, station.lon)
    is_full = forecast.constants.stand_ins.full_traces
    places, up, here = (3, "IU", " FD") if is_full else (1, "UP", "")

    def table(steps: list[AdvectionStep], headings: tuple[str, ...]) -> list[str]:
        lines = ["HOUR  AN HOUR UPSTREAM" + columns(headings, 9)]
        for time, step in zip(forecast.times[1:], steps, strict=True):
            lat, lon = GRID.to_lat_lon(*at_points(step.upstream, x, y))
            values = at_points(np.stack([step.carried, *step.terms, step.result]), x, y)
            lines.append(
                f"{as_datetime(time):%H}Z   "
                f"{place_text(float(lat), float(lon)):16}{numbers(values, 9, places)}"
            )
        return lines

    z0 = number(float(at_points(forecast.z1000_m[0], x, y)), 0, places)
    sd = number(float(at_points(forecast.deficit_m[0], x, y)), 0, places)
    return [
        "",
        *paragraph(
            f"TRACE OF {station.call}, {station.name}, {place_text(station.lat, station.lon)}"
        ),
        *(working.at_the_start(forecast, station) if is_full else []),
        f"AT THE START, Z0 IS {z0} M AND SD IS {sd} M",
        "",
        "EQUATION 1, IN METRES",
        *(working.of_equation_1(forecast, station) if is_full else []),
        *table(forecast.pressure_steps, (f"Z0 {up}", "Z5 TERM", "G TERM", "M TERM", f"Z0{here}")),
        "",
        "EQUATION 2, IN METRES. A NEGATIVE SD IS RAIN, AND IS THEN RESET",
        *(working.of_equation_2(forecast, station) if is_full else []),
        *table(forecast.moisture_steps, (f"SD {up}", "H5 TERM", "PMA TERM", f"SD{here}")),
        *(working.of_groups(forecast, station, row) if is_full else []),
        *_pop_working(row, forecast.constants),
    ]


def _pop_working(row: Row, constants: Constants) -> list[str]:
    """Return the way from a row's deficits to its probabilities, if it has any."""
    if all(pop is None for pop in row.pop_pct):
        return []
    groups_m = np.array([period.deficit_m for period in row.periods], float)
    terms = {
        "12 HOURS": (groups_m.mean(), constants.pop_both_a, constants.pop_both_b),
        "FIRST 6": (groups_m[:2].mean(), constants.pop_first_a, constants.pop_first_b),
        "SECOND 6": (groups_m.mean(), constants.pop_second_a, constants.pop_second_b),
    }
    lines = [
        "",
        "POP, INFERRED, IS 100 / (1 + EXP(A + B X / 100)). X IS THE MEAN OF",
        "THE FOUR SD GROUPS, OR FOR THE FIRST 6 HOURS OF THE FIRST TWO",
        "PERIOD".ljust(13) + columns(("X", "A", "B", "POP", "SENT"), 9),
    ]
    for name, pop, sent in zip(terms, fitted_pct(groups_m, constants), row.pop_pct, strict=True):
        lines.append(f"{name:13}{numbers((*terms[name], pop), 9, 3)}{number(sent, 9)}")
    return [
        *lines,
        "EACH IS ROUNDED, TO 99 AT MOST. THE 12 HOURS ARE THEN BROUGHT TO AT",
        "LEAST EITHER HALF, AND AT MOST THEIR SUM",
    ]
