"""What the board's tables hold, by the key that each has in the JSON."""

from typing import NamedTuple


class Measure(NamedTuple):
    title: str
    places: int  # of decimals
    better: str  # "lower" or "higher"; empty for a count
    meaning: str


SCORES = {
    "rmse_m": Measure(
        "RMSE, m", 1, "lower", "The root mean square error: the typical size of an error."
    ),
    "acc": Measure(
        "Anomaly correlation",
        2,
        "higher",
        "How well the forecast's departures from the usual match the real ones. 1 is perfect.",
    ),
    "s1": Measure(
        "S1", 1, "lower", "The error in a chart's gradients, and so in its winds, in per cent."
    ),
    "crps_m": Measure(
        "CRPS, m",
        1,
        "lower",
        "The continuous ranked probability score: the error of an ensemble, or set of forecasts, "
        "that counts its spread too.",
    ),
    "fair_crps_m": Measure(
        "Fair CRPS, m", 1, "lower", "What the CRPS would be if the ensemble had endless members."
    ),
}
COUNTS = {
    "members": Measure("Members", 0, "", "The number of forecasts in an ensemble."),
    "blown_up": Measure(
        "Starts that blew up", 0, "", "The runs that gave an impossible height, or none."
    ),
}
USUAL_COUNTS = {"members": 1, "blown_up": 0}  # which are not shown
