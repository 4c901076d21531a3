"""Finding the starts, leads and points at which all the forecasts can be scored."""

from collections.abc import Sequence

import numpy as np

from emulator.core.archive import Archive
from emulator.core.calendar import evenly_spread, span
from emulator.runs.hindcasts import axes_for
from emulator.tools.scoreboard.failures import FailureCheck
from emulator.tools.scoreboard.forecasts import GivenForecast
from emulator.tools.scoreboard.metrics import Region
from emulator.tools.scoreboard.regions import parse_region
from formats.arrays import HOUR, Bools, Floats, Ints, Times
from formats.errors import InputError, counted, option, shown
from formats.modern.gridded.weatherbench import Axes

_SAMPLE_STARTS = 5  # at which the area that a file covers is found


class Alignment:
    """What the forecasts and the verifying archive share. `left_out` lists the rest, in words."""

    def __init__(self, forecasts: Sequence[GivenForecast], truth: Archive, box: str | None) -> None:
        self.forecasts, self.truth, self.field = forecasts, truth, forecasts[0].field
        self.left_out: list[str] = []
        self._archive_times = truth.times(self.field.name)
        self.starts = self._shared_starts()
        self.leads = self._verified_leads()
        self._grid = self._coarsest_axes().points
        self.grid_size = self._grid[0].size
        self.checks = [
            FailureCheck(forecast, self.starts, self.leads, self._grid) for forecast in forecasts
        ]
        self.region = Region.of(self._shared_points(box), *self._grid)

    def _shared_starts(self) -> Times:
        starts = self._archive_times
        for forecast in self.forecasts:
            if not (starts := np.intersect1d(starts, forecast.starts)).size:
                others = f"in {self.truth.name}, which runs from {span(self._archive_times)}"
                advice = f"give {option('archive')} analyses of those dates"
                if np.isin(forecast.starts, self._archive_times).any():
                    others, advice = "shared by the archive and the forecasts named before it", ""
                cause = f"its starts ({span(forecast.starts)}) are none of those {others}"
                raise InputError(cause, file=forecast.archive.name, advice=advice)
        self.left_out += [
            f"{counted(len(forecast.starts) - len(starts), 'start')} of {forecast.name}, which "
            "another file or the archive lacks"
            for forecast in self.forecasts
            if len(forecast.starts) > len(starts)
        ]
        return starts

    def _verified_leads(self) -> Ints:
        for forecast in self.forecasts:
            if not (odd := forecast.times_of_odd_leads).size:
                continue
            if not forecast.lead_hours.any():
                if np.isin(odd, self._archive_times).any():
                    cause = "has no lead of whole hours, and only those are scored"
                    raise InputError(cause, file=forecast.archive.name)
                cause = f"has none of the times for which {forecast.name} is valid"
                raise InputError(cause, file=self.truth.name)
            charts = counted(len(odd), "chart")
            self.left_out.append(f"{charts} of {forecast.name}, at leads of no whole hour")
        leads = np.unique(np.concatenate([forecast.lead_hours for forecast in self.forecasts]))
        verified = np.isin(self.starts[:, None] + leads * HOUR, self._archive_times).sum(axis=0) > 0
        if not verified[leads > 0].any():
            cause = "has none of the times for which the forecasts are valid"
            raise InputError(cause, file=self.truth.name)
        if hours := ", ".join(map(str, leads[~verified])):
            self.left_out.append(f"the leads of {hours} hours, which the archive cannot verify")
        return np.compress(verified, leads)

    def _coarsest_axes(self) -> Axes:
        """Return the coarsest forecast's axes, so that none is blamed for detail it cannot hold."""
        spacings = {
            forecast.archive: round(float(np.abs(np.diff(forecast.grid.lat)).mean()), 3)
            for forecast in self.forecasts
            if forecast.grid.lat.ndim == 1 and len(forecast.grid.lat) > 1
        }
        axes = axes_for(max(spacings, key=spacings.__getitem__, default=self.truth), None)
        self.left_out += [
            f"the detail of {forecast.name}'s own grid, from which it is interpolated"
            for forecast in self.forecasts
            if not forecast.is_on(axes)
        ]
        return axes

    def _shared_points(self, box: str | None) -> Bools:
        """Return the points in the box that every forecast and the archive cover."""
        inside = parse_region(box or "global").holds(*self._grid)
        if not inside.any():
            raise InputError(f"{option('region')} {shown(str(box))} holds no point of the grid")
        sample = evenly_spread(self.starts, _SAMPLE_STARTS)
        areas = {check.forecast.name: self._area_of(check, sample) for check in self.checks}
        analyses = self.truth.read(self.field.name, sample, *self._grid)
        areas["the archive"] = _usually_filled(analyses)
        shared = np.asarray(np.logical_and.reduce([inside, *areas.values()]))
        gaps = {name: (inside & ~area).sum() for name, area in areas.items()}
        lacking = ", ".join(f"{name} lacks {count}" for name, count in gaps.items() if count)
        if not shared.any():
            raise InputError(
                f"the forecasts and the archive share no point: of {inside.sum()}, {lacking}"
            )
        if lacking:
            lost = (inside & ~shared).sum()
            self.left_out.append(f"{lost} of the {inside.sum()} points ({lacking})")
        return shared

    def _area_of(self, check: FailureCheck, sample: Times) -> Bools:
        """Return a model's area at its first lead, before a run can fail, or ours at its last."""
        forecast, leads, shape = check.forecast, check.leads_with_values, self._grid[0].shape
        ahead = leads[leads > 0] if leads.any() else leads
        lead = ahead[-1:] if forecast.is_ours else ahead[:1]
        for starts in (sample, *self.starts[:, None]) if lead.size else ():
            charts = forecast.read(starts, lead, self._grid).reshape(-1, *shape)
            if (filled := np.asarray(np.isfinite(charts).any(axis=0))).any():
                return _usually_filled(charts) if forecast.is_ours else filled
        return np.zeros(shape, bool)


def _usually_filled(charts: Floats) -> Bools:
    counts = np.isfinite(charts).sum(axis=0)
    return np.asarray(counts > counts.max() / 2)
