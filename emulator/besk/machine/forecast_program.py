"""The program of the barotropic forecast: the names that it is given, its stops and its parts."""

import functools

import numpy as np

from emulator.besk.constants import CYCLE_HOURS, GRIDS, Constants
from emulator.besk.machine.given_names import GivenName
from emulator.besk.machine.hardware import ONE, Hardware, signed
from emulator.besk.machine.machine_program import MachineProgram
from emulator.besk.machine.program import given_names
from emulator.besk.method.barotropic import WILDEST_CHANGE_M, check_step
from emulator.core.polar import EARTH_RADIUS_KM, coriolis
from formats.arrays import Floats
from formats.errors import InputError, option
from formats.units import GRAVITY

# A check print shows the number of the part that begins, or SWEEP within the relaxation.
FORECAST_PARTS = {
    1: "code",
    2: "start",
    3: "vorticity",
    4: "jacobian",
    5: "relaxation",
    6: "step",
    7: "output",
}
SWEEP = 0x51
STEP = 0x61  # a time step has been taken
FORECAST_STOPS = {
    "ready": "the forecast is loaded, and may be started at from_tape or from_analysis",
    "finished": "the forecast is finished",
    "overflow": "overflow: a height does not fit its word, or the tape's five figures",
    "no_convergence": "the relaxation does not converge",
    "unstable": "the forecast became unstable",
    "spoiled": "a record of the tape fails its check",
    "wrong_tape": "the wrong tape is in the reader",
}
_AS_IN_THE_ANALYSIS = ("pole_x", "pole_y", "equator", "forecast_label")
_HEIGHT_SCALE_M = 2**16


def forecast_given_names(area: str, constants: Constants, hours: int) -> list[GivenName]:
    check_step([hours], constants)
    if constants.helmholtz_km:
        raise InputError(
            f"helmholtz_km cannot be set with {option('machine')}, whose drum has no room for the "
            "term's field"
        )
    meanings = {entry.name: entry.meaning for entry in constants.entries()}
    free = functools.partial(GivenName, is_free=True)
    per_metre = round(float(GRAVITY / coriolis(constants.geostrophic_lat)), 6)
    return [
        *(
            GivenName(name, getattr(constants, name), meanings[name], name)
            for name in ("step_minutes", "geostrophic_lat")
        ),
        GivenName("per_metre", per_metre, "g/f at geostrophic_lat, in metres a second"),
        GivenName("hours", hours, "the length of the forecast", option=("hours", hours)),
        GivenName("cycle_hours", CYCLE_HOURS, "from one output tape to the next"),
        *(each for each in given_names(area, constants, 1) if each.name in _AS_IN_THE_ANALYSIS),
        GivenName("sweep_mark", SWEEP, "the check print that counts a sweep", hexadecimal=True),
        GivenName("step_mark", STEP, "the check print that counts a step", hexadecimal=True),
        free("earth_radius_m", 1000 * EARTH_RADIUS_KM, "of the sphere that is mapped"),
        free("pole_f", float(coriolis(90)), "the Coriolis parameter at the pole, a second"),
        free("wildest_change_m", WILDEST_CHANGE_M, "beyond which a forecast is unstable"),
    ]


@functools.lru_cache(maxsize=4)  # each turn of a cycle has the same one
def forecast_program(area: str, constants: Constants, hours: int) -> MachineProgram:
    return MachineProgram.shipped(["code/forecast"], forecast_given_names(area, constants, hours))


def drum_field_m(machine: Hardware, channel: int) -> Floats:
    """Return the heights whose first line is in this channel. Both programs scale them alike."""
    lines = machine.drum[channel // 2 : channel // 2 + GRIDS["atlantic"].columns]
    counts: Floats = np.array([[signed(word) for word in line] for line in lines], float)
    return counts.T * (_HEIGHT_SCALE_M / ONE)
