"""The first column of a printout, which stays in view while the rest scrolls sideways."""

import itertools
import re
from collections.abc import Iterator, Sequence

from emulator.pages.annotations import Piece

_BEFORE_A_GAP = re.compile(r"( {0,4}\S+( \S+)*| +\d+)(?=  +\S)")  # SAN ANTONIO        --
_BEFORE_FIGURES = re.compile(r" *\S+(?=( +[-+./\d]+){4,} *$)")  # CAR 027 1348 -34 1355
_WIDEST = 25  # letters; a phone shows 38


def _text(line: Sequence[Piece]) -> str:
    return "".join(piece.text for piece in line)


def _name_width(line: Sequence[Piece]) -> int:
    """Return the width of the name with which a table's row begins, or 0 for a line of prose."""
    names = (pattern.match(_text(line)) for pattern in (_BEFORE_A_GAP, _BEFORE_FIGURES))
    return next((name.end() for name in names if name and name.end() <= _WIDEST), 0)


def _cut(line: Sequence[Piece], width: int) -> tuple[list[Piece], list[Piece]]:
    first, rest = [], []
    for piece in line:
        if width <= 0:
            rest.append(piece)
        elif piece.meaning or len(piece.text) <= width:  # a group with a meaning stays whole
            first.append(piece)
        else:
            first.append(Piece(piece.text[:width]))
            rest.append(Piece(piece.text[width:]))
        width -= len(piece.text)
    return first, rest


def first_columns(lines: Sequence[Sequence[Piece]]) -> Iterator[tuple[list[Piece], list[Piece]]]:
    """Yield each line's first column and the rest. Rows that stand together are cut alike."""
    for _, group in itertools.groupby(lines, lambda line: _name_width(line) > 0):
        rows = list(group)
        widest = max(map(_name_width, rows))
        for row in rows:
            after_name = _text(row)[_name_width(row) :]
            next_group = len(_text(row)) - len(after_name.lstrip())
            yield _cut(row, min(widest + 1, next_group) if widest else 0)
