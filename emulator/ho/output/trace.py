"""The working for one station, from its counts to its share in the forecast."""

import numpy as np

from emulator.core.places import longitude_text
from emulator.ho.constants import CLASSES, MISSING, NEAR_NORMAL, SIGNS
from emulator.ho.method import technique
from emulator.ho.method.matching import mean_matches, standard_deviation
from emulator.ho.output.printout import name_of, sign, with_margins
from emulator.ho.running.counting import MatchingTables
from emulator.ho.running.forecasting import WeeklyForecast
from emulator.ho.running.network import places_of
from emulator.pages.printing import columns, number, numbers, paragraph

_EQUATIONS = [
    "(1) M = A X B/N, THE MATCHES THAT CHANCE WOULD GIVE",
    "(2) SIGMA = SQRT(A X (N - A) X B X (N - B)/(N - 1))/N",
    "(3) DEVIATE = (MATCHES - M)/SIGMA, OR 0 WHERE SIGMA IS 0",
]


def tables_trace(tables: MatchingTables, station: int, area: int = MISSING) -> list[str]:
    """Return the working of equations 1 to 3 for one station: one column, if its class is known."""
    counts, name = tables.counts[tables.principal, station], name_of(tables.stations[station])
    equations = mean_matches(counts), standard_deviation(counts), tables.deviates[station]
    working = np.stack(equations, axis=-1)
    befores = range(len(SIGNS)) if area == MISSING else [area]
    cells = [(then, before) for before in befores for then in range(len(SIGNS))]
    lines = ["", f"TRACE OF {name}"]
    lines += paragraph(
        f"ACROSS IS BEFORE: THE CLASS AT {name} IN ONE WEEK. DOWN IS THEN: THE CLASS AT "
        f"{name_of(tables.principal_station)} IN THE NEXT. A IS A ROW'S TOTAL, B A "
        f"COLUMN'S, AND N = {counts.sum()} WEEKS."
    )
    lines += ["THEN      BEFORE", *with_margins(SIGNS, counts), "", *_EQUATIONS]
    lines.append("BEFORE  THEN" + columns(("MATCHES", "A", "B"), 8))
    lines[-1] += columns(("M", "SIGMA", "DEVIATE"), 10)
    for i, j in cells:
        totals = numbers((counts[i, j], counts[i].sum(), counts[:, j].sum()), 8)
        lines.append(f"{SIGNS[j]:>6}{SIGNS[i]:>6}{totals}{numbers(working[i, j], 10, 4)}")
    return lines


def forecast_trace(forecast: WeeklyForecast, station: int) -> list[str]:
    lines = tables_trace(forecast.tables, station, int(forecast.areas[station]))
    if forecast.areas[station] == MISSING:
        return [*lines, "", "IT HAS NO CLASS THIS WEEK, SO ITS WEIGHT IS 0."]
    lines += ["", *paragraph(_this_week(forecast, station))]
    lines += ["", *_weight_lines(forecast, station)]
    return [*lines, "", *_evidence_lines(forecast, station)]


def _this_week(forecast: WeeklyForecast, station: int) -> str:
    constants, stations = forecast.tables.constants, forecast.tables.stations
    own, area = sign(forecast.classes[station]), sign(forecast.areas[station])
    anomaly = "THE EMBEDDED WEEK KEEPS ITS CLASSES, BUT NOT ITS TEMPERATURES"
    if forecast.anomalies_f is not None:
        anomaly = f"THIS WEEK'S ANOMALY IS {number(forecast.anomalies_f[station], 0, 3)} F"
    nearest = technique.nearest_stations(places_of(stations), constants.neighbours)[station]
    around = ", ".join(
        f"{name_of(stations[other])} ({sign(forecast.classes[other])})" for other in nearest
    )
    return (
        f"{anomaly}. CLASSES CHANGE AT {constants.near_edge_f:g} AND {constants.far_edge_f:g} F "
        f"EITHER SIDE OF NORMAL, AND ITS CLASS IS ({own}). BY RULE (E) A STATION WITHIN "
        f"{technique.BORDER_F:g} F OF ANOTHER CLASS JOINS IT IF MOST OF ITS NEAREST ARE IN IT. "
        f"THOSE ARE {around or 'NONE'}. SO BEFORE IS ({area})."
    )


def _weight_lines(forecast: WeeklyForecast, station: int) -> list[str]:
    constants, areas = forecast.tables.constants, forecast.areas
    places = places_of(forecast.tables.stations)
    size = technique.same_area(areas, places, constants)[station].sum()
    lon, edge = places[station, 1], technique.western_line(places, constants)
    is_west = technique.in_the_west(places, constants)[station]
    side = f"{'WEST' if is_west else 'NOT WEST'} OF {longitude_text(edge)}"
    near = "NEAR NORMAL" if areas[station] == NEAR_NORMAL else "NOT NEAR NORMAL"
    factors = {
        f"RULE (F): STATIONS IN ITS AREA {size}, AND {constants.smallest_area} ARE NEEDED": (
            technique.in_large_area(areas, places, constants)
        ),
        f"RULE (H): AT {longitude_text(lon)} IT IS {side}": technique.western_weight(
            places, constants
        ),
        f"RULE (I): IT WAS {near}": technique.near_normal_weight(areas, constants),
        "WEIGHT, THE PRODUCT OF THE THREE": forecast.weights,
    }
    return [why.ljust(55) + number(float(factor[station]), 9, 4) for why, factor in factors.items()]


def _evidence_lines(forecast: WeeklyForecast, station: int) -> list[str]:
    constants, own = forecast.tables.constants, forecast.contributions[station]
    deviates = forecast.tables.deviates[station, :, forecast.areas[station]]
    rows = {
        "DEVIATE BY RULE (G)": technique.signed(deviates, constants),
        "TIMES THE WEIGHT": own,
        "THE OTHER STATIONS": forecast.evidence - own,
        "EVIDENCE": forecast.evidence,
    }
    return [
        f"RULE (G) MULTIPLIES A NEGATIVE DEVIATE BY {constants.negative_weight:g}",
        "THEN".ljust(19) + columns(SIGNS, 10),
        *(name.ljust(19) + numbers(row, 10, 4) for name, row in rows.items()),
        f"THE MOST EVIDENCE IS FOR {CLASSES[forecast.category - 1]}",
    ]
