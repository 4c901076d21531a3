"""One station's record of daily weather, looked up by date."""

import numpy as np
from attrs import frozen

from emulator.commands.card import Use
from emulator.core.calendar import midnight
from emulator.core.lookup import indexes_in
from emulator.core.reports import open_station_files
from formats.arrays import Floats, Times
from formats.errors import InputError, first_few, option
from formats.modern.daily.reports import Daily, from_hourly
from formats.modern.hints import Hints
from formats.modern.records import Reports
from formats.modern.station_lists import called, place_of
from formats.modern.surface.reports import Surface
from formats.paths import Data, Paths


@frozen(eq=False)
class StationRecord:
    name: str
    files: str
    days: Daily  # in order

    @property
    def lon(self) -> float:
        return float(np.fmax.reduce(self.days.lon))

    def on(self, dates: Times, element: str) -> Floats:
        """Return one element of the weather on each date, or NaN if the record lacks that date."""
        rows = indexes_in(self.days.time, midnight(dates))
        values: Floats = getattr(self.days, element)[rows]
        values[rows < 0] = np.nan
        return values


def uses_of_reports(reports: Reports) -> list[Use]:
    if reports.kind == "sounding":
        return []
    return [Use("fnwc weather"), Use("fnwc verify --station")]


def read_station(
    paths: Paths, call: str | None, stations: Data | None, units: str | None
) -> StationRecord:
    files = open_station_files(paths, stations, Daily, Surface)
    reports = files.read(Daily, Hints(units=units)) if files.holds(Daily) else files.read(Surface)
    calls = np.unique(reports.station).tolist()
    chosen = calls if call is None else called(reports, call)
    if not calls:
        raise InputError("holds 0 stations", file=files.name)
    if len(chosen) != 1:
        cause = f"holds {len(calls)} stations ({first_few(calls, 4)})"
        raise InputError(cause, file=files.name, advice=f"choose one with {option('call')}")
    reports = reports[reports.station == chosen[0]]
    place = place_of(chosen[0], files.listed)
    days = reports if isinstance(reports, Daily) else from_hourly(reports)
    return StationRecord(place.name if place and place.name else chosen[0], files.name, days)
