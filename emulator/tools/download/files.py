"""One file to get: its name, its address, and what it must prove to be."""

import os
import re
from pathlib import Path
from urllib.parse import urlsplit

import numpy as np
from attrs import evolve, frozen

from formats import limits
from formats.arrays import DAY, Time
from formats.errors import InputError, option, shown

USUAL_FOLDER = "oldcast-data"
_LIST_LASTS = 30 * DAY


def data_folder() -> Path:
    return Path(os.environ.get("OLDCAST_DATA") or USUAL_FOLDER).expanduser()


def now() -> Time:
    return np.datetime64("now", "m")


def size_in_words(size: float) -> str:
    return f"about {size / limits.MEGABYTE:,.1f} MB"


@frozen
class Download:
    name: str
    url: str
    kind: str  # grid, sounding, surface, daily or stations
    estimated_bytes: int | None = None  # of what is sent, which may be more than is kept
    sha256: str | None = None
    ends: Time | None = None  # of its period
    settles_days: int = 0  # how long after that the service may still add to it
    chart_times: tuple[Time, ...] = ()  # that a grid must hold
    may_be_absent: bool = False  # one of many, of which some are expected to have no data
    only_500_mb: tuple[Time, Time] | None = None  # what to keep of an IGRA file
    grib_hours: tuple[int, ...] = ()  # the leads of a GFS run, each of which is a file there
    fallback_urls: tuple[str, ...] = ()  # to try in turn if the server has nothing at `url`

    @property
    def urls(self) -> tuple[str, ...]:
        return self.url, *self.fallback_urls

    @property
    def is_provisional(self) -> bool:
        return self.ends is not None and bool(now() < self.ends + self.settles_days * DAY)

    def whole_path(self, folder: Path) -> Path:
        return folder / self.name

    def partial_path(self, folder: Path) -> Path:
        """Return where the file lies while the service may still add to it."""
        return (folder / self.name).with_suffix(f".partial{Path(self.name).suffix}")

    def empty_mark(self, folder: Path) -> Path:
        """Return the path of the marker that says the service had nothing for the period."""
        return folder / f".{self.name}.empty"

    def fetched_at(self, folder: Path) -> Time | None:
        path = self.whole_path(folder)
        return np.datetime64(int(path.stat().st_mtime), "s") if path.is_file() else None

    def is_in(self, folder: Path) -> bool:
        """Return whether there is no need to fetch it: it is final, and is not an old list."""
        if (fetched := self.fetched_at(folder)) is None:
            return self.empty_mark(folder).is_file()
        return self.kind != "stations" or bool(now() < fetched + _LIST_LASTS)

    def moved_to(self, base_url: str | None) -> "Download":
        url, *others = (on_server(url, base_url) for url in self.urls)
        return evolve(self, url=url, fallback_urls=tuple(others))


def on_server(url: str, base_url: str | None) -> str:
    """Return the address with the same path and query on another server, if one is given."""
    if base_url is None:
        return url
    if not re.fullmatch(r"https?://[^\s?#]+", base_url, re.A) or not base_url.isascii():
        raise InputError(
            f"{option('base_url')} takes an http or https address, not {shown(base_url)}"
        )
    parts = urlsplit(url)
    return base_url.rstrip("/") + url.removeprefix(f"{parts.scheme}://{parts.netloc}")
