"""A barotropic forecast from one chart, scored wherever there is a verifying chart."""

import numpy as np
from attrs import frozen

from emulator.besk.constants import GRIDS, USUAL_HOUR, Constants, forecast_leads
from emulator.besk.method.barotropic import forecast_heights
from emulator.besk.method.scoring import ChangeScore, score
from emulator.besk.running import given_charts
from emulator.besk.running.forecast_session import MachineForecast
from emulator.besk.running.given_charts import HeightChart, on_grid
from emulator.besk.running.inputs import mount
from emulator.core.archive import Archive, open_archive
from emulator.core.calendar import When, choose_time
from emulator.core.truth import as_truth
from formats.arrays import HOUR, Floats, Times
from formats.paths import Paths

EMBEDDED_FORECAST_DATE = "2073-12-01T12"


@frozen(eq=False, kw_only=True, repr=False)
class BarotropicForecast:
    start: HeightChart
    hours: tuple[int, ...]  # from 0
    z500_m: Floats
    verifying_m: Floats  # for the charts alone; NaN where there is none
    scores: tuple[ChangeScore, ...]
    machine: MachineForecast | None = None

    @property
    def times(self) -> Times:
        return np.asarray(self.start.time + np.array(self.hours) * HOUR)


def open_start(
    start: Paths | None, archive: Paths | None, area: str | None, date: When | None
) -> tuple[HeightChart, Archive | None]:
    """Return the chart to start from, and the archive that can verify the forecast, if any."""
    if start is not None:
        chart = given_charts.read_start(start, area, date)
        if archive is None:
            return chart, None
        return chart, as_truth(open_archive(archive, only_verifies=True))
    if mounted := mount(archive, "result", "forecast"):
        return given_charts.chart_on_tape(mounted, area, date), None
    opened = open_archive(archive)
    if archive is None and date is None:
        date = EMBEDDED_FORECAST_DATE
    time = choose_time(date, USUAL_HOUR, opened.times("z500"), "date")
    area = area or given_charts.usual_area(opened)
    return given_charts.chart_in_archive(opened, area, time), opened


def barotropic_forecast(
    start: HeightChart,
    hours: int,
    verifying: Archive | None,
    constants: Constants,
    machine: MachineForecast | None = None,
) -> BarotropicForecast:
    """Return the forecast with its scores. It is made in Python, unless the machine has made it."""
    leads = forecast_leads(hours)
    if machine:
        heights = machine.heights_m
    else:
        heights = forecast_heights(start.height_m, GRIDS[start.area], leads, constants)
    observed = np.full_like(heights, np.nan)
    if verifying is not None:
        times = start.time + np.array(leads) * HOUR
        observed = on_grid(verifying, times, start.area)
        # The start's own archive may be a model's run, and a forecast verifies nothing.
        observed[verifying.leads("z500", times) > 0 * HOUR] = np.nan
    scored = [
        score(lead, start.height_m, ours, theirs, constants.verified_margin)
        for lead, ours, theirs in zip(leads, heights, observed, strict=True)
        if np.isfinite(theirs).all()
    ]
    return BarotropicForecast(
        start=start,
        hours=(0, *leads),
        z500_m=np.concatenate([start.height_m[None], heights]),
        verifying_m=np.concatenate([start.height_m[None], observed]),
        scores=tuple(scored),
        machine=machine,
    )
