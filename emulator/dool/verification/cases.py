"""Point forecasts from many bases (§3c). Bases of one season share a block of products."""

import numpy as np
from attrs import frozen

from emulator.dool.method.forecast import Ranked
from emulator.dool.method.grid import circles
from emulator.dool.method.scoring import Heights
from emulator.dool.method.search import best_analogues, quality
from emulator.dool.running import fast
from emulator.dool.running.choices import Choices
from emulator.dool.running.inputs import Library
from formats.arrays import Bools, Floats, Ints, Times

_SPARE = 2  # analogues beyond those wanted, since the products rank only to a rounding


@frozen(eq=False)
class Cases:
    dates: Times
    analogues: Ranked  # (case, analogue)
    base_m: Floats  # B
    verifying_m: Floats  # V
    climate_m: Floats  # C

    def __getitem__(self, rows: Ints | Bools) -> "Cases":
        return Cases(
            self.dates[rows],
            self.analogues[rows],
            self.base_m[rows],
            self.verifying_m[rows],
            self.climate_m[rows],
        )

    def heights(self, count: int) -> Heights:
        """With the weighted mean of the best few as the forecast."""
        estimate = self.analogues.weighted(count)
        return Heights(*estimate, self.base_m, self.verifying_m, self.climate_m)


def point_forecasts(library: Library, bases: Times, target: int, choices: Choices) -> Cases:
    """The cases that have a whole circle, a verifying height and enough candidates."""
    circle = circles(np.array([target]), choices.radius)
    terms = fast.stencils(library.points, circle, choices.gradients).terms(library.z500_m)
    heights = library.z500_m[:, library.columns(np.array(target))]
    sequels = library.rows(library.times + choices.step)
    later = np.where(sequels < 0, np.nan, heights[sequels])
    # The target's height is kept as a last column, so that its climate is found with the rest.
    values = np.column_stack([terms, heights])
    usable = np.isfinite(values).all(axis=1) & np.isfinite(later)
    rows = library.rows(bases)
    rows = rows[(rows >= 0) & usable[rows]]

    count = choices.constants.analogues
    shortlists, climate = _shortlists(library, values, usable, rows, choices)
    enough = (shortlists >= 0).sum(axis=1) >= count
    rows, shortlists, climate = rows[enough], np.sort(shortlists[enough]), climate[enough]
    q_m = quality(choices.sought(values[rows], climate)[:, None, :-1], terms[shortlists])
    q_m[shortlists < 0] = np.nan
    best = best_analogues(q_m, count)
    chosen, q_m = np.take_along_axis(shortlists, best, 1), np.take_along_axis(q_m, best, 1)
    found = Ranked(library.times[chosen], q_m, heights[chosen], later[chosen])
    ranked = choices.as_forecasts(found, heights[rows], climate[:, -1])
    return Cases(library.times[rows], ranked, heights[rows], later[rows], climate[:, -1])


def _shortlists(
    library: Library, values: Floats, usable: Bools, bases: Ints, choices: Choices
) -> tuple[Ints, Floats]:
    """For each base, the rows of its best candidates (-1 where it has too few), and its climate."""
    length = choices.constants.analogues + _SPARE
    shortlists = np.full((len(bases), length), -1)
    climate = np.zeros((len(bases), values.shape[1]))
    whole = np.isfinite(values).all(axis=1)
    seasons, season_of_row = np.unique(library.seasons, return_inverse=True)
    for season in np.unique(season_of_row[bases]):
        group = np.flatnonzero(season_of_row[bases] == season)
        others = np.flatnonzero(choices.in_season(seasons, seasons[season])[season_of_row] & whole)
        allowed = choices.in_time(library.times[others], library.times[bases[group], None])
        charts = values[others]
        climate[group] = allowed @ charts / np.maximum(allowed.sum(axis=1, keepdims=True), 1)
        allowed &= usable[others]
        sought = choices.sought(values[bases[group]], climate[group])
        squares = fast.squared_quality_of_pairs(sought[:, :-1], charts[:, :-1])
        squares[~allowed] = np.inf
        places = fast.best_by_partition(squares, length)
        is_allowed = np.take_along_axis(allowed, places, axis=1)
        shortlists[group, : places.shape[1]] = np.where(is_allowed, others[places], -1)
    return shortlists, climate
