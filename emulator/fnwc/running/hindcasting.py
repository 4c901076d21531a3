"""Many forecasts as fields. A composite is the mean of its dates' charts, on whatever grid."""

from collections.abc import Iterator, Sequence

import numpy as np

from emulator.core.archive import Archive
from emulator.core.calendar import When, starts_every
from emulator.core.constants import Settings, check_range
from emulator.core.workers import Workers, workers
from emulator.fnwc.constants import FORECAST_DAYS, MOST_DAYS, VERIFIED_DAYS, Constants
from emulator.fnwc.meanings import described
from emulator.fnwc.method.composite import accepted
from emulator.fnwc.method.screens import screened
from emulator.fnwc.method.separation import SEARCH_PARAMETERS
from emulator.fnwc.running.choices import Choices, checked_choices
from emulator.fnwc.running.inputs import Analyses, open_analyses
from emulator.fnwc.running.library import Year
from emulator.fnwc.running.searches import (
    Charts,
    Reach,
    Reading,
    searches,
    start_reading,
    usual_separator,
)
from emulator.kit.arguments import checking
from emulator.kit.hindcasting import START_HOUR, Hindcast, Request, axes_for, in_batches, target_of
from formats.arrays import DAY, Floats, Time, Times
from formats.errors import InputError, option
from formats.modern.gridded.weatherbench import Axes, Block
from formats.paths import PathLike, Paths


@checking
@described
def hindcast(
    file: PathLike,
    archive: Paths | None = None,
    first: When | None = None,
    last: When | None = None,
    *,
    every: int = 7,
    days: int = VERIFIED_DAYS,
    grid: Paths | None = None,
    members: bool = False,
    history: str = "operational",
    composite: int | None = None,
    bank_hour: int | None = None,
    scheduler: str | None = None,
    settings: Settings | None = None,
    stand_ins: str | None = None,
) -> Hindcast:
    """Write the forecasts from many starts as fields, by default through the archive's last year.

    Returns
    -------
    The `file`, and the count of its `starts`.

    Examples
    --------
    >>> oldcast.fnwc.hindcast("fnwc.nc", first="2073-01-01", last="2073-01-15", days=3).starts
    3
    """
    constants = Constants.with_settings(settings, stand_ins)
    check_range(option("days"), days, 1, MOST_DAYS)
    choices = checked_choices(constants, history, composite, False, bank_hour)
    if choices.regression:
        raise InputError(f"a hindcast takes a number as {option('composite')}")
    target, analyses = target_of(file), open_analyses(archive)
    starts = starts_every(every, (first, last), analyses.times, START_HOUR, analyses.name)
    axes = axes_for(analyses.archive, grid)
    request = Request(
        "fnwc", target, analyses.archive, axes, starts, range(0, 24 * days + 1, 24), constants
    )
    with workers(scheduler) as pool:
        return request.write(
            blocks(request, analyses, choices, members, pool), choices.departures()
        )


def blocks(
    request: Request, analyses: Analyses, choices: Choices, as_ensemble: bool, pool: Workers
) -> Iterator[Block]:
    days, bases = len(request.lead_hours) - 1, request.starts[analyses.holds(request.starts)]
    reach = Reach(base_days=0, candidate_days=max(days, FORECAST_DAYS))
    reading = Reading(
        usual_separator(analyses, bases, choices.constants), SEARCH_PARAMETERS, reach.candidate_days
    )
    calls = [
        (*year, reach, choices) for year in start_reading(analyses, bases, reading, choices, pool)
    ]
    values_a_start = (
        (days + 1) * request.axes.points[0].size * (choices.members if as_ensemble else 1)
    )
    for members in pool.map(choose_members, calls, "searching"):
        batches = in_batches(np.array(list(members), "M8[m]"), values_a_start) if members else []
        parts = [
            (
                analyses.archive,
                request.axes,
                starts,
                np.array([members[start] for start in starts]),
                days,
                as_ensemble,
            )
            for starts in batches
        ]
        yield from pool.map(composites, parts, "compositing")


def choose_members(
    bank: Sequence[Year], current: Sequence[Year], bases: Times, reach: Reach, choices: Choices
) -> dict[Time, Times]:
    """For each base that can be forecast, its dates, best first."""
    return {
        search.base: search.dates[
            accepted(screened(search.n, choices.history, choices.constants), choices.members)
        ]
        for search in searches(Charts.of(bank, current), bases, reach, choices)
    }


def composites(
    archive: Archive, axes: Axes, starts: Times, members: Times, days: int, as_ensemble: bool
) -> Block:
    """`members` is (start, member)."""

    def sequels(quantity: str, dates: Times) -> Floats:
        """Neighbouring starts share most of their charts, so each is read once."""
        times = dates[..., None] + np.arange(days + 1) * DAY
        distinct, places = np.unique(times, return_inverse=True)
        return archive.read(quantity, distinct, *axes.points)[places.reshape(times.shape)]

    def field(quantity: str) -> Floats:
        if as_ensemble:
            return sequels(quantity, members)
        return np.asarray(sum(sequels(quantity, dates) for dates in members.T) / members.shape[1])

    return Block(starts, field("z500"), field("slp"), members)
