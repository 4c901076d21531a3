"""The operational model on charts that are all in memory, with no fast form in it."""

import numpy as np

from emulator.fnwc.method import operational
from emulator.fnwc.method.choices import Choices
from emulator.fnwc.method.grid import covered_points
from emulator.fnwc.method.selection import correlation
from emulator.fnwc.method.separation import parameters

BACK = np.arange(11)


class PlainHistory:
    def __init__(self, charts, fields, candidates):
        self.charts, self.fields, self.candidates = charts, fields, candidates

    def correlate(self, current):
        r = correlation(current[:, :, None], self.fields[:, self.candidates - BACK[:, None]])
        dates = self.candidates.astype("M8[D]")
        return operational.Candidates(dates, r, dates[:0])

    def heights(self, times):
        return self.charts[:, times.astype("M8[D]").astype(int)]


def stages_of(charts, today, candidates, days, choices):
    """Dates count along the charts, which are (level, day, 63, 63)."""
    recent = charts[:, today - BACK]
    fields = parameters(charts, covered_points(recent), choices.constants)
    history = PlainHistory(charts, fields, candidates)
    return operational.analog_forecast(recent, history, days, choices)


def analog_forecast(charts, today, candidates, days, constants):
    """Return the ten dates and their composite."""
    choices = Choices(constants, "operational", constants.members, False, False)
    stages = stages_of(charts, today, candidates, days, choices)
    return candidates[stages.best[stages.members]], stages.composite_m
