"""Recognising a file of station reports by its content."""

from collections.abc import Callable
from typing import TypeAlias

from attrs import frozen

from formats.files import File
from formats.modern import gempak
from formats.modern.daily import ghcn as ghcn_daily
from formats.modern.daily import tables as daily_tables
from formats.modern.daily.reports import Daily
from formats.modern.hints import Hints
from formats.modern.records import Reports
from formats.modern.soundings import igra
from formats.modern.soundings import tables as sounding_tables
from formats.modern.soundings import texts as sounding_texts
from formats.modern.soundings.reports import Soundings
from formats.modern.surface import airways_text, isd, lcd, metar_text
from formats.modern.surface import tables as hourly_tables
from formats.modern.surface.reports import Surface
from formats.modern.tables.declared import TableLayout
from formats.modern.text import Start


@frozen
class Reader:
    """A layout that is not a table, and so has code of its own."""

    name: str
    record: type[Reports]
    fits: Callable[[Start], bool]
    read: Callable[[File, Hints], Reports]


Layout: TypeAlias = Reader | TableLayout

# These give no month or year.
UNDATED = (
    Reader("TEMP, part A", Soundings, sounding_texts.is_temp, sounding_texts.read_temp),
    Reader("METAR reports", Surface, metar_text.is_metar, metar_text.read_metar),
    Reader("airways (SA) reports", Surface, airways_text.is_airways, airways_text.read_airways),
)
# The first that fits is taken, so a particular layout comes before a general one.
LAYOUTS: tuple[Layout, ...] = (
    Reader(
        "GEMPAK surface reports",
        Surface,
        lambda start: gempak.kind_of(start.head) == "surface",
        gempak.read_surface,
    ),
    Reader(
        "GEMPAK soundings",
        Soundings,
        lambda start: gempak.kind_of(start.head) == "sounding",
        gempak.read_soundings,
    ),
    Reader("IGRA version 2 soundings", Soundings, igra.is_igra, igra.read_igra),
    Reader(
        "the Iowa Mesonet's soundings",
        Soundings,
        sounding_texts.is_mesonet_json,
        sounding_texts.read_mesonet_json,
    ),
    Reader(
        "the University of Wyoming's soundings",
        Soundings,
        lambda start: start.has_line(sounding_texts.WYOMING_TITLE, within=20),
        sounding_texts.read_wyoming,
    ),
    Reader("GHCN-Daily (.dly)", Daily, ghcn_daily.is_dly, ghcn_daily.read_dly),
    Reader(
        "GHCN-Daily, a row for each value", Daily, ghcn_daily.is_by_value, ghcn_daily.read_by_value
    ),
    hourly_tables.ISD_LITE,
    isd.ISD,
    isd.ISD_CSV,
    lcd.LCD,
    hourly_tables.GHCN_HOURLY,
    sounding_tables.SOUNDING_TABLE,
    hourly_tables.MESONET,
    daily_tables.GSOD,
    daily_tables.ECAD,
    daily_tables.KNMI,
    daily_tables.DWD,
    daily_tables.METEOSTAT,
    daily_tables.METEOSTAT_BULK,
    daily_tables.BY_DAY,
    *UNDATED,
)
# A file that fits nothing is given to one of these, whose message says which column is lacking.
USUAL: dict[str, Layout] = {
    "sounding": sounding_tables.SOUNDING_TABLE,
    "surface": hourly_tables.MESONET,
    "daily": daily_tables.BY_DAY,
}


def layout_of(start: Start) -> Layout | None:
    return next((layout for layout in LAYOUTS if layout.fits(start)), None)
