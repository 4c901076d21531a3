"""The correction tape: which of the operator's corrections belong to which time's reports."""

import itertools
from collections.abc import Sequence

import numpy as np
from attrs import evolve

from emulator.besk.constants import USUAL_HOUR, Constants
from emulator.besk.running.data_tape import DataTape
from emulator.besk.running.inputs import mount
from emulator.core.calendar import iso, parse_time, span
from formats.arrays import HOUR
from formats.errors import InputError, counted, option, shown, warn
from formats.modern.soundings.corrections import Dated, dated_correction, read_correction_table
from formats.paths import Data, single
from formats.period.besk_tape import Correction


def corrected(
    tapes: Sequence[DataTape],
    path: Data | None,
    typed: Sequence[str],
    constants: Constants,
    in_service: bool = False,
) -> list[DataTape]:
    """Return each tape with those corrections, from a file or typed, that are for its reports.

    In service, a new value must be dated, and may be for a time whose reports are yet to come.
    """
    on_file, by_hand = _read(path), list(map(dated_correction, typed))
    if not on_file and not by_hand:
        return list(tapes)
    if in_service:
        on_file, by_hand, typed = [*on_file, *by_hand], [], []
        for dated in on_file:
            _require_date(dated, tapes[0])
    times = np.array([tape.time for tape in tapes])

    def tapes_for(dated: Dated) -> list[DataTape]:
        if dated.when is None:
            return list(tapes)
        hours_apart = np.abs(times - parse_time(dated.when, USUAL_HOUR, times)) / HOUR
        return list(itertools.compress(tapes, hours_apart <= constants.report_window_hours))

    for words, dated in zip(typed, by_hand, strict=True):
        if not tapes_for(dated):
            raise InputError(
                f"{option('correct')} {shown(words)} is for none of the times {span(times)}"
            )
    # One file may serve many runs, so a correction in it for another time is no error.
    timely = [dated for dated in on_file if tapes_for(dated)]
    if others := len(on_file) - len(timely):
        warn(f"{counted(others, 'correction')} passed over, being for other times")
    stations = {tape: {report.station for report in tape.reports()} for tape in tapes}
    changes: dict[DataTape, list[Correction]] = {tape: [] for tape in tapes}
    for dated in (*timely, *by_hand):
        station = dated.correction.station
        mended = [tape for tape in tapes_for(dated) if station in stations[tape]]
        _check_reach(dated, mended, tapes)
        for tape in mended:
            changes[tape].append(dated.correction)
    for tape in tapes:
        _warn_of_rivals(tape, changes[tape])
    return [evolve(tape, corrections=changes[tape]) for tape in tapes]


def _require_date(dated: Dated, first: DataTape) -> None:
    """Refuse a new value that names no time. Dropping a report or its wind may serve for all."""
    if dated.when is None and (dated.correction.height_m or dated.correction.wind):
        station = dated.correction.station
        raise InputError(
            f"the correction of {station} must name its time, as in "
            f"{station}@{iso(first.time)[:13]}=..., or in a column called time"
        )


def _read(path: Data | None) -> list[Dated]:
    if (mounted := mount(path, "corrections")) is None:
        return [] if path is None else read_correction_table(single(path))
    return [
        Dated(item, iso(np.datetime64(tape.label.time, "m")))
        for tape in mounted.tapes
        for item in tape.items
        if isinstance(item, Correction)
    ]


def _check_reach(dated: Dated, mended: Sequence[DataTape], tapes: Sequence[DataTape]) -> None:
    """Refuse a correction that mends no report, or gives one value to several."""
    station = dated.correction.station
    if not mended:
        when = f" at {dated.when}" if dated.when else ""
        raise InputError(
            f"has no usable report from {shown(station)} to correct{when}", file=tapes[0].name
        )
    if len(mended) > 1:
        _require_date(dated, mended[0])


def _warn_of_rivals(tape: DataTape, corrections: Sequence[Correction]) -> None:
    by_station = sorted(corrections, key=lambda change: change.station)
    for station, group in itertools.groupby(by_station, lambda change: change.station):
        changes = list(group)
        heights = {change.height_m for change in changes} - {None}
        winds = {change.wind for change in changes if change.wind or change.drops_wind}
        is_removed = any(change.removes for change in changes)
        if len(heights) > 1 or len(winds) > 1 or (is_removed and (heights or winds)):
            outcome = "it is removed" if is_removed else "the last is used"
            warn(f"two corrections of {station} at {iso(tape.time)} disagree; {outcome}")
