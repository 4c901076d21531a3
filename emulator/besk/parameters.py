"""The parameters of BESK's commands, each with its help."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Literal

from emulator.besk.constants import LONGEST_FORECAST_HOURS
from emulator.besk.method.weights import STAGES
from emulator.besk.output import operator_prompt
from emulator.besk.running import attending
from emulator.besk.running.inputs import GRID_POINT
from emulator.commands import options
from emulator.commands.parameters import Argument, Option
from emulator.core.calendar import When
from emulator.core.constants import Stages
from emulator.core.kinds import Input, Location, Several, Text, Time, Whole
from formats.modern.soundings.corrections import dated_correction
from formats.paths import Data, PathLike, Paths


def reports_or(default: str) -> Argument:
    return Argument(
        f"Files of 500 mb soundings, or data tapes. By default, {default}.", Input(repeated=True)
    )


# What an analysis reads.
Reports = Annotated[Paths | None, reports_or("the embedded soundings of 8 December 2008")]
AnalysisTime = Annotated[
    When | None,
    Option("The time of the analysis, in UTC. Needed if the reports have several times.", Time()),
]
Area = Annotated[
    Literal["atlantic", "north-america"] | None,
    Option("The region. By default, that of a data tape or a starting chart, or else atlantic."),
]
Normal = Annotated[
    Paths | None,
    Option(
        "The normal (the month's mean 500 mb height): a file of monthly normals, gridded analyses "
        "to average, or a normals tape. By default, the embedded normal.",
        Input(),
    ),
]
FirstGuess = Annotated[
    Paths | None,
    Option(
        "A 500 mb forecast to blend with the normal as the first guess. It must be valid at the "
        "time of the (first) analysis, and cover the grid. By default, the normal is used alone.",
        Input(),
    ),
]
Late = Annotated[
    Paths | None,
    Option(
        "Soundings or a data tape that arrive after the analysis has begun. They are analysed, but "
        "do not lower the weights of the stations near them.",
        Input(),
    ),
]

# The operator's corrections.
Corrections = Annotated[
    Data | None, Option("A table or tape that removes or corrects reports.", Input())
]
Correct = Annotated[
    Sequence[str],
    Option(
        "Correct a station's report, as in 02963=5400. To name a time, write "
        "02963@2008-12-08T12=5400. CHANGE is a height in metres, a wind in knots (270/35), or both "
        "(5400,270/35). As the wind, nowind drops it. 02963=remove drops the report.",
        Several(Text("STATION=CHANGE", dated_correction)),
    ),
]
Operator = Annotated[
    attending.Operator | None,
    Option(
        "Stop at each flagged (suspect) report, and ask whether to keep, correct or remove it. In "
        "Python, give a function that takes the flag and returns a correction or None.",
        operator_prompt.Asking(),
        flag="ask",
        recorded=False,
    ),
]
Answers = Annotated[
    Sequence[str],
    Option(
        "With --machine, answer its stops in advance, one for each flagged report in turn: keep, "
        "or a change as --correct takes it. A run with --ask records its answers in this form.",
        Several(Text("ANSWER")),
    ),
]

# How it is computed.
Passes = Annotated[
    int,
    Option("How many times to analyse. Each pass starts from the last one's result.", Whole(1, 10)),
]
Arithmetic = Annotated[
    Literal["besk", "float"],
    Option("Keep the sums in BESK's 40-bit fractions (besk), or in floating point (float)."),
]
OnMachine = Annotated[bool, Option("Run our machine-code version on the emulated BESK.")]
OwnProgram = Annotated[
    Paths | None,
    Option(
        "Your own machine code for --machine: a file or a folder, such as an edited copy of a run "
        "folder's machine/source.",
        Input(),
    ),
]
OwnWeights = Annotated[Stages | None, options.stages_of(*STAGES)]
CycleHours = Annotated[Literal[12, 24], Option("The hours between analyses, and of each forecast.")]
StatisticsAfter = Annotated[
    int,
    Option(
        "After this many forecasts, weight the forecast and the normal by their past errors "
        "(the paper's equations 2 and 3).",
        Whole(1, 100_000),
    ),
]

# How it is scored and shown.
Withhold = Annotated[
    bool, Option("Cross-validate: leave out each station in turn, and print the rms error there.")
]
Against = Annotated[
    Paths | None,
    Option("Independent analyses to compare with, as in the paper's Tables I and III.", Input()),
]
Trace = Annotated[
    Sequence[int] | None,
    Option(
        "List each station's contribution to the grid point in column I (0-40) and row J (0-31).",
        GRID_POINT,
    ),
]
OneTime = Annotated[
    When | None, Option("Score this one time, in place of a period (--from and --to).", Time())
]
PlantedAt = Annotated[
    str | None,
    Option("The station to plant an error at. By default 02963, near Helsingfors.", Text("ID")),
]

# punch and forecast.
ReportsToPunch = Annotated[Paths, Argument("Files of 500 mb soundings.", Input(repeated=True))]
TapeToWrite = Annotated[
    PathLike,
    Argument(
        "The file to write. It may replace a data tape, but no other kind of file.", Location()
    ),
]
Start = Annotated[
    Data | None,
    Argument(
        "The analysis to start from: a run folder, its fields.nc or result.tape, or in Python a "
        "result. By default, the chart in --archive at --date.",
        Input(),
    ),
]
Hours = Annotated[
    int, Option("The length of the forecast, in hours.", Whole(1, LONGEST_FORECAST_HOURS))
]

# console and panel.
ConsoleProgram = Annotated[
    Path | None,
    Argument(
        "The program to load: a .besk source file, a folder of them, or a program tape. By "
        "default, our analysis with the embedded case.",
        Location(),
    ),
]
ConsoleForecast = Annotated[
    bool,
    Option(
        "Load our forecast program in place of the analysis, with a starting chart in the tape "
        "reader. This takes no file."
    ),
]
PanelReports = Annotated[Paths | None, reports_or("a small simulated case")]
PanelProgram = Annotated[
    Paths | None,
    Option("A file or folder of your own machine code, to run in place of our analysis.", Input()),
]
PanelFolder = Annotated[
    Path | None,
    Option("Save each finished analysis in this run folder, replacing the last.", Location("DIR")),
]
Port = Annotated[int, Option("The port to listen on. 0 means any free port.", Whole(0, 65535))]
NoBrowser = Annotated[bool, Option("Print the address, and do not open a browser.")]
