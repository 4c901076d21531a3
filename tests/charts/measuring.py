"""Charts as a browser lays them out."""

from pathlib import Path


def chart_faults(page):
    """Return a line for each chart that is cut, and each word that is cut, tiny or overprinted."""
    return page.evaluate(Path(__file__).with_name("faults.js").read_text())
