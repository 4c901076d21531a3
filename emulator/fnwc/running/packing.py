"""Packing an archive's analyses into a data bank."""

from pathlib import Path
from typing import Any

import numpy as np
from attrs import asdict, evolve, frozen

from emulator.core.archive import Archive
from emulator.core.calendar import by_year, iso, period_time
from emulator.core.workers import Workers
from emulator.fnwc.method.grid import GRID
from emulator.fnwc.running.inputs import Analyses
from emulator.pages.printing import SIMULATED, paragraph
from emulator.runs.output import Output
from formats.arrays import Bools, Ints, Time, Times
from formats.errors import InputError, counted, warn
from formats.period import bank_writer
from formats.period.bank import FIELDS, Bank, build_entry, build_header

_TIMES_AT_ONCE = 400
_SAME_CHART = {"z500": 0.5, "slp": 0.05}  # metres and mb; well above what packing loses


@frozen
class Packed(Output):
    """What a bank holds, once an archive has been added to it."""

    analyses: int  # each is two records, 500 mb and sea level
    added: int
    first: Time
    last: Time
    points: int
    simulated: bool
    sources: tuple[str, ...]

    @property
    def records(self) -> int:
        return self.analyses * len(FIELDS)

    def lines(self) -> list[str]:
        lines = paragraph(
            f"DATA BANK OF {self.analyses} ANALYSES IN {self.records} RECORDS, "
            f"{period_time(self.first)} TO {period_time(self.last)}, ON {self.points} GRID POINTS, "
            f"FROM {len(self.sources)} FILES. {self.added} ANALYSES ARE NEW."
        )
        return [*lines, SIMULATED] if self.simulated else lines

    def contents(self) -> dict[str, Any]:
        return {"records": self.records, **asdict(self)}


def pack_entries(archive: Archive, times: Times, covered: Bools) -> bytes:
    """Return the bank's entries, leaving a time with a blank chart for a later archive to fill."""
    charts = np.stack([archive.read(quantity, times, *GRID.lat_lon) for quantity in FIELDS], axis=1)
    charts[..., ~covered] = np.nan
    sources = zip(*(archive.file_names(quantity, times) for quantity in FIELDS), strict=True)
    return b"".join(
        build_entry(time, names, list(pair), archive.simulated)
        for time, names, pair in zip(times, sources, charts, strict=True)
        if np.isfinite(pair).any(axis=(1, 2)).all()
    )


def _changed_times(bank: Bank, entries: Ints, archive: Archive) -> Times:
    times, changed = bank.times[entries], np.zeros(len(entries), bool)
    for quantity, tolerance in _SAME_CHART.items():
        given = archive.read(quantity, times, *GRID.lat_lon)
        changed |= (np.abs(given - bank.read(quantity, entries)) > tolerance).any(axis=(1, 2))
    return np.compress(changed, times)


def _warn_of_changes(bank: Bank, entries: Ints, archive: Archive, pool: Workers) -> None:
    """Warn if the archive gives other values for dates that the bank already holds."""
    starts = range(0, len(entries), _TIMES_AT_ONCE)
    absolute = evolve(bank, path=bank.path.absolute())  # a worker may have another working folder
    calls = [(absolute, entries[start : start + _TIMES_AT_ONCE], archive) for start in starts]
    changed = [time for part in pool.map(_changed_times, calls, "comparing") for time in part]
    if changed:
        warn(
            f"{bank.name}: already holds {counted(len(changed), 'date')} for which {archive.name} "
            f"has other values, the first {iso(min(changed))}; the bank's are kept"
        )


def pack(path: Path, analyses: Analyses, pool: Workers) -> Packed:
    path = path.resolve() if path.is_symlink() else path
    archive, available = analyses.archive, analyses.times
    covered = archive.covers("z500", *GRID.lat_lon) & archive.covers("slp", *GRID.lat_lon)
    if not covered.any():
        raise InputError("covers none of the Navy's grid", file=archive.name)
    with bank_writer.sole_writer(path):
        bank = bank_writer.open_or_start(path, build_header(covered, archive.simulated))
        if bank.simulated != archive.simulated:
            raise InputError("one bank cannot hold both simulated and real weather", file=path)
        if not np.array_equal(bank.covered, covered):
            other = f"{archive.name} covers a different set of {covered.sum()}"
            cause = f"covers {bank.covered.sum()} grid points, and {other}"
            raise InputError(cause, file=path, advice="start another bank")
        whole = bank.whole_entries()
        # Damage is mended where the archive has the date. An entry with no date is a torn write.
        mendable = np.isin(bank.times, np.union1d(available, bank.times[whole]))
        if (lost := ~whole & ~np.isnat(bank.times) & ~mendable).any():
            raise bank.damage(int(lost.argmax()))
        if undated := int(np.isnat(bank.times).sum()):
            warn(f"{path}: dropping {counted(undated, 'record')} too damaged to show a date")
        _warn_of_changes(
            bank, np.flatnonzero(whole & np.isin(bank.times, available)), archive, pool
        )
        wanted = np.setdiff1d(available, bank.times[whole])
        calls = [
            (archive, year[start : start + _TIMES_AT_ONCE], covered)
            for year in by_year(wanted)
            for start in range(0, len(year), _TIMES_AT_ONCE)
        ]
        bank = bank_writer.append(bank, pool.map(pack_entries, calls, "packing"))
        added = len(bank.times) - len(whole)
        bank = bank_writer.put_in_order(bank, np.append(whole, np.ones(added, bool)))
        if not bank.times.size:
            raise InputError("every chart is blank", file=archive.name)
        sources = sorted(
            {name for pair in bank.sources(np.arange(len(bank.times))) for name in pair}
        )
    count, points = len(bank.times), int(covered.sum())
    first, last = bank.times[[0, -1]]
    return Packed(count, added, first, last, points, bank.simulated, tuple(sources))
