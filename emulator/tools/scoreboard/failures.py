"""Runs that blow up, whether to impossible values or to NaN. Neither may pass for a gap."""

import numpy as np
from attrs import frozen

from emulator.tools.scoreboard.forecasts import FURTHEST, GivenForecast
from formats.arrays import Bools, Floats, Ints, Times
from formats.modern.gridded.weatherbench import Axes


def leads_with_values(forecast: GivenForecast, starts: Times, leads: Ints, axes: Axes) -> Ints:
    """Return those of the leads that are not blank at every start."""

    def has_values(lead: int) -> bool:
        charts = (forecast.read(start, np.array([lead]), axes) for start in starts[:, None])
        return any(np.isfinite(chart).any() for chart in charts)

    return np.array([*filter(has_values, np.intersect1d(leads, forecast.lead_hours))], np.int64)


@frozen(eq=False)
class Failures:
    """One forecast's failures. Values are (member, start, lead, point)."""

    forecast: GivenForecast
    leads: Ints
    leads_with_values: Ints

    def filled(self, values: Floats, starts: Times) -> Floats:
        """Return the values, with no gaps in a run from the lead at which it blows up."""
        missing = np.isnan(values)
        if not missing.any():
            return values
        impossible = self.forecast.field.quantity.excludes(values).any(axis=-1)
        failed = np.logical_or.accumulate(impossible, axis=-1)
        failed &= np.isin(self.leads, self.forecast.lead_hours)
        if not self.forecast.is_ours:
            failed |= self._lasting_gaps(missing, starts)
        return np.where(failed[..., None] & missing, FURTHEST, values)

    def _lasting_gaps(self, missing: Bools, starts: Times) -> Bools:
        """Return the charts with NaN that no whole chart follows. A model never recovers."""
        due = self.forecast.has_chart(starts, self.leads)
        due &= np.isin(self.leads, self.leads_with_values)
        is_whole = due & ~missing.any(axis=-1)
        recovers = np.logical_or.accumulate(is_whole[..., ::-1], axis=-1)[..., ::-1]
        is_blank = missing.all(axis=(-2, -1))
        is_padding = is_blank & ~is_blank.all(axis=0)  # where this start has fewer members
        return np.asarray(due & ~recovers & ~np.expand_dims(is_padding, -1))
