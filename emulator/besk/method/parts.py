"""The computational program (§3), part by part. The caller reads the tapes."""

from collections.abc import Callable, Iterable

import numpy as np
from attrs import evolve, frozen

from emulator.besk.constants import Constants
from emulator.besk.method.estimates import Estimates, estimates, with_slopes
from emulator.besk.method.preliminary import Preliminary
from emulator.besk.method.stations import Stations
from emulator.besk.method.tolerances import Flag, flags
from emulator.besk.method.update import STORES
from formats.arrays import Floats


@frozen
class Code:
    """Part I: what is read and stored before any data."""

    constants: Constants
    arithmetic: str = "besk"
    passes: int = 1
    on_machine: bool = False  # whether the emulated BESK runs it, as order code


@frozen(eq=False)
class Batch:
    """What part VI did with a few stations. BESK kept none of it; we do, to show the working."""

    stations: Stations
    estimates: Estimates
    height_m: Floats  # for each estimate, its grid point's height after equation 15
    weight: Floats  # and that point's sum of weights


@frozen(eq=False)
class Pass:
    """One analysis of the whole tape."""

    preliminary: Preliminary
    stored_m: Floats  # the preliminary heights, as the store's arithmetic held them
    batches: list[Batch]
    height_m: Floats  # the analysis, which part VIII types
    flagged: list[Flag]

    def heights_by_batch(self) -> list[Floats]:
        """Return the preliminary field, and then the chart as each batch left it."""
        chart, charts = self.stored_m, [self.preliminary.height_m]
        for batch in self.batches:
            chart = chart.copy()
            np.put(chart, batch.estimates.point, batch.height_m)  # a point keeps its last height
            charts.append(chart)
        return charts


def analysis_pass(
    code: Code, preliminary: Preliminary, read_tape: Callable[[], Iterable[Stations]], number: int
) -> Pass:
    """Run parts V to VII. Each call of `read_tape` gives the stations again, five at a time."""
    constants, flagged, batches = code.constants, [], []
    guess = with_slopes(preliminary.height_m)
    store = STORES[code.arithmetic](preliminary, constants)
    stored_m = store.height_m()
    for stations in read_tape():  # part V
        flagged += flags(stations, guess, "VI", number, constants)
        found = estimates(stations, guess, constants)
        height_m, weight = store.modify(found)  # part VI
        batches.append(Batch(stations, found, height_m, weight))
    analysed = with_slopes(store.height_m())
    for stations in read_tape():  # part VII
        flagged += flags(stations, analysed, "VII", number, constants)
    return Pass(preliminary, stored_m, batches, analysed[0], flagged)


def passes(
    code: Code, preliminary: Preliminary, read_tape: Callable[[], Iterable[Stations]]
) -> list[Pass]:
    """Return each pass in turn. One's analysis is the preliminary field of the next (§2)."""
    done = [analysis_pass(code, preliminary, read_tape, 1)]
    for number in range(2, code.passes + 1):
        again = evolve(preliminary, height_m=done[-1].height_m)
        done.append(analysis_pass(code, again, read_tape, number))
    return done
