"""The stations whose 15-day forecasts a turn sends (§5.2.2)."""

import re
from collections.abc import Mapping, Sequence
from typing import Self

import numpy as np
from attrs import evolve, frozen

from emulator.core.calendar import window
from emulator.fnwc.constants import WEATHER_DAYS
from emulator.fnwc.output.regional_result import WeatherForecast
from emulator.fnwc.output.result import Forecast
from emulator.fnwc.running.regional import regional_dates
from emulator.fnwc.running.station_record import StationRecord
from emulator.pages.printing import typeable
from emulator.runs.operating.routine import Event, fingerprint
from formats.arrays import Times
from formats.errors import InputError, option

_ELEMENTS = (
    "wind_from_deg",
    "wind_speed_kt",
    "fastest_from_deg",
    "fastest_kt",
    "tmax_f",
    "tmin_f",
    "weather",
)
_LONGEST_NAME = 40  # in a file's name


@frozen
class StationService:
    records: Mapping[str, StationRecord]  # by the file of each one's forecast
    sectors: Sequence[int] | None

    @classmethod
    def of(cls, records: Sequence[StationRecord], sectors: Sequence[int] | None) -> Self:
        by_file = {}
        for record in records:
            name = "_".join(re.findall("[A-Z0-9]+", typeable(record.name)))[:_LONGEST_NAME]
            if (file := f"daily_weather_for_{name}.txt") in by_file:
                advice = f"give each station one {option('station')}, which may be a folder"
                raise InputError(
                    f"repeats {record.name}, a station that was already given",
                    file=record.files,
                    advice=advice,
                )
            by_file[file] = record
        return cls(dict(sorted(by_file.items())), sectors)

    def reads(self, candidates: Times) -> dict[str, str]:
        """Return a fingerprint of each station's weather in the days after the candidates."""
        days = np.unique(window(candidates[:, None], 0, WEATHER_DAYS - 1))
        return {
            f"the record of {record.name}": fingerprint(
                record.lon, *(record.on(days, element) for element in _ELEMENTS)
            )
            for record in self.records.values()
        }

    def send(self, result: Forecast, minutes: int) -> tuple[list[Event], dict[str, bytes]]:
        """Return the log's lines and the files. One station's failure stops no other product."""
        events, files = [], {}
        for file, record in self.records.items():
            product = f"15-day forecast for {record.name}"
            try:
                files[file] = self._weather(result, record).records()["daily_weather.txt"]
                events.append(Event(minutes, f"{product} sent", file))
            except InputError as error:
                events.append(Event(minutes, f"No {product}: {error.cause}"))
        return events, files

    def _weather(self, result: Forecast, record: StationRecord) -> WeatherForecast:
        chosen = regional_dates(result.computed, self.sectors, record.lon)
        weather = WeatherForecast.of(record, chosen, result.computed.constants)
        return evolve(weather, earlier=result.earlier)
