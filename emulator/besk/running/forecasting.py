"""A barotropic forecast from one chart, scored wherever the verifying chart is at hand."""

import numpy as np

from emulator.besk.constants import CYCLE_HOURS, GRIDS, Constants
from emulator.besk.method.barotropic import forecast_heights
from emulator.besk.method.scoring import score
from emulator.besk.output.result import Forecast
from emulator.besk.running.given_charts import Chart, on_grid
from emulator.core.archive import Archive
from formats.arrays import HOUR


def barotropic_forecast(
    start: Chart, hours: int, verifying: Archive | None, constants: Constants
) -> Forecast:
    leads = [*range(CYCLE_HOURS, hours, CYCLE_HOURS), hours]
    heights = forecast_heights(start.height_m, GRIDS[start.area], leads, constants)
    observed = np.full_like(heights, np.nan)
    if verifying is not None:
        observed = on_grid(verifying, start.time + np.array(leads) * HOUR, start.area)
    scored = [
        score(lead, start.height_m, ours, theirs, constants.verified_margin)
        for lead, ours, theirs in zip(leads, heights, observed, strict=True)
        if np.isfinite(theirs).all()
    ]
    return Forecast(
        constants=constants,
        simulated=start.simulated or (verifying is not None and verifying.simulated),
        start=start.time,
        area=start.area,
        hours=(0, *leads),
        z500_m=np.concatenate([start.height_m[None], heights]),
        verifying_m=np.concatenate([start.height_m[None], observed]),
        stand_in=start.stand_in,
        scores=tuple(scored),
    )
