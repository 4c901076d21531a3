"""The first column of a printout, which stays in view while the rest scrolls sideways."""

import re
from collections.abc import Sequence

from emulator.runs.annotations import Piece

_BEFORE_FIGURES = re.compile(r" *\S+(?=( +[-+./\d]+){4,} *$)")  # CAR 027 1348 -34 1355
_BEFORE_A_GAP = re.compile(r"( {0,4}\S+( \S+)*| +\d+)(?=  +\S)")  # SAN ANTONIO        --
_WIDEST = 26  # letters; a phone shows 38


def first_column(line: Sequence[Piece]) -> tuple[list[Piece], list[Piece]]:
    """Return a table row's name and its remainder. A line of prose is all remainder."""
    text = "".join(piece.text for piece in line)
    name = _BEFORE_A_GAP.match(text)
    if not name or name.end() > _WIDEST:
        name = _BEFORE_FIGURES.match(text)
    room = name.end() if name and name.end() <= _WIDEST else 0
    first, rest = [], []
    for piece in line:
        if room <= 0:
            rest.append(piece)
        elif piece.meaning:  # which is never cut in two
            first.append(piece)
        else:
            first.append(Piece(piece.text[:room]))
            rest += [Piece(piece.text[room:])] if piece.text[room:] else []
        room -= len(piece.text)
    return first, rest
