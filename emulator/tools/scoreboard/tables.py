"""From the sums to the scores, and the scores as text."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from emulator.core.scores import Gain, ratio
from emulator.pages.printing import number
from emulator.tools.scoreboard.measures import ScoredField
from emulator.tools.scoreboard.metrics import Sums
from formats.arrays import HOUR, Floats, Ints, Times


def pooled_scores(sums: Sums, field: ScoredField) -> dict[str, Any]:
    """Return each score over the first axis. The RMSE pools it all before the root is taken."""

    def mean(values: Floats) -> Any:
        return ratio(np.nansum(values, axis=0), np.isfinite(values).sum(axis=0))

    return {
        "starts": np.isfinite(sums.squared_error).sum(axis=0),
        field.key("rmse"): np.sqrt(mean(sums.squared_error)),
        "acc": mean(sums.anomaly_correlation),
        "s1": 100 * ratio(mean(sums.gradient_error), mean(sums.larger_gradient)),
        field.key("crps"): mean(sums.crps),
        field.key("fair_crps"): mean(sums.fair_crps),
        "members": np.nan_to_num(sums.members).max(axis=0).astype(int),
        "blown_up": np.nansum(sums.blown_up, axis=0).astype(int),
    }


def table_of_starts(
    by_forecast: Mapping[str, Sums], starts: Times, lead_hours: Ints, field: ScoredField
) -> Any:
    """Return a DataFrame with a row for each forecast, start and lead that was scored."""
    import pandas as pd

    sums = np.stack(list(by_forecast.values()), axis=1)  # (sum, forecast, start, lead)
    forecast, start, lead = np.nonzero(np.isfinite(Sums(*sums).squared_error))
    columns = {
        "forecast": np.array(list(by_forecast), object)[forecast],
        "start": starts[start],
        "lead_hours": lead_hours[lead],
        "valid": starts[start] + lead_hours[lead] * HOUR,
        **pooled_scores(Sums(*sums[:, None, forecast, start, lead]), field),
    }
    return pd.DataFrame(columns).drop(columns="starts")


def table_lines(title: str, lead_hours: Ints, cells: Mapping[str, Sequence[str]]) -> Iterator[str]:
    columns = [["hours", *map(str, lead_hours)], *([name, *own] for name, own in cells.items())]
    widths = [max(map(len, column)) + 2 for column in columns]
    yield from ("", title)
    for row in zip(*columns, strict=True):
        if any(row[1:]):
            yield "".join(cell.rjust(width) for cell, width in zip(row, widths, strict=True))


def interval_text(gain: Gain, places: int) -> str:
    # A verdict goes by the sign of an end, which rounding to 0 would hide.
    low, high = (
        f"{end:.1g}" if 1e-3 < abs(end) <= 5 / 10**places else number(end, 0, places - 1)
        for end in (gain.low, gain.high)
    )
    between = f" ({low} to {high})" if math.isfinite(gain.low) else ""
    return number(gain.value, 0, places) + between
