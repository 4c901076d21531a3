"""Part IV's normal: the embedded one, a tape, or the month's mean of the charts that are given."""

import functools
from collections.abc import Callable

import numpy as np
from attrs import evolve

from emulator.besk.constants import GRIDS, Constants
from emulator.besk.method.preliminary import Normals, with_weights
from emulator.besk.running.given_charts import on_grid, require_possible
from emulator.besk.running.inputs import Mounted, mount, require_area
from emulator.core.archive import Archive, open_archive
from emulator.core.calendar import MONTHS, as_datetime, iso, months_of, years_of
from emulator.core.embedded import REAL_NORMAL
from emulator.core.normals import is_ready_made, times_for_normal
from emulator.core.provenance import read_once
from formats.arrays import Floats, Time, Times
from formats.errors import InputError, counted, option
from formats.paths import Paths

_FEWEST_YEARS = 2  # that must remain when charts are left out


def open_normals(
    paths: Paths | None, area: str, constants: Constants, *, simulated: bool
) -> Callable[[Time], Normals]:
    """Return a function that gives a time's normals.

    With no paths, real reports get the real normal, and `simulated` ones their own hemisphere's.
    """
    if mounted := mount(paths, "normals"):
        return functools.partial(_normals_on_tape, mounted, area)
    return _MonthMeans(paths, area, constants, simulated).at


def _read_whole_charts(archive: Archive, area: str, times_key: bytes) -> tuple[Times, Floats]:
    """Return those of the times whose charts have no gap, and the sum of those charts."""
    times = np.frombuffer(times_key, "M8[m]")
    charts_m = on_grid(archive, times, area)
    is_whole = np.isfinite(charts_m).all(axis=(1, 2))
    return times[is_whole], charts_m[is_whole].sum(axis=0)


# A property test makes thousands of runs, each with the same embedded normal.
_open_embedded = read_once(open_archive)
_read_embedded_charts = read_once(_read_whole_charts)


class _MonthMeans:
    def __init__(self, paths: Paths | None, area: str, constants: Constants, simulated: bool):
        self._is_given, self._area, self._constants = paths is not None, area, constants
        if self._is_given:
            self._archive = open_archive(paths)
        else:
            self._archive = _open_embedded(None if simulated else REAL_NORMAL)
        self._times = self._archive.times("z500")
        self._is_whole = not self._is_given or is_ready_made(self._times)
        read = _read_whole_charts if self._is_given else _read_embedded_charts
        self._whole_charts = functools.lru_cache(2)(functools.partial(read, self._archive, area))

    def at(self, time: Time) -> Normals:
        archive, date = self._archive, as_datetime(time)
        in_month = self._times[months_of(self._times) == date.month].astype("M8[m]")
        allowed = in_month
        if not self._is_whole:
            allowed = np.intersect1d(in_month, times_for_normal(self._times, time))
        # In a cycle only this year's charts change from turn to turn, so the rest are read once.
        this_year = years_of(allowed) == date.year
        other_times, other_sum_m = self._whole_charts(allowed[~this_year].tobytes())
        own_times, own_sum_m = self._whole_charts(allowed[this_year].tobytes())
        used = np.union1d(other_times, own_times)
        if len(allowed) < len(in_month):
            self._require_enough(used, time)
        if not len(used):
            raise InputError(f"has no whole chart for {MONTHS[date.month - 1]}", file=archive.name)
        mean_m = (other_sum_m + own_sum_m) / len(used)
        normals = with_weights(mean_m, GRIDS[self._area], archive.simulated, self._constants)
        # Simulated dates are not real, so they cannot show hindsight.
        observed = None if archive.simulated else archive.latest_observation("z500", used)
        return evolve(normals, observed=observed, source=self._source(used, time))

    def _require_enough(self, used: Times, time: Time) -> None:
        date, years = as_datetime(time), len(np.unique(years_of(used)))
        if years < _FEWEST_YEARS:
            raise InputError(
                f"without its charts from {iso(time)} to the end of {date.year + 1}, it has "
                f"{MONTHS[date.month - 1]} in {counted(years, 'year')}, and a normal needs "
                f"{_FEWEST_YEARS}",
                file=self._archive.name,
                advice="those charts would be hindsight, so give more years, or leave out "
                f"{option('normal')}",
            )

    def _source(self, used: Times, time: Time) -> str:
        if not self._is_given and self._archive.simulated:
            return "the mean of the embedded simulated archive"
        if not self._is_given:
            return "the embedded one, approximated from real reanalyses"
        if self._is_whole:
            return "the ready-made one that was given"
        first, last = years_of(used[[0, -1]])
        years = f"{first}" if first == last else f"{first} to {last}"
        later = ", with later years" if used[-1] > time else ""
        return f"the given charts of {years}{later}"


def _normals_on_tape(mounted: Mounted, area: str, time: Time) -> Normals:
    by_month = {tape.label.time.month: tape for tape in mounted.tapes}
    if (tape := by_month.get(as_datetime(time).month)) is None:
        months = " and ".join(MONTHS[month - 1] for month in by_month)
        raise InputError(f"holds the normal for {months}, not for {iso(time)}", file=mounted.name)
    require_area(mounted.name, tape.label.area, area)
    require_possible(mounted.name, tape, tape.fields["height_m"])
    weights = tape.fields["forecast_weight"], tape.fields["normal_weight"]
    return Normals(
        tape.fields["height_m"],
        *weights,
        stand_in=tape.label.stand_in,
        observed=tape.lineage.latest_observation,
        source=next(iter(tape.lineage.steps), "the tape that was given"),
    )
