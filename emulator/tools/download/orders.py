"""What a user or a program asks of one source, and the downloads that it comes to."""

import shlex
from collections.abc import Sequence
from pathlib import Path
from typing import Literal, get_args

import attrs
from attrs import frozen

from emulator.core.calendar import When, as_datetime, parse_time
from emulator.core.constants import check_choice
from emulator.core.polar import BESK_GRIDS
from emulator.tools.download import gfs, samples, services
from emulator.tools.download.files import Download
from emulator.tools.download.services import STATION_LISTS
from formats.arrays import DAY
from formats.errors import InputError, gathering, import_extra, option
from formats.files import File
from formats.modern.station_lists import read_station_list

SourceName = Literal["sample", "ncep", "gfs", "normals", "igra", "raob", "asos", "ghcn"]
SOURCES = get_args(SourceName)
_FLAGS = {"first": "from", "last": "to"}
_IGRA_AREA = 300, 1945  # for a size, before the list is at hand: its stations, and their first year


@frozen
class DownloadOrder:
    """The arguments of `oldcast fetch`."""

    source: str
    name: str | None = None  # of a sample
    first: When | None = None
    last: When | None = None
    station: Sequence[str] = ()
    network: Sequence[str] = ()
    level: Sequence[int] = ()
    area: str | None = None
    with_list: bool = False
    season: When | None = None
    hour: Sequence[int] = ()
    hours: int | None = None

    @property
    def folder_name(self) -> str:
        return self.name or self.source

    def command(self) -> str:
        words = ["oldcast", "fetch", self.source, *filter(None, [self.name])]
        for name, value in list(attrs.asdict(self).items())[2:]:
            if value is not None and value is not False:
                for item in value if isinstance(value, list | tuple) else [value]:
                    words += [f"--{_FLAGS.get(name, name)}", str(item)]
        return shlex.join(words)

    def downloads(self, folder: Path) -> list[Download]:
        """Return the files to get. For IGRA by area, that is the station list until it has come."""
        check_choice("SOURCE", self.source, SOURCES)
        if self.source == "sample":
            return samples.sample(self.name)
        if self.name is not None:
            raise InputError("only `fetch sample` takes a name", advice=f"see {option('station')}")
        if self.source == "normals":
            return services.normals()
        listed = (
            [STATION_LISTS[self.source]] if self.with_list and self.source in STATION_LISTS else []
        )
        if self.source == "ghcn":
            return listed + services.ghcn(self.station)
        if self.source == "igra":
            return listed + self._igra_stations() if self.station else self._igra_area(folder)
        start, end = services.period(self.source, self.first, self.last)
        if self.source == "asos":
            services.networks_in_doubt(self.network)
            return services.asos(start, end, self.station, self.network)
        if self.source == "raob":
            return services.raob(start, end)
        if self.source == "gfs":
            hours = 36 if self.hours is None else self.hours
            named_hour = [as_datetime(start).hour // 6 * 6]
            return gfs.runs(services.at_hours(start, end, self.hour or named_hour), hours)
        periods = [(start, end)]
        if self.season is not None:
            periods = services.seasons(start, end, parse_time(self.season))
        return services.ncep(periods, self.level or (500, 1000), self.hour)

    def require_reader(self) -> None:
        """Refuse an order whose files could not be read here."""
        if self.source == "gfs":
            import_extra("cfgrib", "cfgrib", "reading the GFS")

    def lacking(self, folder: Path) -> list[Download]:
        return [download for download in self.downloads(folder) if not download.is_in(folder)]

    def estimated_bytes(self, folder: Path) -> int:
        """Return the size of what is lacking, without asking any server."""
        lacking = self.lacking(folder)
        if self.source == "igra" and self.downloads(folder) == lacking == [STATION_LISTS["igra"]]:
            count, since = _IGRA_AREA
            span = services.period("igra", self.first, self.last)
            lacking = lacking + [services.igra_period("0" * 11, since, *span)] * count
        return sum(download.estimated_bytes or 0 for download in lacking)

    def _igra_stations(self) -> list[Download]:
        whole = services.igra(self.station)
        if self.first is None:
            return whole
        span = services.period("igra", self.first, self.last)
        return [
            services.igra_period(download.name[:11], _IGRA_AREA[1], *span) for download in whole
        ]

    def _igra_area(self, folder: Path) -> list[Download]:
        grid, listed = BESK_GRIDS[self.area or "atlantic"], STATION_LISTS["igra"]
        start, end = services.period("igra", self.first, self.last)
        if not listed.whole_path(folder).is_file():
            return [listed]
        with gathering():  # the list has rows with no station, which are of no concern here
            places = read_station_list(File(listed.whole_path(folder)))
        first_year, last_year = as_datetime(start).year, as_datetime(end).year
        newest = max((place.years[1] for place in places.values() if place.years), default=0)
        if first_year >= newest:  # the list cannot yet say who reported then
            first_year = newest - 1
        settled = end + services.SOUNDINGS_SETTLE_DAYS * DAY
        downloads = [listed]
        for station, place in sorted(places.items()):
            opened, closed = place.years or (0, 0)
            was_open = opened <= last_year and closed >= first_year
            if was_open and grid.holds(*grid.to_xy(place.lat, place.lon)):
                (whole,) = services.igra([station])
                fetched = whole.fetched_at(folder)
                downloads.append(
                    whole
                    if fetched is not None and fetched >= settled
                    else services.igra_period(station, opened, start, end)
                )
        return downloads
