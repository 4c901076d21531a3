"""Choosing a large table's lines by their time, without reading the rest of each."""

import datetime as dt
import operator
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import numpy as np

from formats.arrays import DAY, Time, Times
from formats.modern.collector import without_collection
from formats.modern.tables import spellings
from formats.modern.tables.rows import Header, split_rows
from formats.modern.tables.table import time_columns, time_text


class PeriodFilter:
    """A filter that keeps the lines whose time is in a period, or is in any doubt."""

    def __init__(self, header: Header, period: tuple[Time, Time] | None) -> None:
        self.separator, self.names = header.separator, time_columns(header.names)
        self.places = [header.names.index(name) for name in self.names]
        self.period = period if self.places else None
        self.day_orders: set[spellings.DayOrder] = set()
        self._is_wanted: dict[Any, bool] = {None: True}
        self._other_times: list[dt.datetime] = []

    def wanted(self, lines: list[str]) -> list[bool]:
        if self.period is None:
            return [True] * len(lines)
        keys = self._time_cells(lines)
        for key in set(keys) - self._is_wanted.keys():
            cells = [key] if isinstance(key, str) else key
            self._is_wanted[key] = self._may_be_wanted(
                [cell.strip() for cell in cells], self.period
            )
        return list(map(self._is_wanted.__getitem__, keys))

    def passed_over(self) -> Times:
        return np.unique(np.array(self._other_times, "M8[m]"))

    def _time_cells(self, lines: list[str]) -> list[Any]:
        last, pick = max(self.places), operator.itemgetter(*self.places)
        rows: Iterable[list[str]]
        if self.separator == " " or any('"' in line for line in lines):
            rows = split_rows(lines, self.separator)
        else:
            rows = (line.split(self.separator, last + 1) for line in lines)
        with without_collection():
            return [pick(row) if len(row) > last else None for row in rows]

    def _may_be_wanted(self, cells: list[str], period: tuple[Time, Time]) -> bool:
        text = time_text(self.names, cells).lstrip("'")
        self.day_orders |= spellings.day_orders([text])
        orders: tuple[spellings.DayOrder, ...] = "day first", "month first"
        readings = []
        for order in orders[: 1 if text[:4].isdecimal() else 2]:
            with suppress(ValueError):
                readings.append(spellings.time(text, order))
        # Between blanks, a date and its clock are two cells, and only the date is seen here.
        start = period[0] - DAY if self.separator == " " else period[0]
        if not readings or any(start <= np.datetime64(time) <= period[1] for time in readings):
            return True
        self._other_times.append(readings[0])
        return False
