"""What the board's tables hold, by the key that each has in the JSON."""

from typing import NamedTuple


class Measure(NamedTuple):
    title: str
    places: int = 0  # of decimals
    better: str = ""  # "lower" or "higher", for a score


SCORES = {
    "rmse_m": Measure("RMSE, m", 1, "lower"),
    "acc": Measure("Anomaly correlation", 2, "higher"),
    "s1": Measure("S1", 1, "lower"),
    "crps_m": Measure("CRPS, m", 1, "lower"),
    "fair_crps_m": Measure("Fair CRPS, m", 1, "lower"),
}
COUNTS = {"members": Measure("Members"), "blown_up": Measure("Starts that blew up")}
USUAL_COUNTS = {"members": 1, "blown_up": 0}  # which are not shown
