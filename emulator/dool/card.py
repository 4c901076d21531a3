"""Van den Dool's card."""

from emulator.commands.card import Card
from emulator.core.papers import Paper, Service

CARD = Card(
    name="dool",
    title="Van den Dool's limited-area analogues",
    short_title="Van den Dool",
    headline="van den Dool's limited-area analogues",
    purpose="Forecasts the 500 mb height at a place from similar past charts.",
    paper=Paper(
        ("van den Dool, H. M.",),
        1989,
        "A New Look at Weather Forecasting through Analogues",
        "Monthly Weather Review 117, 2230-2247",
    ),
    service=Service(
        "Huug van den Dool, at the University of Maryland",
        "It was a research experiment, and its paper of 1989 tells of no service.",
    ),
    about=(
        "No two hemispheres have ever been alike, but a short forecast for one point needs a "
        "match only within about 900 km of it. This method finds the past charts that match best "
        "in such a circle, and averages what followed them. A map is made of different analogues "
        "at every point."
    ),
    parts={
        "constants": "constants:Constants",
        "commands": "commands:COMMANDS",
        "day": "day:Part",
        "findings": "output.findings:findings",
        "printed_numbers": "verification.printed_numbers:recomputed",
        "uses_of_grids": "running.inputs:uses_of_grids",
    },
)
