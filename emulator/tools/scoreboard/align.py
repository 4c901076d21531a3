"""Finding the starts and points that some forecasts share, and scoring them there."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from attrs import frozen

from emulator.core.archive import Archive, open_archive
from emulator.core.calendar import evenly_spread, span
from emulator.core.truth import as_truth
from emulator.core.workers import workers
from emulator.runs.hindcasts import axes_for, in_batches
from emulator.tools.scoreboard.board import CONTROLS, Board
from emulator.tools.scoreboard.climatology import Climatology, MonthlyMeans, given_climatology
from emulator.tools.scoreboard.failures import Failures, leads_with_values
from emulator.tools.scoreboard.forecasts import GivenForecast, name_of
from emulator.tools.scoreboard.measures import ScoredField
from emulator.tools.scoreboard.metrics import Region, Sums, Truth
from emulator.tools.scoreboard.omissions import blow_ups, cautions_of, where_all_have_a_score
from emulator.tools.scoreboard.regions import parse_region
from formats.arrays import HOUR, Bools, Floats, Ints, Times
from formats.errors import InputError, counted, option, shown
from formats.modern.gridded.weatherbench import Axes
from formats.modern.stations import printable
from formats.paths import Data, Paths, each_given

_SAMPLES = 5
_STARTS_AT_ONCE = 64
_VALUES_IN_CACHE = 40_000


def score_forecasts(
    inputs: Mapping[str, Data] | Paths,
    archive: Paths | None,
    field: ScoredField,
    climatology: Paths | None = None,
    region: str | None = None,
) -> Board:
    forecasts, truth = _open_forecasts(inputs, field), as_truth(open_archive(archive))
    normals = None if climatology is None else as_truth(open_archive(climatology))
    starts, notes = _shared_starts(forecasts, truth.times(field.name))
    leads = _verified_leads(forecasts, starts, truth, field, notes)
    axes = _common_axes(forecasts, truth, notes)
    failures = [
        Failures(forecast, leads, leads_with_values(forecast, starts, leads, axes))
        for forecast in forecasts
    ]
    shared = _shared_points(failures, truth, field, starts, axes, _inside(region, axes), notes)
    valid = (starts[:, None] + leads * HOUR).ravel()
    climate = (
        given_climatology(normals, field.name, starts, valid, axes)
        if normals
        else MonthlyMeans(truth, field.name, starts, valid, axes, is_given=False)
    )
    scored_points = Region.of(shared, axes.points[0])
    aligned = _Aligned(failures, truth, field, climate, leads, axes, scored_points)
    values_a_start = (
        len(leads) * axes.points[0].size * sum(forecast.members for forecast in forecasts)
    )
    calls = [(batch,) for batch in in_batches(starts, values_a_start, _STARTS_AT_ONCE)]
    with workers() as pool:
        sums = np.concatenate(list(pool.map(aligned.sums, calls, "scoring")), axis=2)
    names = [*(forecast.name for forecast in forecasts), *CONTROLS]
    cautions = [*blow_ups(forecasts, sums), *cautions_of(forecasts, truth, normals, climate)]
    sums = where_all_have_a_score(forecasts, sums, leads, normals, notes)
    return Board(
        {name: Sums(*own) for name, own in zip(names, sums, strict=True)},
        starts,
        leads,
        int(shared.sum()),
        notes,
        cautions,
        region,
        {forecast.name: forecast.program for forecast in forecasts if forecast.is_ours},
        field,
    )


def _inside(region: str | None, axes: Axes) -> Bools:
    inside = parse_region(region or "global").holds(*axes.points)
    if not inside.any():
        raise InputError(f"{option('region')} {shown(str(region))} holds no point of the grid")
    return inside


def _open_forecasts(inputs: Any, field: ScoredField) -> list[GivenForecast]:
    named: Iterable[tuple[str, Any]] = (
        (name_of(given, place), given) for place, given in enumerate(each_given(inputs), 1)
    )
    if isinstance(inputs, Mapping):
        named = inputs.items()
    forecasts: list[GivenForecast] = []
    for typed, given in named:
        name = printable(typed)
        if name in (*CONTROLS, *(forecast.name for forecast in forecasts)):
            raise InputError(
                f"the name {shown(name)} is taken", file=given, advice="call it something else"
            )
        forecasts.append(GivenForecast(name, given, field))
    if not forecasts:
        raise InputError("there is no forecast to score")
    return forecasts


def _shared_starts(
    forecasts: Sequence[GivenForecast], archive_times: Times
) -> tuple[Times, list[str]]:
    starts = archive_times
    for forecast in forecasts:
        if not (starts := np.intersect1d(starts, forecast.starts)).size:
            raise InputError(
                f"its starts ({span(forecast.starts)}) are none of those that the archive "
                f"({span(archive_times)}) and the files before it share",
                file=forecast.archive.name,
            )
    notes = [
        f"{counted(len(forecast.starts) - len(starts), 'start')} of {forecast.name}, which "
        "another file or the archive lacks"
        for forecast in forecasts
        if len(forecast.starts) > len(starts)
    ]
    return starts, notes


def _verified_leads(
    forecasts: Sequence[GivenForecast],
    starts: Times,
    truth: Archive,
    field: ScoredField,
    notes: list[str],
) -> Ints:
    archive_times = truth.times(field.name)
    for forecast in forecasts:
        if not (odd := forecast.times_of_odd_leads).size:
            continue
        if not forecast.lead_hours.any():
            if np.isin(odd, archive_times).any():
                cause = "has no lead of whole hours, and only those are scored"
                raise InputError(cause, file=forecast.archive.name)
            cause = f"has none of the times for which {forecast.name} is valid"
            raise InputError(cause, file=truth.name)
        notes.append(f"{counted(len(odd), 'chart')} of {forecast.name}, at leads of no whole hour")
    leads = np.unique(np.concatenate([forecast.lead_hours for forecast in forecasts]))
    verified = np.isin(starts[:, None] + leads * HOUR, archive_times).sum(axis=0) > 0
    if not verified[leads > 0].any():
        raise InputError("has none of the times for which the forecasts are valid", file=truth.name)
    if not verified.all():
        notes.append(
            f"the leads of {', '.join(map(str, leads[~verified]))} hours, which the archive "
            f"cannot verify"
        )
    return np.compress(verified, leads)


def _common_axes(forecasts: Sequence[GivenForecast], truth: Archive, notes: list[str]) -> Axes:
    """Return the coarsest forecast's axes, so that none is blamed for detail it cannot hold."""
    regular = [
        forecast
        for forecast in forecasts
        if forecast.grid.lat.ndim == 1 and len(forecast.grid.lat) > 1
    ]
    spacings = [round(float(np.abs(np.diff(forecast.grid.lat)).mean()), 3) for forecast in regular]
    axes = axes_for(regular[int(np.argmax(spacings))].archive if regular else truth, None)
    notes += [
        f"the detail of {forecast.name}'s own grid, from which it is interpolated"
        for forecast in forecasts
        if not forecast.is_on(axes)
    ]
    return axes


def _shared_points(
    failures: Sequence[Failures],
    truth: Archive,
    field: ScoredField,
    starts: Times,
    axes: Axes,
    inside: Bools,
    notes: list[str],
) -> Bools:
    """Return the points that every forecast and the archive cover."""

    def counts(charts: Floats) -> Ints:
        return np.asarray(np.isfinite(charts).reshape(-1, *inside.shape).sum(axis=0))

    def usual(found: Ints) -> Bools:
        return np.asarray(found > found.max() / 2)

    def covered(forecast: GivenForecast, leads: Ints) -> Bools:
        """Return a model's area before any run could fail, or what ours keep to the end."""
        ahead = leads[leads > 0] if leads.any() else leads
        lead = ahead[-1:] if forecast.is_ours else ahead[:1]
        for some in (sample, *starts[:, None]) if lead.size else ():
            if (found := counts(forecast.read(some, lead, axes))).any():
                return usual(found) if forecast.is_ours else found > 0
        return np.zeros(inside.shape, bool)

    sample = evenly_spread(starts, _SAMPLES)
    own = {runs.forecast.name: covered(runs.forecast, runs.leads_with_values) for runs in failures}
    own["the archive"] = usual(counts(truth.read(field.name, sample, *axes.points)))
    shared = np.asarray(np.logical_and.reduce([inside, *own.values()]))
    lacking = ", ".join(
        f"{name} lacks {(~has[inside]).sum()}" for name, has in own.items() if not has[inside].all()
    )
    if not shared.any():
        raise InputError(
            f"the forecasts and the archive share no point: of {inside.sum()}, {lacking}"
        )
    if lacking:
        notes.append(f"{(~shared[inside]).sum()} of the {inside.sum()} points ({lacking})")
    return shared


@frozen(eq=False)
class _Aligned:
    failures: Sequence[Failures]
    truth: Archive
    field: ScoredField
    climatology: Climatology
    leads: Ints
    axes: Axes
    region: Region

    def sums(self, starts: Times) -> Floats:
        """Return (forecast, sum, start, lead) for starts of one year, with the controls last."""
        points, valid = self.region.points, starts[:, None] + self.leads * HOUR
        times = np.union1d(starts, valid)
        charts = self.truth.read(self.field.name, times, *self.axes.points)
        charts = charts.reshape(len(times), -1).take(points, axis=1)
        climate, climate_rows = self.climatology.of(valid, starts)
        climate = climate.take(points, axis=1)
        ensembles = [runs.forecast.read(starts, self.leads, self.axes) for runs in self.failures]
        rows, first_rows = np.searchsorted(times, valid), np.searchsorted(times, starts)
        at_once, parts = max(1, _VALUES_IN_CACHE // (len(self.leads) * len(points))), []
        for first in range(0, len(starts), at_once):
            part = slice(first, first + at_once)
            observed, normal = charts[rows[part]], climate[climate_rows[part]]
            truth = Truth(observed, normal, self.region, self.field.quantity)
            forecasts = [
                runs.filled(members[:, part].take(points, axis=-1), starts[part])
                for runs, members in zip(self.failures, ensembles, strict=True)
            ]
            controls = charts[None, first_rows[part], None], truth.climate[None]
            parts.append([truth.sums(members) for members in (*forecasts, *controls)])
        return np.concatenate(parts, axis=2)
