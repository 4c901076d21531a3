"""The thesis's tables as printouts. The thesis shows no forecast, so that layout is ours."""

import numpy as np

from emulator.core.calendar import long_date, period_date
from emulator.core.embedded import paper
from emulator.ho.constants import CLASSES, MISSING, SIGNS
from emulator.ho.method.weeks import WEEK
from emulator.ho.running.counting import MatchingTables
from emulator.ho.running.forecasting import WeeklyForecast
from emulator.ho.running.network import Station, spaced
from emulator.ho.verification.winters import ScoredWinters
from emulator.pages.printing import columns, gain_lines, number, numbers, paragraph, typeable
from emulator.pages.printout import Block, Group, Line, Table
from formats.arrays import Ints
from formats.errors import counted

_STUB = 17


def name_of(station: Station) -> str:
    name = typeable(spaced(station.name))[: _STUB - 2]
    return f"{name}*" if station.stands_in_for else name


def _sources(tables: MatchingTables) -> str:
    fit, normals = tables.fit, tables.normals
    words = (
        f"TABLES FROM {tables.weeks} WINTER WEEKS OF {fit.first} TO {fit.last}, "
        f"NORMALS FROM {normals.first} TO {normals.last}"
    )
    if tables.fewest_normal_years <= normals.last - normals.first:
        words += f" (THE SHORTEST FROM {tables.fewest_normal_years} YEARS)"
    words += ". LEFT OUT: "
    if (winter := tables.winter_left_out) is not None:
        words += f"THIS WEEK'S OWN WINTER OF {winter - 1} TO {winter}, "
    return (
        f"{words}{counted(tables.short_weeks, 'STATION-WEEK')} WITH TOO FEW DAYS, AND "
        f"{counted(tables.weeks - tables.pairs, 'WEEK')} WITH NONE FOLLOWING."
    )


def _heading(title: str, tables: MatchingTables, cautions: list[str]) -> list[str]:
    return [
        f"{title} FOR {name_of(tables.principal_station)}",
        *paragraph(_sources(tables)),
        *cautions,
        "",
        "CLASSES: ++ WELL ABOVE, + ABOVE, N NEAR NORMAL, - BELOW, -- FAR BELOW",
    ]


def with_margins(stubs: tuple[str, ...], table: Ints) -> list[str]:
    rows = np.vstack([table, table.sum(axis=0)])
    return [
        " " * 5 + columns((*stubs, "ALL"), 5),
        *(
            stub.ljust(5) + numbers([*row, row.sum()], 5)
            for stub, row in zip((*stubs, "ALL"), rows, strict=True)
        ),
    ]


def _contingency_lines(tables: MatchingTables, station: int) -> list[str]:
    counts = with_margins(SIGNS, tables.counts[tables.principal, station])
    beside = [columns(SIGNS, 6), *(numbers(row, 6, 2) for row in tables.deviates[station]), ""]
    return [
        "",
        name_of(tables.stations[station]).ljust(40) + "NORMAL DEVIATES",
        *(f"{left}   {right}" for left, right in zip(counts, beside, strict=True)),
    ]


def _key(name: str) -> str:
    return name.replace(" ", "").casefold()


def table_lines(tables: MatchingTables, cautions: list[str]) -> list[str]:
    printed = {_key(name): row for name, row in paper("ho")["table_1"].items()}
    lines = [
        *_heading("MATCHING TABLES", tables, cautions),
        "",
        "TABLE I".ljust(_STUB) + columns(SIGNS, 4) + "   PAPER" + columns(SIGNS, 4),
    ]
    for station, row in zip(tables.stations, tables.frequencies, strict=True):
        in_paper = numbers(printed.get(_key(station.stands_in_for or station.name), []), 4)
        lines.append(name_of(station).ljust(_STUB) + numbers(row, 4) + " " * 8 + in_paper)
    lines += ["", "DOWN, THE PRINCIPAL'S CLASS. ACROSS, THE STATION'S THE WEEK BEFORE."]
    for index in range(len(tables.stations)):
        lines += _contingency_lines(tables, index)
    return lines


def sign(class_: int) -> str:
    return "//" if class_ == MISSING else SIGNS[class_]


def forecast_lines(forecast: WeeklyForecast, cautions: list[str]) -> list[Block]:
    return [
        *_heading("WEEKLY TEMPERATURE FORECAST", forecast.tables, cautions),
        "",
        f"FROM THE WEEK ENDING {period_date(forecast.week)}",
        votes_table(forecast),
        "",
        f"FORECAST FOR THE WEEK ENDING {period_date(forecast.week + WEEK)}: "
        f"{CLASSES[forecast.category - 1]}",
    ]


def votes_table(forecast: WeeklyForecast) -> Table:
    """Return a row for each station, and a last row of their sums."""
    stations = forecast.tables.stations
    principal = spaced(forecast.tables.principal_station.name)
    outcomes = [f"{principal}'s next week being {name.lower()}" for name in CLASSES]
    sums = [Group("EVIDENCE".ljust(_STUB + 16), "The sums of the votes. The greatest wins")]
    for evidence, outcome in zip(forecast.evidence, outcomes, strict=True):
        sums.append(Group(number(evidence, 6, 1), f"All the evidence for {outcome}"))
    headings = [
        " " * _STUB + "THIS RULE" + "WEIGHTED DEVIATES, BY CLASS".rjust(37) + "  NEXT",
        "STATION".ljust(_STUB) + "WEEK  (E) WEIGHT" + columns(SIGNS, 6) + "  WEEK",
    ]
    rows = [_station_row(forecast, index, outcomes) for index in range(len(stations))]
    return Table(headings, [*rows, sums])


def _station_row(forecast: WeeklyForecast, index: int, outcomes: list[str]) -> Line:
    station = forecast.tables.stations[index]
    name = spaced(station.name)
    known, ahead = long_date(forecast.week), long_date(forecast.week + WEEK)

    def class_group(classes: Ints, width: int, what: str) -> Group:
        words = "missing" if classes[index] == MISSING else CLASSES[classes[index]].lower()
        return Group(sign(classes[index]).rjust(width), f"{name}, {what}: {words}")

    role = f", standing in for {station.stands_in_for}" if station.stands_in_for else ""
    votes = [
        Group(
            number(vote, 6, 1), f"{name}'s vote for {outcome}, in standard deviations above chance"
        )
        for vote, outcome in zip(forecast.contributions[index], outcomes, strict=True)
    ]
    return [
        Group(name_of(station).ljust(_STUB), name + role),
        class_group(forecast.classes, 4, f"the week to {known}"),
        class_group(forecast.areas, 5, "taken together with its neighbours"),
        Group(number(forecast.weights[index], 7, 1), f"{name}: the weight of its votes"),
        *votes,
        class_group(forecast.next_week, 6, f"the forecast for the week to {ahead}"),
    ]


def verification_lines(result: ScoredWinters, cautions: list[str]) -> list[str]:
    """Return the scores, with the thesis's Appendix III beside them."""
    printed, table = paper("ho")["appendix_3"], result.table
    signs = "A.N.", "N.N.", "B.N."
    ours, papers = with_margins(signs, table), with_margins(signs, np.array(printed["table"]))
    own_winter = "EACH FORECAST'S OWN WINTER IS LEFT OUT OF ITS TABLES AND NORMALS."
    figures = {
        "RIGHT SIGN": (number(np.trace(table), 8), number(printed["hits"], 8)),
        "EXPECTED BY CHANCE": (
            number(result.expected_hits, 8, 1),
            number(printed["expected"], 8, 1),
        ),
        "SKILL SCORE": (number(result.heidke, 8, 2), number(printed["skill"], 8, 2)),
        "SKILL SCORE OF PERSISTENCE": (number(result.persistence_heidke, 8, 2), ""),
        "SKILL SCORE ON FIVE CLASSES": (
            number(result.five_class_heidke, 8, 2),
            number(printed["five_class_skill"], 8, 1),
        ),
    }
    return [
        *_heading("VERIFICATION", result.tables, cautions)[:-1],
        "{} FORECASTS IN {} TO {}. {} MORE LEFT OUT FOR A MISSING WEEK.".format(
            len(result.weeks), *result.test, result.left_out
        ),
        *([own_winter] if result.omits_own_winters else []),
        "",
        "FORECAST DOWN, OBSERVED ACROSS".ljust(34) + "APPENDIX III",
        *(f"{left:34}{right}" for left, right in zip(ours, papers, strict=True)),
        "",
        " " * 29 + columns(("OURS", "PAPER"), 8),
        *(label.ljust(29) + "".join(pair) for label, pair in figures.items()),
        *gain_lines("IN SKILL SCORE", result.gain, 2),
    ]
