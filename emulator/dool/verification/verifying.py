"""A verification: point forecasts from every base of a period, and maps from a few."""

from collections.abc import Sequence

import numpy as np
from attrs import frozen

from emulator.core.archive import Archive
from emulator.core.calendar import When, evenly_spread, months_of, parse_period, parse_time, span
from emulator.core.workers import Workers
from emulator.dool.constants import USUAL_HOUR, WINTER
from emulator.dool.method.choices import Choices
from emulator.dool.method.grid import place_of
from emulator.dool.running.areas import require_circle
from emulator.dool.running.inputs import onto_grid
from emulator.dool.verification.cases import Cases, point_forecasts
from emulator.dool.verification.experiments import MapCase, map_case, points_needed
from emulator.dool.verification.tables import PaperTables, tabulate
from formats.errors import InputError, option


@frozen(eq=False, kw_only=True, repr=False)
class ScoredPeriod:
    place: tuple[float, float]
    choices: Choices
    months: tuple[int, ...]
    cases: Cases
    skipped: int
    map_cases: list[MapCase]
    tables: PaperTables


def verify_period(
    archive: Archive,
    target: int,
    choices: Choices,
    pool: Workers,
    *,
    first: When | None,
    last: When | None,
    months: Sequence[int] | None,
) -> ScoredPeriod:
    available = archive.times("z500")
    months = tuple(months or (WINTER if first is None and last is None else range(1, 13)))
    start, end = parse_period(first, last, available)
    in_step = available[0] if first is None else parse_time(first, USUAL_HOUR, available)
    on_grid, choices = onto_grid(archive, in_step, choices)
    require_circle(on_grid.covered, target, choices.radius, archive.name)
    times = on_grid.times
    in_period = times[(times >= start) & (times <= end)]
    if not in_period.size:
        raise InputError(
            f"has none of the dates asked for; it runs from {span(available)}", file=archive.name
        )
    if not (bases := in_period[np.isin(months_of(in_period), months)]).size:
        raise InputError(
            f"has none of the dates asked for; no chart from {span(in_period)} is in the months "
            f"{','.join(map(str, months))}",
            file=archive.name,
            advice=f"choose others with {option('months')}",
        )
    points = points_needed(target, choices.radius, on_grid.covered)
    library = on_grid.read(on_grid.times_needed(bases, 2, choices), points, pool)
    cases = point_forecasts(library, bases, target, choices)
    if not cases.dates.size:
        raise InputError(
            f"no date from {span(bases)} has a verifying chart and "
            f"{choices.constants.analogues} candidates",
            file=archive.name,
        )
    shared = pool.share(library)
    sample = evenly_spread(cases.dates, choices.constants.map_cases)
    calls = [(shared, base, target, choices, on_grid.covered) for base in sample]
    map_cases = list(pool.map(map_case, calls, "maps"))
    return ScoredPeriod(
        place=place_of(target),
        choices=choices,
        months=months,
        cases=cases,
        skipped=len(bases) - len(cases.dates),
        map_cases=map_cases,
        tables=tabulate(cases, map_cases, choices),
    )
