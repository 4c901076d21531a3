"""What a run on the emulated BESK adds to the printout, the JSON, the run folder and its page."""

from typing import Any

from attrs import asdict

from emulator.besk.constants import PAPER_MINUTES, Constants
from emulator.besk.machine.hardware import DRUM_CHANNELS, STORE_WORDS
from emulator.besk.machine.machine_program import NOT_OUR_PROGRAM, MachineProgram
from emulator.besk.running.attending import MachineRun
from emulator.besk.running.forecast_session import MachineForecast
from emulator.pages.printing import number
from emulator.runs import typing_times
from formats.errors import counted

_STRIP_HEIGHTS = 16  # side by side on a printed sheet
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
        _size_line(run),
    ]


def forecast_clock_lines(run: MachineForecast) -> list[str]:
    lines = ["", "BY THE CLOCK OF THE EMULATED BESK"]
    for part, seconds in [*run.clock.seconds_by_part.items(), ("In all", run.clock.seconds)]:
        lines.append(f"{part.upper():35}{minutes_and_seconds(seconds)}")
    sweeps = f"{counted(run.sweeps, 'sweep')} in {counted(run.steps, 'step')}".upper()
    return [*lines, f"{sweeps}, OR {run.sweeps / run.steps:.1f} A STEP", _size_line(run)]


def _size_line(run: MachineRun | MachineForecast) -> str:
    return (
        f"{run.orders} ORDERS. {run.store_words} OF {STORE_WORDS} WORDS, AND "
        f"{run.drum_channels} OF {DRUM_CHANNELS} CHANNELS"
    )


def whose_code(program: MachineProgram) -> str:
    whose = "OUR" if program.is_ours else "THE USER'S"
    return f"{whose} ORDER CODE, ON A RECONSTRUCTED BESK"


def cautions(run: MachineRun | MachineForecast | None) -> list[str]:
    return [NOT_OUR_PROGRAM] if run and not run.program.is_ours else []


def _items(run: MachineRun) -> int:
    """Return the count of observations, in which a height is one and a wind is two (§4)."""
    return sum(3 if report.wind else 1 for report in run.data.reports())


def _size(run: MachineRun | MachineForecast) -> dict[str, Any]:
    sizes = {"store_words": run.store_words, "drum_channels": run.drum_channels}
    return sizes | {"our_program": run.program.is_ours}


def contents(run: MachineRun) -> dict[str, Any]:
    return {"orders": run.orders, **asdict(run.clock), **_size(run)}


def forecast_contents(run: MachineForecast) -> dict[str, Any]:
    times = {"seconds": run.clock.seconds, "seconds_by_part": run.clock.seconds_by_part}
    return {"orders": run.orders, **times, "steps": run.steps, "sweeps": run.sweeps, **_size(run)}


def _program_records(program: MachineProgram) -> dict[str, bytes]:
    return {
        "machine/program.tape": program.assembly.tape,
        **{f"machine/source/{name}": text.encode() for name, text in program.sources.items()},
        "machine/listing.txt": "".join(program.listings().values()).encode(),
    }


def forecast_records(run: MachineForecast) -> dict[str, bytes]:
    tapes = {f"machine/forecast-{hour:02}.tape": rows for hour, rows in run.tapes.items()}
    return {**_program_records(run.program), "machine/start.tape": run.start_tape, **tapes}


def records(run: MachineRun, constants: Constants) -> dict[str, bytes]:
    character_us = int(1e6 / constants.typewriter_cps)
    # The run folder has tapes of the same kinds in another layout, so these are named apart.
    tapes = {kind.replace("_", "-"): rows for kind, rows in asdict(run.tapes).items()}
    return {
        **_program_records(run.program),
        **{f"machine/machine-{kind}.tape": rows for kind, rows in tapes.items()},
        typing_times.TYPESCRIPT: run.typed.encode(),
        typing_times.TYPING_TIMES: typing_times.as_stored(run.typed_us, character_us),
    }


def exhibit(run: MachineRun | MachineForecast) -> dict[str, Any]:
    parts = [
        {"title": f"{part}. {_WORK[part]}" if part in _WORK else part, "minutes": seconds / 60}
        for part, seconds in run.clock.seconds_by_part.items()
    ]
    shown = {"run": run, "parts": parts}
    return shown | _cut_for_print(run) if isinstance(run, MachineRun) else shown


def _cut_for_print(run: MachineRun) -> dict[str, Any]:
    """Return the typed flags, and the typed chart in strips that fit a sheet, by their title."""
    lines = [line for line in run.typed.splitlines() if line.strip()]
    rows, columns = run.height_m.shape
    strips = {
        f"J = {first} to {first + _STRIP_HEIGHTS - 1}": [
            " ".join(line.split()[first : first + _STRIP_HEIGHTS]) for line in lines[-columns:]
        ]
        for first in range(0, rows, _STRIP_HEIGHTS)
    }
    return {"flag_lines": lines[:-columns], "chart_strips": strips}
