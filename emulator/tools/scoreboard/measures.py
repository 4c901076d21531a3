"""The fields that can be scored, and the board's measures by their keys in the JSON."""

from typing import NamedTuple

from formats.modern.gridded.quantities import QUANTITIES, Quantity


class Measure(NamedTuple):
    title: str
    places: int = 0  # of decimals
    better: str = ""  # "lower" or "higher", for a score


class ScoredField(NamedTuple):
    """What is scored. The key of a measure that has a unit ends in it, as `rmse_hpa` does."""

    name: str
    places: int  # of decimals, in an error

    @property
    def quantity(self) -> Quantity:
        return QUANTITIES[self.name]

    def key(self, measure: str) -> str:
        return f"{measure}_{self.quantity.unit.lower()}"

    @property
    def scores(self) -> dict[str, Measure]:
        unit = self.quantity.unit
        return {
            self.key("rmse"): Measure(f"RMSE, {unit}", self.places, "lower"),
            "acc": Measure("Anomaly correlation", 2, "higher"),
            "s1": Measure("S1", 1, "lower"),
            self.key("crps"): Measure(f"CRPS, {unit}", self.places, "lower"),
            self.key("fair_crps"): Measure(f"Fair CRPS, {unit}", self.places, "lower"),
        }


CONTROLS = "persistence", "climatology"
FIELDS = {"z500": ScoredField("z500", places=1), "slp": ScoredField("slp", places=2)}
COUNTS = {"members": Measure("Members"), "blown_up": Measure("Starts that blew up")}
USUAL_COUNTS = {"members": 1, "blown_up": 0}  # which are not shown
