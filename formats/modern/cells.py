"""A column of text, kept so that each distinct cell is converted only once."""

import itertools
from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from attrs import frozen
from numpy.typing import DTypeLike, NDArray

from formats.arrays import Ints, Texts


@frozen(eq=False)
class Cells:
    texts: list[str]  # the distinct cells
    codes: Ints  # for each row, its cell's index in `texts`

    @classmethod
    def of(cls, cells: Iterable[str]) -> "Cells":
        code_of: dict[str, int] = defaultdict(itertools.count().__next__)
        codes = np.fromiter(map(code_of.__getitem__, cells), np.int64)
        return cls(list(code_of), codes)

    def __getitem__(self, row: int) -> str:
        return self.texts[int(self.codes[row])]

    def take(self, rows: Any) -> "Cells":
        """Return the cells of some rows, without the texts that only other rows have."""
        codes = self.codes[rows]
        is_used = np.bincount(codes) > 0
        texts = [self.texts[code] for code in np.flatnonzero(is_used).tolist()]
        return Cells(texts, (is_used.cumsum() - 1)[codes])

    def edited(self, edit: Callable[[str], str]) -> "Cells":
        return Cells(list(map(edit, self.texts)), self.codes)

    def converted(self, convert: Callable[[str], Any], dtype: DTypeLike) -> NDArray[Any]:
        """Return an array of each row's converted cell."""
        return np.array(list(map(convert, self.texts)), dtype)[self.codes]

    def unique(self) -> tuple[Texts, Ints]:
        """Return the texts in order, and each row's index in them, without sorting the rows."""
        texts, places = np.unique(np.array(self.texts, np.str_), return_inverse=True)
        return texts, places[self.codes]

    def tolist(self) -> list[str]:
        return list(map(self.texts.__getitem__, self.codes.tolist()))
