"""Station identifiers, and the columns that every table of stations shares."""

import re
import unicodedata
from collections.abc import Sequence

PLACE_ALIASES: dict[str, Sequence[str]] = {
    "station": ("station_id", "id", "stid", "stn", "wmo", "wmo_id", "call", "station_number"),
    "lat": ("latitude", "lat_deg"),
    "lon": ("longitude", "long", "lng", "lon_deg"),
    "elevation": ("elev", "elevation_m", "elev_m"),
}
# As 71,823 or 71 823.
_IN_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}([\s,.'’])[0-9]{3}(\1[0-9]{3})*")


def station_id(typed: str) -> str:
    """Return the identifier in capitals, undoing what a spreadsheet does to a station's number."""
    text = unicodedata.normalize("NFC", typed.strip())  # macOS may split å into a and a ring
    if grouped := _IN_THOUSANDS.fullmatch(text):
        text = text.replace(grouped[1], "")
    if number := re.fullmatch(r"(\d{1,5})(?:[.,]0+)?", text, re.A):
        return number[1].zfill(5)
    return text.upper()
