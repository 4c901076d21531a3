"""The thesis's tables, typed. It shows no forecast form, so that layout is ours."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from emulator.core.calendar import period_date
from emulator.core.embedded import paper
from emulator.ho.constants import CLASSES, MISSING, SIGNS
from emulator.ho.method.matching import mean_matches, standard_deviation
from emulator.ho.method.weeks import WEEK
from emulator.ho.running.network import Station, spaced
from emulator.kit.printing import columns, number, numbers, paragraph, typeable
from formats.arrays import Ints
from formats.errors import counted

if TYPE_CHECKING:
    from emulator.ho.output.result import Forecast, Tables

_STUB = 17


def name_of(station: Station) -> str:
    name = typeable(spaced(station.name))[: _STUB - 2]
    return f"{name}*" if station.stands_in_for else name


def heading(title: str, tables: Tables) -> list[str]:
    return [
        f"{title} FOR {name_of(tables.stations[tables.principal])}",
        *paragraph(
            "TABLES FROM {} WINTER WEEKS OF {} TO {}, NORMALS FROM {} TO {}. ".format(
                tables.weeks, *tables.fit, *tables.normals
            )
            + f"LEFT OUT: {counted(tables.short_weeks, 'STATION-WEEK')} WITH TOO FEW DAYS, AND "
            f"{counted(tables.weeks - tables.pairs, 'WEEK')} WITH NONE FOLLOWING."
        ),
        *tables.caution_lines(),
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


def _pairing(tables: Tables, station: int) -> list[str]:
    counts, deviates = (
        with_margins(SIGNS, tables.counts[tables.principal, station]),
        tables.deviates[station],
    )
    beside = [columns(SIGNS, 6), *(numbers(row, 6, 2) for row in deviates), ""]
    return [
        "",
        name_of(tables.stations[station]).ljust(40) + "NORMAL DEVIATES",
        *(f"{left}   {right}" for left, right in zip(counts, beside, strict=True)),
    ]


def table_lines(tables: Tables) -> list[str]:
    printed = {
        name.replace(" ", "").casefold(): row for name, row in paper("ho")["table_1"].items()
    }
    lines = [
        *heading("MATCHING TABLES", tables),
        "",
        "TABLE I".ljust(_STUB) + columns(SIGNS, 4) + "   PAPER" + columns(SIGNS, 4),
    ]
    for station, row in zip(tables.stations, tables.frequencies, strict=True):
        theirs = printed.get(
            (station.stands_in_for or station.name).replace(" ", "").casefold(), []
        )
        lines.append(name_of(station).ljust(_STUB) + numbers(row, 4) + " " * 8 + numbers(theirs, 4))
    lines += ["", "DOWN, THE PRINCIPAL'S CLASS. ACROSS, THE STATION'S THE WEEK BEFORE."]
    return lines + [
        line for station in range(len(tables.stations)) for line in _pairing(tables, station)
    ]


def _sign(found: int) -> str:
    return "//" if found == MISSING else SIGNS[found]


def forecast_lines(forecast: Forecast) -> list[str]:
    tables = forecast.tables
    rows = zip(
        tables.stations,
        forecast.classes,
        forecast.areas,
        forecast.weights,
        forecast.contributions,
        forecast.next_week,
        strict=True,
    )
    return [
        *heading("WEEKLY TEMPERATURE FORECAST", tables),
        "",
        f"FROM THE WEEK ENDING {period_date(forecast.week)}",
        " " * _STUB + "THIS RULE" + "WEIGHTED DEVIATES, BY CLASS".rjust(37) + "  NEXT",
        "STATION".ljust(_STUB) + "WEEK  (E) WEIGHT" + columns(SIGNS, 6) + "  WEEK",
        *(
            f"{name_of(station):{_STUB}}{_sign(own):>4}{_sign(area):>5}"
            f"{number(weight, 7, 1)}{numbers(words, 6, 1)}{_sign(ahead):>6}"
            for station, own, area, weight, words, ahead in rows
        ),
        "EVIDENCE".ljust(_STUB + 16) + numbers(forecast.evidence, 6, 1),
        "",
        f"FORECAST FOR THE WEEK ENDING {period_date(forecast.week + WEEK)}: "
        f"{CLASSES[forecast.category - 1]}",
    ]


def trace(tables: Tables, station: int, area: int = MISSING) -> list[str]:
    """One station's table through equations 1 to 3; one column only, if its class is known."""
    counts = tables.counts[tables.principal, station]
    steps = counts, mean_matches(counts), standard_deviation(counts), tables.deviates[station]
    working = np.stack(steps, axis=-1)
    lines = ["", f"TRACE OF {name_of(tables.stations[station])}", *with_margins(SIGNS, counts), ""]
    lines.append("BEFORE  THEN" + columns(("MATCHES", "MEAN (1)", "SIGMA (2)", "DEVIATE (3)"), 13))
    for before in range(len(SIGNS)) if area == MISSING else [area]:
        lines += [
            f"{SIGNS[before]:>6}{then:>6}{number(row[0], 13)}{numbers(row[1:], 13, 2)}"
            for then, row in zip(SIGNS, working[:, before], strict=True)
        ]
    return lines
