"""Charts as a browser lays them out."""

import io
import unicodedata
from pathlib import Path

from pypdf import PdfReader


def chart_faults(page):
    """Return a line for each chart that is cut, and each word that is cut, tiny or overprinted."""
    return page.evaluate(Path(__file__).with_name("faults.js").read_text())


def squeezed(text):
    return "".join(unicodedata.normalize("NFKC", text).split())  # ligatures are undone


def sheets_of(pdf):
    return [squeezed(sheet.extract_text()) for sheet in PdfReader(io.BytesIO(pdf)).pages]


def printed_sheets(page):
    """Return each sheet's words. Drawings keep their room but not their ink, which reads slowly."""
    style = page.add_style_tag(
        content=".drawing { visibility: hidden } #constants { display: none }"
    )
    pdf = page.pdf()
    style.evaluate("style => style.remove()")
    return sheets_of(pdf)


def wider_than_the_sheet(page):
    """Return the start of whatever overhangs a sheet of A4, or is cut by its own box, in print."""
    screen = page.viewport_size
    page.set_viewport_size({"width": 680, "height": 1009})  # within margins of 15 mm
    page.emulate_media(media="print")
    found = page.evaluate(Path(__file__).with_name("too_wide.js").read_text())
    page.emulate_media(media="null")
    page.set_viewport_size(screen)
    return found
