"""Runs that blow up, whether to impossible values or to NaN. Neither may pass for a gap."""

import numpy as np

from emulator.runs.hindcasts import in_batches
from emulator.tools.scoreboard.forecasts import FURTHEST, GivenForecast
from emulator.tools.scoreboard.metrics import Points
from formats.arrays import Bools, Floats, Ints, Times


class FailureCheck:
    """Reads one forecast at its own leads. Values are (member, start, lead, point)."""

    def __init__(self, forecast: GivenForecast, starts: Times, leads: Ints, grid: Points) -> None:
        self.forecast = forecast
        self._leads = blank = np.intersect1d(leads, forecast.lead_hours)
        batches = in_batches(starts, forecast.members * leads.size * grid[0].size)
        for batch in batches:
            # Reading refuses copies that differ. They may differ only outside the scored points.
            repeated = batch[(forecast.copies(batch, self._leads) > 1).any(axis=(0, 2))]
            if repeated.size:
                forecast.read(repeated, self._leads, grid)
        # The first start usually shows that no lead is blank throughout.
        for some in (starts[:1], *batches):
            if blank.size:
                blank = blank[np.isnan(forecast.read(some, blank, grid)).all(axis=(0, 1, 3))]
        self.leads_with_values: Ints = np.setdiff1d(self._leads, blank)

    def read(self, starts: Times, points: Points) -> dict[int, Floats]:
        """Return the values by lead, with no gaps in a run from the lead at which it blows up."""
        if not self._leads.size:
            return {}
        values = self.forecast.read(starts, self._leads, points)
        if (missing := np.isnan(values)).any():
            impossible = self.forecast.field.quantity.excludes(values).any(axis=-1)
            failed = np.logical_or.accumulate(impossible, axis=-1)
            if not self.forecast.is_ours:
                failed |= self._lasting_gaps(missing, starts)
            values[failed[..., None] & missing] = FURTHEST
        return {lead: values[:, :, place] for place, lead in enumerate(self._leads)}

    def _lasting_gaps(self, missing: Bools, starts: Times) -> Bools:
        """Return the charts with NaN that no whole chart follows. A model never recovers."""
        due = self.forecast.copies(starts, self._leads) > 0
        due &= np.isin(self._leads, self.leads_with_values)
        is_whole = due & ~missing.any(axis=-1)
        recovers = np.logical_or.accumulate(is_whole[..., ::-1], axis=-1)[..., ::-1]
        is_blank = missing.all(axis=(-2, -1))
        is_padding = is_blank & ~is_blank.all(axis=0)  # where this start has fewer members
        return np.asarray(due & ~recovers & ~np.expand_dims(is_padding, -1))
