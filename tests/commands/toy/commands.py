import numpy as np
from attrs import frozen

from emulator.commands import options
from emulator.commands.card import Use
from emulator.commands.explain import explain_command
from emulator.commands.recording import program_run
from emulator.core.archive import open_archive
from emulator.core.constants import ConstantTable, constant
from emulator.core.fields import Variable, dataset
from emulator.pages.printing import number
from emulator.runs.result import Result
from formats.arrays import DAY


@frozen
class Constants(ConstantTable):
    drift_m: float = constant(0.0, "ours", "rise in a day", "none is printed", (-50, 50))


@frozen(eq=False, repr=False)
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


@program_run()
def run(archive: options.Archive = None, *, settings: options.Settings = None) -> Forecast:
    """Forecast the height at 45N on the meridian of Greenwich."""
    constants = Constants.with_settings(settings)
    opened = open_archive(archive)
    last = opened.times("z500")[-1:]
    height_m = opened.read("z500", last, np.array([45.0]), np.array([0.0]))[0, 0]
    return Forecast(last[0] + DAY, height_m + constants.drift_m, constants=constants)


explain = explain_command(Constants)


def uses_of_grids(archive):
    return [Use("toy, anywhere")]


COMMANDS = run, explain
