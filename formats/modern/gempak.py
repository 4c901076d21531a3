"""What GEMPAK's files of grids and of reports share. Both are read through gempakio."""

import datetime as dt
import logging
from typing import Any, Literal

import numpy as np

from formats.arrays import Time

_SIGNATURE = b"GEMPAK DATA MANAGEMENT FILE"
_VERSION, _FILE_TYPE = slice(28, 32), slice(92, 96)
_KINDS = {1: "surface", 2: "sounding", 3: "grid"}
_FIRST_YEAR_NOT_YET_COME = 2050


def kind_of(head: bytes) -> str | None:
    if not head.startswith(_SIGNATURE):
        return None
    order: Literal["big", "little"] = "big" if head[_VERSION] == b"\0\0\0\1" else "little"
    return _KINDS.get(int.from_bytes(head[_FILE_TYPE], order))


def library() -> Any:
    import gempakio

    # It remarks on every old file that it does not know the code for the data's source.
    logging.getLogger("gempakio").setLevel(logging.CRITICAL)
    return gempakio


def in_its_century(time: dt.datetime) -> Time:
    """Return the time, a century earlier if gempakio put its two-digit year in the future."""
    year = time.year - 100 if time.year >= _FIRST_YEAR_NOT_YET_COME else time.year
    return np.datetime64(time.replace(year=year), "m")
