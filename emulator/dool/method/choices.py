"""How the analogues are searched for: the paper's way, or one of its extensions."""

import numpy as np
from attrs import evolve, frozen

from emulator.core.constants import check_range
from emulator.core.stages import Replacement
from emulator.dool.constants import Constants
from emulator.dool.method import candidates
from emulator.dool.method.extensions import base_plus_change, mirrored
from emulator.dool.method.forecast import Ranked
from emulator.dool.method.grid import LARGEST_RADIUS
from formats.arrays import HOUR, Bools, Floats, Time, Times
from formats.errors import option


@frozen
class Choices:
    constants: Constants
    radius: float
    research: bool = False
    antilogues: bool = False
    gradients: bool = False
    step_hours: int = 12

    def __attrs_post_init__(self) -> None:
        check_range("weighted", self.constants.weighted, 1, self.constants.analogues)
        check_range(option("radius"), self.radius, 1 if self.gradients else 0, LARGEST_RADIUS)

    @property
    def step(self) -> np.timedelta64:
        return self.step_hours * HOUR

    @property
    def own_quality(self) -> Replacement | None:
        """The user's function, if it chooses the analogues in the place of equation 1."""
        return self.constants.replacement("quality")

    def in_season(self, seasons: Floats, of_base: Floats | float) -> Bools:
        return candidates.in_season(seasons, of_base, self.constants.window_days)

    def in_time(self, times: Times, base: Times | Time) -> Bools:
        return candidates.in_time(times, base, self.constants.neighbour_days, self.research)

    def mirror_if_antilogues(self, height_m: Floats, climate_m: Floats) -> Floats:
        return mirrored(height_m, climate_m) if self.antilogues else height_m

    def as_forecasts(self, found: Ranked, base_m: Floats, climate_m: Floats) -> Ranked:
        """Return the analogues with their own heights turned into estimates of the base's."""
        initial_m = self.mirror_if_antilogues(found.initial_m, climate_m[..., None])
        forecast_m = self.mirror_if_antilogues(found.forecast_m, climate_m[..., None])
        if self.gradients:
            forecast_m = base_plus_change(base_m[..., None], initial_m, forecast_m)
            initial_m = np.where(np.isnan(initial_m), np.nan, base_m[..., None])
        return evolve(found, initial_m=initial_m, forecast_m=forecast_m)
