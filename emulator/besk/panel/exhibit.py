"""The default exhibit: a turn of the simulated week, with the paper's error planted in it."""

import numpy as np
from attrs import evolve

from emulator.besk.constants import Constants
from emulator.besk.verification.experiments import HELSINGFORS
from emulator.core import simulated_week
from formats.memory import HeldTable

PREVIOUS_TURN, TURN = "2073-03-25T00", "2073-03-25T12"
PLANTED_M = Constants().planted_error_m
TOWNS = {HELSINGFORS: "Helsingfors"}


def reports(time: str) -> HeldTable:
    """Return the soundings of one time. At the exhibit's turn, Helsingfors reports too high."""
    week = simulated_week.soundings()
    table = week.frame[week.frame.time == np.datetime64(time)].reset_index(drop=True)
    if time == TURN:
        table.loc[table.station == HELSINGFORS, "height_m"] += PLANTED_M
    return evolve(week, path=week.path.with_name(f"exhibit-{time}.csv"), frame=table)


def confessions() -> list[str]:
    """Return a sentence for each report that was made wrong."""
    planted = (
        f"The error at Helsingfors ({HELSINGFORS}) was planted: we added {PLANTED_M:g} m to its "
        "height, as Bergthórsson and Döös did to test their program."
    )
    spoiled = [
        f"The report of {bad.station} was wrong too, by {bad.added:g} m."
        for bad in simulated_week.BAD_REPORTS
        if bad.time == TURN
    ]
    return [planted, *spoiled]
