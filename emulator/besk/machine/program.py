"""Our program of the analysis, assembled for one grid and one set of constants."""

import functools
import math
from importlib import resources

from attrs import evolve
from construct import ConstructError

from emulator.besk.constants import GRIDS, Constants
from emulator.besk.machine.assembler import Assembly, assemble
from emulator.besk.machine.hardware import STORE_WORDS
from emulator.besk.method.stations import knots_per_slope
from formats.errors import InputError
from formats.period.besk_machine_tapes import LABEL, WIDTHS, label_digits
from formats.period.besk_program import HEX_WORD, Program

PARTS = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII")
# A check print shows the number of the part that begins, or one of these within part VI.
WIND_STATION, HEIGHT_STATION = 0x61, 0x62
_AS_THEY_ARE = (
    "wind_radius",
    "height_radius",
    "density_radius",
    "vi_height_m",
    "vi_wind_kt",
    "vii_height_m",
    "vii_wind_kt",
)


def sources(late: bool = False) -> dict[str, str]:
    code = resources.files(__package__) / "code"
    late_files = (code / "late").iterdir() if late else ()
    files = sorted([*code.iterdir(), *late_files], key=lambda file: file.name)
    return {file.name: file.read_text("utf-8") for file in files if file.name.endswith(".besk")}


def store_words(assembly: Assembly) -> int:
    ends = (assembly.symbols.get(label, 0) for label in ("end_of_batch", "end_of_late"))
    return int(max(ends)) // 2


def largest_batch(assembly: Assembly) -> int:
    return (2 * STORE_WORDS - assembly.address("batch")) // assembly.address("station_size")


def stop_meaning(assembly: Assembly, address: int) -> str:
    meanings = {
        "finished": "the analysis is finished",
        "flagged": "a report is flagged, and is disregarded if AR is made negative",
        "spoiled": "a record of the tape fails its check",
        "wrong_tape": "the wrong tape is in the reader",
        "too_many": f"the drum has room for only {assembly.address('most_stations')} stations",
        "overflow": "overflow: a height or a sum of weights does not fit its word",
    }
    by_address = {assembly.address(label): words for label, words in meanings.items()}
    return by_address.get(address, "the program has no stop there")


def tape_wanted(assembly: Assembly, store: list[int]) -> str:
    """Return the name of the tape whose label the analysis is about to read."""
    try:
        return f"the {LABEL.parse(HEX_WORD.build(store[assembly.address('u') // 2])).kind} tape"
    except ConstructError:  # the operator has changed the word
        return "another"


def with_labels(program: Program) -> Assembly | None:
    """Return a tape's program with its labels, if it is the analysis. No constant moves a label."""

    def layout(of: Program) -> list[tuple[int, int, int | None]]:
        return [(block.address, len(block.words), block.channel) for block in of.blocks]

    ours = analysis_program(next(iter(GRIDS)), Constants(), passes=1)
    return evolve(ours, program=program) if layout(ours.program) == layout(program) else None


@functools.lru_cache(maxsize=4)  # each turn of a cycle has the same one
def analysis_program(area: str, constants: Constants, passes: int, late: bool = False) -> Assembly:
    grid = GRIDS[area]
    given = {name: getattr(constants, name) for name in _AS_THEY_ARE}
    given |= {f"{kind}_label": HEX_WORD.parse(label_digits(kind, area)) for kind in WIDTHS}
    given |= {
        "widest": max(constants.wind_radius, constants.height_radius),
        "margin": 2**-31,  # so that a point which lies just on a circle is within it
        "pole_x": grid.pole[0],
        "pole_y": grid.pole[1],
        "equator": round(grid.equator_meshes, 10),
        "pole_gradient": round(1 / float(knots_per_slope(grid, 90)), 10),
        "pi": math.pi,
        "passes": passes,
        "wind_station": WIND_STATION,
        "height_station": HEIGHT_STATION,
    }
    # With one station the program always fits, and shows how much room there is for more.
    assembly = assemble(sources(late), given | {"batch_size": 1})
    if constants.batch > largest_batch(assembly):
        raise InputError(
            f"batch={constants.batch} does not fit BESK's {STORE_WORDS} words; the most that fit "
            f"is {largest_batch(assembly)}"
        )
    return assemble(sources(late), given | {"batch_size": constants.batch})
