import numpy as np
from attrs import frozen

from emulator.core.archive import open_archive
from emulator.core.constants import ConstantTable, constant
from emulator.core.fields import Variable, dataset
from emulator.kit.call import replayable
from emulator.kit.printing import number
from emulator.kit.result import Result
from formats.arrays import DAY


@frozen
class Constants(ConstantTable):
    drift_m: float = constant(0.0, "ours", "rise in a day", "none is printed", (-50, 50))


@frozen(eq=False, kw_only=True, repr=False)
class Forecast(Result):
    valid: np.datetime64
    height_m: float

    def lines(self):
        return [f"TOMORROW {number(self.height_m, 0)}", *self.caution_lines()]

    def contents(self):
        return {"height_m": self.height_m}

    def fields(self):
        heights = {"z500": Variable([self.height_m], "m", "500 mb height")}
        return dataset("Persistence", np.array([self.valid]), heights)


@replayable
def run(archive=None, *, settings=None, stand_ins=None):
    constants, opened = Constants.with_settings(settings, stand_ins), open_archive(archive)
    last = opened.times("z500")[-1:]
    today = opened.read("z500", last, np.array([45.0]), np.array([0.0]))[0, 0]
    return Forecast(constants=constants, valid=last[0] + DAY, height_m=today + constants.drift_m)
