"""BESK's card."""

from emulator.commands.card import Card
from emulator.core.papers import Paper, Service

CARD = Card(
    name="besk",
    title="The 500 mb objective analysis on the BESK computer, Stockholm",
    short_title="BESK",
    headline="the 500 mb objective analysis on the BESK computer, Stockholm",
    purpose="Draws the 500 mb chart from radiosonde reports.",
    paper=Paper(
        ("Bergthórsson, P.", "Döös, B. R."),
        1955,
        "Numerical Weather Map Analysis",
        "Tellus 7, 329-340",
    ),
    service=Service(
        "Páll Bergthórsson and Bo Döös, at the University of Stockholm",
        "Its paper reports trials on the weather of September 1954 to May 1955.",
        "1954-09-26",
        "1955-05-23",
        "on trial",
    ),
    about=(
        "This program draws the chart of the 500 mb surface, about five kilometres up, from "
        "scattered balloon soundings. It starts from a blend of the last forecast and the "
        "normal, and lets each station correct the grid points near it. The reports come off "
        "paper tape five at a time, since the computer had no room for them all."
    ),
    parts={
        "constants": "constants:Constants",
        "commands": "commands:COMMANDS",
        "operate": "operating:operate",
        "day": "day:Part",
        "simulated_forecast": "day:simulated_forecast",
        "findings": "output.findings:findings",
        "printed_numbers": "verification.printed_numbers:recomputed",
        "disassemble": "machine.mnemonics:disassemble",
        "program_tape": "machine.assembler:program_tape",
        "uses_of_grids": "running.given_charts:uses_of_grids",
        "uses_of_reports": "running.inputs:uses_of_reports",
    },
)
