"""FNWC's card."""

from emulator.commands.card import Card
from emulator.core.papers import Paper, Service

CARD = Card(
    name="fnwc",
    title="Fleet Numerical Weather Central's analog model",
    short_title="FNWC",
    headline="the US Navy's long-range analog model",
    purpose="Forecasts the weeks ahead from similar days in the past.",
    paper=Paper(
        ("McConathy, D. R.", "Thormeyer, C. D."),
        1974,
        "Automated Long Range (Analog) Forecast Model",
        "Fleet Numerical Weather Central Technical Note 74-1, Monterey, California",
    ),
    service=Service(
        "the US Navy's Fleet Numerical Weather Central, at Monterey",
        "It ran from March 1969, with a composite of ten dates from July 1970, and was still "
        "running in 1974.",
        "1969-03-01",
        "1974-12-31",
    ),
    about=(
        "This model forecasts the weeks ahead by asking what followed days like today. It "
        "compares today's charts with those of the same season in every earlier year, and drops "
        "dates whose last ten days ran differently. The forecast is the mean of what followed "
        "the best ten."
    ),
    message="dates_message.txt",
    parts={
        "constants": "constants:Constants",
        "commands": "commands:COMMANDS",
        "operate": "operating:operate",
        "day": "day:Part",
        "findings": "output.findings:findings",
        "printed_numbers": "verification.printed_numbers:recomputed",
        "uses_of_grids": "running.inputs:uses_of_grids",
        "uses_of_reports": "running.station_record:uses_of_reports",
    },
)
