"""The grids of a GEMPAK file that the programs can use, each as a group of its own."""

import datetime as dt
import functools
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from formats.arrays import Ints
from formats.files import File
from formats.modern import gempak
from formats.modern.gridded.groups import SINCE_1970, ArrayGroup, RawVariable

# By parameter, vertical coordinate and level: our name, and the unit. None stands for any.
_WANTED: dict[tuple[str, str | None, int | None], tuple[str, str]] = {
    ("HGHT", "PRES", 500): ("z500", "m"),
    ("HGHT", "PRES", 1000): ("z1000", "m"),
    ("HGHT", "NONE", 0): ("terrain", "m"),
    ("PMSL", None, None): ("pmsl", "hPa"),
    ("EMSL", None, None): ("mslet", "hPa"),
    ("P06M", None, None): ("p06m", "mm"),
    ("P12M", None, None): ("p12m", "mm"),
}


def _ours(grid: Any) -> tuple[str, str] | None:
    return _WANTED.get((grid.PARM, grid.COORD, grid.LEVEL1)) or _WANTED.get((grid.PARM, None, None))


def _minutes(times: Iterable[dt.datetime]) -> Ints:
    return np.array([gempak.in_its_century(time) for time in times]).astype(np.int64)


@functools.lru_cache(maxsize=8)
def gempak_groups(_file: File, path: Path, _stamp: object) -> list[ArrayGroup]:
    opened = gempak.library().GempakGrid(path)
    by_name: dict[tuple[str, str], list[Any]] = {}
    for grid in sorted(opened.gdinfo(), key=lambda grid: grid.GRIDNO):
        if ours := _ours(grid):
            by_name.setdefault(ours, []).append(grid)
    groups = []
    for (name, units), grids in by_name.items():
        charts = []
        for grid in grids:
            opened._gdinfo = {grid}  # its own search cannot tell two runs' grids apart
            charts.append(opened.gdxarray()[0].values[0, 0])
        starts = _minutes(opened.column_headers[grid.GRIDNO].GDT1 for grid in grids)
        variables = [
            RawVariable.of(name, ("time", "y", "x"), np.array(charts), units=units),
            RawVariable.of(
                "valid_time", ("time",), _minutes(grid.DATTIM1 for grid in grids), units=SINCE_1970
            ),
            RawVariable.of("reference_time", ("time",), starts, units=SINCE_1970),
            RawVariable.of("lat", ("y", "x"), np.asarray(opened.lat)),
            RawVariable.of("lon", ("y", "x"), np.asarray(opened.lon)),
        ]
        groups.append(ArrayGroup({variable.name: variable for variable in variables}, {}))
    return groups
