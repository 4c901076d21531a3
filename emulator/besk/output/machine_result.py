"""What a run on the emulated BESK adds to the printout, the JSON, the run folder and its page."""

from typing import Any, NamedTuple

from attrs import asdict

from emulator.besk.constants import PAPER_MINUTES, Constants
from emulator.besk.machine.hardware import DRUM_CHANNELS, STORE_WORDS
from emulator.besk.running.attending import MachineRun
from emulator.pages.printing import number
from emulator.runs import typing_times

_WORK = {
    "I": "Code to the drum",
    "II": "Densities",
    "III": "Forecast",
    "IV": "Preliminary field",
    "V": "Reading the batches",
    "VI": "First test and equation 15",
    "VII": "Second test",
    "VIII": "Typing the chart",
}


def minutes_and_seconds(seconds: float) -> str:
    return "{:3} MIN {:2} SEC".format(*divmod(round(seconds), 60))


def clock_lines(run: MachineRun, constants: Constants) -> list[str]:
    clock = run.clock
    lines = ["", f"{'BY THE CLOCK OF THE EMULATED BESK':35}{'OURS':>14}{'PAPER':>11}"]
    for part, seconds in clock.seconds_by_part.items():
        lines.append(f"{part:5}{_WORK[part].upper():30}{minutes_and_seconds(seconds)}")
    lines.append(f"{'IN ALL':35}{minutes_and_seconds(clock.seconds)}{PAPER_MINUTES:7} MIN")
    typing_s = len(run.typed) / constants.typewriter_cps
    lines.append(f"{'     OF WHICH, AT THE TYPEWRITER':35}{minutes_and_seconds(typing_s)}")
    for what, ours, papers in (
        ("A STATION WITH WIND", clock.wind_station_s, constants.wind_station_s),
        ("A STATION WITHOUT", clock.height_station_s, constants.height_station_s),
    ):
        lines.append(f"{what:35}{number(ours, 10, 2)} SEC{number(papers, 7, 1)} SEC")
    return [
        *lines,
        f"THE PAPER'S CASE HAD ABOUT 500 ITEMS, AND THIS HAS {_items(run)}",
        f"{run.orders} ORDERS. {run.store_words} OF {STORE_WORDS} WORDS, AND "
        f"{run.drum_channels} OF {DRUM_CHANNELS} CHANNELS",
    ]


def _items(run: MachineRun) -> int:
    """Return the count of observations, in which a height is one and a wind is two (§4)."""
    return sum(3 if report.wind else 1 for report in run.data.reports())


def contents(run: MachineRun) -> dict[str, Any]:
    sizes = {"store_words": run.store_words, "drum_channels": run.drum_channels}
    return {"orders": run.orders, **asdict(run.clock), **sizes, "our_program": run.program.is_ours}


def records(run: MachineRun, constants: Constants) -> dict[str, bytes]:
    program, character_us = run.program, int(1e6 / constants.typewriter_cps)
    return {
        "machine/program.tape": program.assembly.tape,
        **{f"machine/source/{name}": text.encode() for name, text in program.sources.items()},
        **{f"machine/{kind}.tape": rows for kind, rows in asdict(run.tapes).items()},
        "machine/listing.txt": "".join(program.listings().values()).encode(),
        typing_times.TYPESCRIPT: run.typed.encode(),
        typing_times.TYPING_TIMES: typing_times.as_stored(run.typed_us, character_us),
    }


class PartShown(NamedTuple):
    name: str
    work: str
    minutes: float


def exhibit(run: MachineRun) -> dict[str, Any]:
    times = run.clock.seconds_by_part.items()
    return {
        "parts": [PartShown(part, _WORK[part], seconds / 60) for part, seconds in times],
        "listings": run.program.listings(),
        "is_ours": run.program.is_ours,
        "typed": run.typed,
        "minutes": run.clock.seconds / 60,
    }
