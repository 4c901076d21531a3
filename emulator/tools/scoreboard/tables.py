"""From the sums to the scores: over all the starts, or for each."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from emulator.core.scores import mean, ratio
from emulator.tools.scoreboard.measures import ScoredField
from emulator.tools.scoreboard.metrics import Sums
from formats.arrays import HOUR, Ints, Times


def measures_at_lead(all_leads: Sums, place: int, field: ScoredField) -> dict[str, float]:
    """Return one lead's scores. The RMSE pools all the starts before the root is taken."""
    sums = Sums(*(values[:, place] for values in all_leads))
    return {
        "starts": int(np.isfinite(sums.squared_error).sum()),
        field.key("rmse"): math.sqrt(mean(sums.squared_error)),
        "acc": mean(sums.anomaly_correlation),
        "s1": 100 * ratio(np.nansum(sums.gradient_error), np.nansum(sums.larger_gradient)),
        field.key("crps"): mean(sums.crps),
        field.key("fair_crps"): mean(sums.fair_crps),
        "members": int(np.nanmax(sums.members)),
        "blown_up": int(np.nansum(sums.blown_up)),
    }


def table_of_starts(
    by_forecast: Mapping[str, Sums], starts: Times, lead_hours: Ints, field: ScoredField
) -> Any:
    """Return a DataFrame with a row for each forecast, start and lead that was scored."""
    import pandas as pd

    frames = []
    for name, whole in by_forecast.items():
        rows, places = np.nonzero(np.isfinite(whole.squared_error))
        sums = Sums(*(values[rows, places] for values in whole))
        columns = {
            "forecast": name,
            "start": starts[rows],
            "lead_hours": lead_hours[places],
            "valid": starts[rows] + lead_hours[places] * HOUR,
            field.key("rmse"): np.sqrt(sums.squared_error),
            "acc": sums.anomaly_correlation,
            "s1": 100 * ratio(sums.gradient_error, sums.larger_gradient),
            field.key("crps"): sums.crps,
            field.key("fair_crps"): sums.fair_crps,
            "members": sums.members.astype(int),
            "blown_up": sums.blown_up.astype(int),
        }
        if rows.size:
            frames.append(pd.DataFrame(columns))
    return pd.concat(frames, ignore_index=True)
