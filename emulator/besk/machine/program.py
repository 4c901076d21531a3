"""The program of the analysis: the names that it is given, its stops and its size."""

import functools
import math
from collections.abc import Iterable

from attrs import evolve

from emulator.besk.constants import GRIDS, Constants
from emulator.besk.machine.assembler import Assembly
from emulator.besk.machine.computer import Machine
from emulator.besk.machine.given_names import GivenName
from emulator.besk.machine.hardware import STORE_WORDS
from emulator.besk.machine.machine_program import MachineProgram
from emulator.besk.method.stations import knots_per_slope
from formats.errors import InputError
from formats.period.besk_machine_tapes import WIDTHS, label_digits
from formats.period.besk_program import HEX_WORD

PARTS = dict(enumerate(("I", "II", "III", "IV", "V", "VI", "VII", "VIII"), 1))
# A check print shows the number of the part that begins, or one of these within part VI.
WIND_STATION, HEIGHT_STATION = 0x61, 0x62
_GIVEN_CONSTANTS = {  # each with its name in the source
    "wind_radius": "wind_radius",
    "height_radius": "height_radius",
    "density_radius": "density_radius",
    "vi_height_m": "vi_height_m",
    "vi_wind_kt": "vi_wind_kt",
    "vii_height_m": "vii_height_m",
    "vii_wind_kt": "vii_wind_kt",
    "batch": "batch_size",
}


def given_names(area: str, constants: Constants, passes: int) -> list[GivenName]:
    grid, meanings = GRIDS[area], {entry.name: entry.meaning for entry in constants.entries()}
    of_area = functools.partial(GivenName, option=("area", area))
    mark = functools.partial(GivenName, hexadecimal=True)
    widest = max(constants.wind_radius, constants.height_radius)
    gradient = round(1 / float(knots_per_slope(grid, 90)), 10)
    labels = {kind: HEX_WORD.parse(label_digits(kind, area)) for kind in WIDTHS}
    return [
        *(
            GivenName(name, getattr(constants, constant), meanings[constant], constant)
            for constant, name in _GIVEN_CONSTANTS.items()
        ),
        GivenName("widest", widest, "the greater of wind_radius and height_radius"),
        GivenName("passes", passes, "how many times to analyse", option=("passes", passes)),
        of_area("pole_x", grid.pole[0], f"the pole's place across the {area} grid, in meshes"),
        of_area("pole_y", grid.pole[1], "its place up the grid"),
        of_area("equator", round(grid.equator_meshes, 10), "meshes from the pole to the equator"),
        of_area("pole_gradient", gradient, "metres a mesh for one knot of wind, at the pole"),
        *(
            of_area(f"{kind}_label", word, f"the first word of the {kind} tape", hexadecimal=True)
            for kind, word in labels.items()
        ),
        mark("wind_station", WIND_STATION, "the check print that times a station with a wind"),
        mark("height_station", HEIGHT_STATION, "the check print that times a station without"),
        GivenName("margin", 2**-31, "so that a point just on a circle is within it", is_free=True),
        GivenName("pi", math.pi, "half a turn, in radians", is_free=True),
    ]


def given_settings(program: MachineProgram, given: Iterable[GivenName]) -> dict[str, float]:
    """Return the constants that a program's source sets, by any of these names."""
    symbols = program.assembly.symbols
    return {
        each.constant: float(symbols[each.name])
        for each in given
        if each.constant and each.name in symbols
    }


def new_machine(constants: Constants) -> Machine:
    """Return a machine with the run's speeds, and with the check prints that time its parts."""
    return Machine(
        checking=True,
        drum_ms=constants.drum_ms,
        typewriter_cps=constants.typewriter_cps,
        reader_rows_s=constants.reader_rows_s,
    )


def stop_meanings(assembly: Assembly) -> dict[str, str]:
    """Return what each of the analysis's stops means, by its label."""
    room = assembly.symbols.get("most_stations", "fewer")
    meanings = {
        "finished": "the analysis is finished",
        "flagged": "a report is flagged, and is disregarded if AR is made negative",
        "spoiled": "a record of the tape fails its check",
        "wrong_tape": "the wrong tape is in the reader",
        "too_many": f"the drum has room for only {room} stations",
        "overflow": "overflow: a height or a sum of weights does not fit its word",
    }
    return {label: words for label, words in meanings.items() if label in assembly.blocks}


@functools.lru_cache(maxsize=4)  # each turn of a cycle has the same one
def our_program(area: str, constants: Constants, passes: int, late: bool = False) -> MachineProgram:
    @functools.cache
    def with_batch(size: int) -> MachineProgram:
        given = given_names(area, evolve(constants, batch=size), passes)
        return MachineProgram.shipped(["code", "code/late"] if late else ["code"], given)

    # Up to the paper's batch the program always fits, and shows how much room there is for more.
    fitting = with_batch(min(constants.batch, Constants().batch)).assembly
    most = (2 * STORE_WORDS - fitting.address("batch")) // fitting.address("station_size")
    if constants.batch > most:
        raise InputError(
            f"batch={constants.batch} does not fit BESK's {STORE_WORDS} words; the most that fit "
            f"is {most}"
        )
    return with_batch(constants.batch)


def analysis_program(area: str, constants: Constants, passes: int) -> Assembly:
    return our_program(area, constants, passes).assembly
