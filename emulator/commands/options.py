"""The parameters that several commands have in common."""

from typing import Any

from emulator.commands.parameters import named
from emulator.core.kinds import Choice, Input, Location, Switch, Text, Time, Whole
from formats.modern.hints import UNIT_SYSTEMS


def archive() -> Any:
    return named(
        Input(repeated=True),
        "Gridded analyses: a file, a folder or a glob. By default, the embedded simulated "
        "hemisphere.",
    )


def date() -> Any:
    return named(Time(), "The time from which to forecast, in UTC, as 2010-01-15T12.")


def first() -> Any:
    return named(Time(), "The time of the first case.", flag="from")


def last() -> Any:
    return named(Time(), "The time of the last case.", flag="to")


def every(days: int) -> Any:
    return named(Whole(1, 10_000, "DAYS"), "The days between cases.", days)


def last_day(usual: int, lowest: int, highest: int) -> Any:
    return named(Whole(lowest, highest), "The last day of the forecast.", usual)


def research() -> Any:
    return named(Switch(), "Search later years too.", False)


def stations() -> Any:
    return named(Input(), "A list of positions, for reports that have none.")


def units() -> Any:
    return named(
        Choice(UNIT_SYSTEMS),
        "The units of a daily table that names none: °F and inches, °C and mm, or tenths of those.",
    )


def grid() -> Any:
    return named(
        Input(), "Gridded data on whose latitudes and longitudes to write. By default, the archive."
    )


def scheduler() -> Any:
    return named(Text("ADDRESS"), "A Dask cluster to share the work over.", recorded=False)


def into() -> Any:
    return named(
        Location("DIR"), "The folder for downloads. By default $OLDCAST_DATA, or oldcast-data."
    )


def base_url() -> Any:
    return named(Text("URL"), "A server to ask in place of the services.")
