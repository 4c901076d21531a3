"""A forecast or an analysis on one of BESK's tapes, seen as one more gridded file."""

import numpy as np
from attrs import frozen

from emulator.core.polar import BESK_GRIDS
from formats import limits
from formats.arrays import Floats, Ints
from formats.files import File
from formats.lineage import STAND_IN_NORMAL, Lineage
from formats.modern.gridded.source import Contents
from formats.modern.gridded.survey import Survey
from formats.period.besk_tape import Tape, read_tapes


@frozen(eq=False)
class TapeSource:
    contents: Contents
    height_m: Floats

    def read(self, indexes: Ints, rows: slice, columns: slice) -> Floats:
        return self.height_m[indexes, rows, columns]


def lineage_of(tape: Tape) -> Lineage:
    """Return a tape's notes, with what its label tells. Version 1 has only the label."""
    observed = None
    if tape.lineage.latest_observation is None and (tape.label.kind == "result" or tape.earlier_m):
        observed = np.datetime64(min([*tape.earlier_m, tape.label.time]), "m")
    cautions = (STAND_IN_NORMAL,) if tape.label.stand_in else ()
    return Lineage.joined([tape.lineage, Lineage((), cautions, observed)])


def survey_tape(file: File) -> Survey:
    found = Survey()
    rows = file.read(limits.PERIOD_RECORD_BYTES)
    for tape, _ in read_tapes(rows, str(file), "forecast", "result"):
        charts = {**tape.earlier_m, tape.label.time: tape.fields["height_m"]}
        times = np.array(list(charts), "M8[m]")
        start = times.min()
        if not tape.earlier_m and tape.lineage.latest_observation is not None:
            start = min(start, tape.lineage.latest_observation)  # a lone chart shows no start
        contents = Contents(
            file,
            "z500",
            *BESK_GRIDS[tape.label.area].lat_lon,
            times,
            tape.label.simulated,
            leads=times - start,
            lineage=lineage_of(tape),
        )
        found.sources.append(TapeSource(contents, np.array(list(charts.values()))))
    return found
