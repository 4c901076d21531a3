"""What a file is, judged by its content and never by its name."""

import functools
from typing import TYPE_CHECKING, Literal, TypeAlias

from attrs import frozen

from formats.files import File
from formats.modern.gridded.containers import container_of
from formats.modern.text import Start
from formats.period.bank import is_bank

if TYPE_CHECKING:
    from formats.modern.layouts import Layout

Kind: TypeAlias = Literal["grid", "sounding", "surface", "daily", "stations"]
BANK = "data bank"


@frozen(slots=False)
class Identity:
    """What a file is. The readers of text are loaded and tried only if a caller asks."""

    file: File
    container: str | None  # of grids: netCDF, GRIB, zarr, GEMPAK, xarray or BANK

    @functools.cached_property
    def layout(self) -> "Layout | None":
        """Return the layout of a file of station reports, or None for any other file."""
        from formats.modern.layouts import LAYOUTS

        if self.container:
            return None
        return next((layout for layout in LAYOUTS if layout.fits(self._start)), None)

    @functools.cached_property
    def kind(self) -> Kind | None:
        """Return what the file holds, or None if no reader of modern data knows it."""
        from formats.modern.station_lists import is_station_list

        if self.container:
            return "grid"
        if self.layout:
            return self.layout.record.kind
        return "stations" if is_station_list(self._start) else None

    @property
    def refusal(self) -> str | None:
        """Return why a file of a known kind, such as BUFR, is not read, and what to do."""
        from formats.modern import foreign

        return foreign.refusal(self._start)

    @functools.cached_property
    def _start(self) -> Start:
        return Start.of(self.file)


def identify(file: File) -> Identity:
    """Return what the file is, from its first bytes."""
    return Identity(file, BANK if is_bank(file.head(64)) else container_of(file))
