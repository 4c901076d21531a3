"""Ho's card."""

from emulator.commands.card import Card
from emulator.core.papers import Paper, Service

CARD = Card(
    name="ho",
    title="Ho's weekly temperature anomalies by matching, Caltech",
    headline="Ho's weekly temperature anomalies, by matching",
    purpose="Forecasts next week's mean temperature at US cities.",
    paper=Paper(
        ("Ho, C. P.",),
        1948,
        "Forecasting Mean Weekly Temperature by Statistical Synoptic Considerations",
        "PhD thesis, California Institute of Technology, Pasadena",
    ),
    service=Service(
        "Chung Pen Ho, at the California Institute of Technology",
        "It was the subject of a thesis in 1948, which tells of no service.",
    ),
    about=(
        "This method forecasts next week's mean temperature at one city from this week's at "
        "25 stations. Each week falls in one of five temperature classes. Tables of past winters "
        "say how often each class at a station was followed by each class at the city. Ho weighed "
        "that evidence by eye. Here every station casts votes, by weights of ours, and the class "
        "with the most is the forecast."
    ),
    parts={
        "constants": "constants:Constants",
        "commands": "commands:COMMANDS",
        "day": "day:Part",
        "findings": "output.findings:findings",
        "printed_numbers": "verification.printed_numbers:recomputed",
        "uses_of_reports": "running.inputs:uses_of_reports",
    },
)
