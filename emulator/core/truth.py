"""Checks that forecasts are scored against analyses, and never against other forecasts."""

import numpy as np

from emulator.core.archive import Archive
from formats.arrays import Floats, Times
from formats.errors import InputError
from formats.modern.gridded.source import Contents


def is_forecast(contents: Contents) -> bool:
    """Return whether the charts are a forecast's. Even its hour 0 need not be an analysis."""
    is_hindcast = any(" hindcast " in step for step in contents.lineage.steps[-1:])
    return contents.has_leads or is_hindcast


def as_truth(archive: Archive) -> Archive:
    """Return the archive, unless it holds a forecast of height or pressure."""
    for source in archive.sources:
        if source.contents.quantity in ("z500", "z1000", "slp") and is_forecast(source.contents):
            raise InputError(
                "holds a forecast, which cannot stand for what happened",
                file=source.contents.file,
                advice="give analyses, such as a reanalysis",
            )
    return archive


def outcome_only(charts: Floats, archive: Archive, times: Times) -> Floats:
    """Return a base's chart and those after it, with NaN for each later one that is a forecast."""
    is_forecast_chart = archive.leads("z500", times).astype(bool)
    is_forecast_chart[0] = False
    return np.where(is_forecast_chart[:, None, None], np.nan, charts)
