"""What a run on the emulated BESK adds to the printout, the JSON, the run folder and its page."""

from typing import Any, NamedTuple

from attrs import asdict

from emulator.besk.constants import PAPER_MINUTES, Constants
from emulator.besk.machine.hardware import DRUM_CHANNELS, STORE_WORDS, TYPEWRITER_US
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
    typing_s = len(run.typed) * TYPEWRITER_US / 1e6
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
    return {"orders": run.orders, **asdict(run.clock), **sizes}


def records(run: MachineRun) -> dict[str, bytes]:
    listing = "".join(f"{line}\n" for lines in run.listing.values() for line in lines)
    return {
        "machine/program.tape": run.program_tape,
        **{f"machine/{kind}.tape": rows for kind, rows in asdict(run.tapes).items()},
        "machine/listing.txt": listing.encode(),
        typing_times.TYPESCRIPT: run.typed.encode(),
        typing_times.TYPING_TIMES: typing_times.as_stored(run.typed_us, TYPEWRITER_US),
    }


class PartShown(NamedTuple):
    name: str
    work: str
    minutes: float
    listing: str


def exhibit(run: MachineRun) -> dict[str, Any]:
    times = run.clock.seconds_by_part.items()

    def listing(part_number: int) -> str:
        files = (name for name in run.listing if name.startswith(f"part_{part_number}_"))
        return "\n".join(line for name in files for line in run.listing[name])

    parts = [
        PartShown(part, _WORK[part], seconds / 60, listing(part_number))
        for part_number, (part, seconds) in enumerate(times, 1)
    ]
    return {"parts": parts, "typed": run.typed, "minutes": run.clock.seconds / 60}
