"""A verification: point forecasts from every base of a period, and maps from a few."""

from typing import NamedTuple

import numpy as np
from attrs import frozen

from emulator.core.archive import Archive
from emulator.core.calendar import evenly_spread, months_of, parse_period, parse_time, span
from emulator.core.workers import workers
from emulator.dool.constants import USUAL_HOUR, WINTER
from emulator.dool.method.choices import Choices
from emulator.dool.method.grid import place_of
from emulator.dool.running.areas import require_circle
from emulator.dool.running.inputs import open_source
from emulator.dool.verification.cases import Cases, point_forecasts
from emulator.dool.verification.experiments import MapCase, map_case, points_needed
from emulator.dool.verification.tables import Tables, tabulate
from formats.errors import InputError


class Period(NamedTuple):
    first: str | None
    last: str | None
    months: tuple[int, ...] | None


@frozen(eq=False, kw_only=True, repr=False, slots=False)
class VerificationRecord:
    place: tuple[float, float]
    choices: Choices
    months: tuple[int, ...]
    cases: Cases
    skipped: int
    map_cases: list[MapCase]
    tables: Tables


def verify_period(
    archive: Archive, period: Period, target: int, choices: Choices, scheduler: str | None
) -> VerificationRecord:
    first, last, held = period.first, period.last, archive.times("z500")
    months = tuple(period.months or (WINTER if first is None and last is None else range(1, 13)))
    start, end = parse_period(first, last, held)
    in_step = held[0] if first is None else parse_time(first, USUAL_HOUR, held)
    source, choices = open_source(archive, in_step, choices)
    require_circle(source.covered, target, choices.radius, archive.name)
    times = source.times
    bases = times[(times >= start) & (times <= end) & np.isin(months_of(times), months)]
    if not bases.size:
        raise InputError(
            f"{archive.name}: has none of the dates asked for; it runs from {span(held)}"
        )
    with workers(scheduler) as pool:
        points = points_needed(target, choices.radius, source.covered)
        library = source.read(source.times_needed(bases, 2, choices), points, pool)
        cases = point_forecasts(library, bases, target, choices)
        if not cases.dates.size:
            raise InputError(
                f"{archive.name}: no date from {span(bases)} has a verifying chart and "
                f"{choices.constants.analogues} candidates"
            )
        shared, sample = (
            pool.share(library),
            evenly_spread(cases.dates, choices.constants.map_cases),
        )
        calls = [(shared, base, target, choices, source.covered) for base in sample]
        map_cases = list(pool.map(map_case, calls, "maps"))
    return VerificationRecord(
        place=place_of(target),
        choices=choices,
        months=months,
        cases=cases,
        skipped=len(bases) - len(cases.dates),
        map_cases=map_cases,
        tables=tabulate(cases, map_cases, choices),
    )
