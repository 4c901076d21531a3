"""A DataFrame as a table. Columns of numbers and of times are taken as they are."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from attrs import define, field

from formats.arrays import Bools, Floats, Time, Times
from formats.modern.cells import Cells
from formats.modern.tables.table import SENTINELS, CellTable

_HALF_A_MINUTE = np.timedelta64(30, "s")


@define(slots=False)
class FrameTable(CellTable):
    """A table whose cells stay in a DataFrame. `lines` numbers its rows as pandas shows them."""

    frame: Any = field(kw_only=True)
    _report_times: Times | None = field(default=None, init=False)

    def place(self, row: int) -> str:
        return f"row {self.lines[row]}"

    def cells_at(self, place: int) -> Cells:
        return _cells(self.frame.iloc[:, place])

    def rows_at(self, rows: list[int]) -> list[list[str]]:
        if not rows:
            return []
        columns = [_cells(column).tolist() for _, column in self.frame.iloc[rows].items()]
        return list(map(list, zip(*columns, strict=True)))

    def numbers(
        self, name: str, words: Mapping[str, float] | None = None, cells: Cells | None = None
    ) -> Floats:
        column = self._column_of_kind(name, "iuf") if cells is None else None
        if column is None:
            return super().numbers(name, words, cells)
        values: Floats = column.to_numpy(np.float64, na_value=np.nan)
        if np.isinf(values).any():
            return super().numbers(name, words)  # which names the row
        if column.dtype.kind == "f" and column.dtype.itemsize < 8:
            # Single precision holds 1013.2 as 1013.2000122: take the decimal that was meant.
            distinct, places = np.unique(values, return_inverse=True)
            singles = distinct.astype(f"f{column.dtype.itemsize}")
            values = singles.astype(str).astype(np.float64)[places]
        return np.where(np.isin(values, SENTINELS), np.nan, values)

    def times(self, name: str, cells: Cells | None = None) -> Times:
        column = self._column_of_kind(name, "M") if cells is None else None
        if column is None or column.hasnans:
            return super().times(name, cells)
        if self.form.of_days:
            return np.asarray(column.dt.tz_localize(None).to_numpy("M8[D]")).astype("M8[m]")
        in_utc = column.to_numpy("M8[us]")  # whatever the column's time zone
        return np.asarray(in_utc + _HALF_A_MINUTE).astype("M8[m]")

    def report_times(self) -> Times:
        if self._report_times is None:
            self._report_times = super().report_times()
        return self._report_times

    def keep(self, rows: Bools) -> None:
        self.frame, self.garbled = self.frame[rows], self.garbled[rows]
        self.lines = np.array(self.lines)[rows].tolist()
        if self._report_times is not None:
            self._report_times = self._report_times[rows]

    def keep_period(self, first: Time, last: Time) -> None:
        """Drop the rows of other times. A row whose time cannot be read stays, as garbled."""
        times = self.report_times()
        outside = (times < first) | (times > last)
        self.passed_over = np.unique(times[outside])
        self.keep(~outside)

    def _column_of_kind(self, name: str, kinds: str) -> Any:
        """Return the only column of this name if it is of one of NumPy's `kinds`, or else None."""
        if self.header.names.count(name) != 1:
            return None
        column = self.frame.iloc[:, self.header.names.index(name)]
        return column if column.dtype.kind in kinds else None


def _cells(column: Any) -> Cells:
    if column.dtype == object:  # its cells may be of any type, even one that cannot be hashed
        column = column.astype(str).where(column.notna())
    codes, distinct = column.factorize()
    texts = [text.strip() for text in distinct.to_series().astype(str).tolist()]
    has_gaps = (codes < 0).any()  # pandas gives a missing cell the code -1
    return Cells([*texts, ""], codes % (len(texts) + 1)) if has_gaps else Cells(texts, codes)
