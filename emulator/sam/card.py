"""SAM's card."""

from emulator.commands.card import Card
from emulator.core.papers import Paper, Service

CARD = Card(
    name="sam",
    title="The Weather Bureau's Subsynoptic Advection Model",
    headline="the US Weather Bureau's Subsynoptic Advection Model",
    purpose="Forecasts 17 hours of pressure, wind and rain in the eastern US.",
    paper=Paper(
        ("Glahn, H. R.", "Lowry, D. A.", "Hollenbaugh, G. W."),
        1969,
        "An Operational Subsynoptic Advection Model",
        "ESSA Technical Memorandum WBTM TDL 23, Silver Spring, Maryland",
    ),
    service=Service(
        "the US Weather Bureau's Techniques Development Laboratory",
        "Its paper scores it from March 1967, usually on two days a week. It was in service "
        "twice a day when that paper came out in July 1969.",
        "1967-03-01",
        "1969-07-31",
        "on trial or in service",
    ),
    about=(
        "SAM forecasts the pressure, the wind and the rain over the eastern United States "
        "for the next 17 hours. It starts from the latest hourly reports, and carries them "
        "downwind, steered by a larger model's 500 mb forecast. The result went to forecast "
        "offices as a teletype bulletin for 79 cities."
    ),
    message="bulletin.txt",
    parts={
        "constants": "constants:Constants",
        "commands": "commands:COMMANDS",
        "operate": "operating:operate",
        "day": "day:Part",
        "findings": "output.findings:findings",
        "printed_numbers": "verification.printed_numbers:recomputed",
        "place_names": "running.network:place_names",
        "uses_of_grids": "running.upper_air:uses_of_grids",
        "uses_of_reports": "running.inputs:uses_of_reports",
    },
)
