"""What a file is, judged by its content and never by its name."""

import functools
from collections.abc import Iterator
from typing import TYPE_CHECKING, Literal, TypeAlias

from attrs import frozen

from formats.files import File
from formats.memory import HeldTable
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
        fitting = (layout for start in self._starts() for layout in LAYOUTS if layout.fits(start))
        return next(fitting, None)

    @functools.cached_property
    def kind(self) -> Kind | None:
        """Return what the file holds, or None if no reader of modern data knows it."""
        from formats.modern.station_lists import is_station_list

        if self.container:
            return "grid"
        if self.layout:
            return self.layout.record.kind
        return "stations" if any(map(is_station_list, self._starts())) else None

    @property
    def refusal(self) -> str | None:
        """Return why a file of a known kind, such as BUFR, is not read, and what to do."""
        from formats.modern import foreign

        return foreign.refusal(self._start)

    @property
    def lacking(self) -> list[str]:
        """Return the columns of which any one would give a table in no layout a usual one."""
        from formats.modern.layouts import USUAL
        from formats.modern.tables.rows import header_at

        gaps = (header_at(self._start, layout.columns)[1] for layout in USUAL.values())
        return list(dict.fromkeys(names[0] for names in gaps if len(names) == 1))

    def _starts(self) -> Iterator[Start]:
        """Yield what the file may be known by. A DataFrame's column names come before its text."""
        if isinstance(self.file, HeldTable):
            yield Start.of_columns(self.file)
        yield self._start

    @functools.cached_property
    def _start(self) -> Start:
        return Start.of(self.file)


def identify(file: File) -> Identity:
    """Return what the file is, from its first bytes."""
    return Identity(file, BANK if is_bank(file.head(64)) else container_of(file))
