"""Recognising a file of station reports by its content."""

from collections.abc import Callable
from typing import TypeAlias

from attrs import frozen

from formats.files import File
from formats.modern import gempak, gempak_reports
from formats.modern.daily import ghcn
from formats.modern.daily.reports import Daily
from formats.modern.daily.tables import BY_DAY, DWD, ECAD, GSOD, KNMI, METEOSTAT, METEOSTAT_BULK
from formats.modern.hints import Hints
from formats.modern.records import Reports
from formats.modern.soundings import igra, texts
from formats.modern.soundings.reports import Soundings
from formats.modern.soundings.tables import SOUNDING_TABLE
from formats.modern.surface import airways_text, isd, lcd, metar_text
from formats.modern.surface.decoded_metars import AWC, METPY
from formats.modern.surface.reports import Surface
from formats.modern.surface.tables import GHCN_HOURLY, ISD_LITE, MESONET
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

# These may give no month or year.
UNDATED = (
    Reader("TEMP, part A", Soundings, texts.is_temp, texts.read_temp),
    Reader("METAR reports", Surface, metar_text.is_metar, metar_text.read_metar),
    Reader("airways (SA) reports", Surface, airways_text.is_airways, airways_text.read_airways),
)
# The first that fits is taken, so a particular layout comes before a general one.
LAYOUTS: tuple[Layout, ...] = (
    Reader(
        "GEMPAK surface reports",
        Surface,
        lambda start: gempak.kind_of(start.head) == "surface",
        gempak_reports.read_surface,
    ),
    Reader(
        "GEMPAK soundings",
        Soundings,
        lambda start: gempak.kind_of(start.head) == "sounding",
        gempak_reports.read_soundings,
    ),
    Reader("IGRA version 2 soundings", Soundings, igra.is_igra, igra.read_igra),
    Reader(
        "the Iowa Mesonet's soundings", Soundings, texts.is_mesonet_json, texts.read_mesonet_json
    ),
    Reader(
        "the University of Wyoming's soundings", Soundings, texts.is_wyoming, texts.read_wyoming
    ),
    Reader("GHCN-Daily (.dly)", Daily, ghcn.is_dly, ghcn.read_dly),
    Reader("GHCN-Daily, a row for each value", Daily, ghcn.is_by_value, ghcn.read_by_value),
    ISD_LITE,
    isd.ISD,
    isd.ISD_CSV,
    lcd.LCD,
    GHCN_HOURLY,
    SOUNDING_TABLE,
    MESONET,
    AWC,
    GSOD,
    ECAD,
    KNMI,
    DWD,
    METEOSTAT,
    METEOSTAT_BULK,
    BY_DAY,
    METPY,
    metar_text.METAR_TABLE,
    *UNDATED,
)
# A file that fits nothing is given to one of these, whose message says which column is lacking.
USUAL: dict[str, TableLayout] = {
    "sounding": SOUNDING_TABLE,
    "surface": MESONET,
    "daily": BY_DAY,
}
