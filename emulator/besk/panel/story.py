"""What the panel tells its visitor: what each choice did, and how the work came out."""

from concurrent.futures import Future
from pathlib import Path

import numpy as np

from emulator.besk.machine.machine_program import NOT_OUR_PROGRAM
from emulator.besk.output.flag_words import FlagWords
from emulator.besk.panel import exhibit
from emulator.besk.panel.job import Job
from emulator.besk.running.analysing import MapAnalysis
from emulator.besk.running.attending import KEEP
from emulator.besk.running.flagged_report import FlaggedReport
from emulator.besk.running.forecast_session import ForecastSession
from emulator.besk.running.forecasting import barotropic_forecast
from emulator.besk.running.given_charts import on_grid
from emulator.core.polar import at_points
from emulator.pages.in_site import compared
from formats.errors import InputError, counted


def notices(job: Job) -> list[str]:
    said = []
    if job.tape.label.simulated or (job.guess and job.guess.simulated):
        said.append("These data are simulated. They are not the weather of any real day.")
    elif job.normals.stand_in or (job.guess and job.guess.stand_in):
        said.append("The reports are real, but the first guess uses a simulated climate.")
    if job.program:
        return [*said, f"{NOT_OUR_PROGRAM.capitalize()}."]
    return [*said, "The machine is a reconstruction, and its order code is ours."]


def flag_shown(job: Job, flag: FlaggedReport) -> dict[str, str | bool]:
    """Return a flag's words, and what the page needs to offer the right answers."""
    words = FlagWords.of(flag, exhibit.TOWNS.get(flag.station, "") if job.truth else "")
    return words._asdict() | {"element": flag.element, "has_wind": flag.report.wind is not None}


def choice(flag: FlaggedReport, answer: str) -> str:
    """Say what an answer does, or refuse it."""
    if answer == KEEP:
        effect = "moves the chart towards it" if flag.part == "VI" else "leaves the chart as it is"
        return f"You kept the {flag.element} of {flag.station}, so BESK {effect}."
    correction = flag.correction(answer)
    if correction.removes:
        did = f"You removed the report of {flag.station}"
    else:
        was = FlagWords.of(flag).reported
        change = "dropped its wind" if answer == "nowind" else f"corrected it to {answer}"
        did = f"Station {flag.station} reported {was}. You {change}"
    if flag.restarts_machine(correction):
        return f"{did}, so BESK begins the chart again, with your correction tape."
    return f"{did}, so BESK skips it."


def analysis_outcome(job: Job, analysis: MapAnalysis, asked: set[str]) -> list[str]:
    """Say what the finished chart has at each station that the operator was asked about."""
    minutes = counted(round(analysis.machine_seconds / 60), "minute")
    lines = [f"The analysis took BESK {minutes}."]
    true_m = None
    if job.truth:
        lines += exhibit.confessions()
        true_m = on_grid(job.truth, np.array([analysis.time]), analysis.label.area)[0]
    for report in job.tape.as_punched():
        if report.station in asked:
            place = analysis.grid.to_xy(report.lat, report.lon)
            line = (
                f"Station {report.station} reported {report.height_m:g} m. After your choice, the "
                f"chart has {at_points(analysis.z500_m, *place):.0f} m there."
            )
            if true_m is not None:
                line += f" The true height was {at_points(true_m, *place):.0f} m."
            lines.append(line)
    return lines


def saved(saving: Future[Path]) -> str:
    try:
        return f"The analysis is saved in the folder {saving.result().name}."
    except (InputError, OSError) as error:
        cause = error.cause if isinstance(error, InputError) else error.strerror
        return f"The analysis could not be saved: {cause}."


def forecast_outcome(job: Job, session: ForecastSession) -> list[str]:
    assert session.run
    minutes = counted(round(session.run.clock.seconds / 60), "minute")
    lines = [f"The {job.hours}-hour forecast took BESK {minutes}."]
    made = barotropic_forecast(session.start, job.hours, job.truth, job.code.constants, session.run)
    for score in made.scores[-1:]:
        lines.append(
            f"After {score.hours} hours it misses the simulated weather by {score.error_m:.0f} m, "
            f"as a root mean square. A forecast of no change misses by "
            f"{score.error_m / score.ratio:.0f} m."
        )
        lines.append(f"So the forecast was {compared(score.ratio, 1)}.")
    return lines
