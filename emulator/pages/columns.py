"""The first column of a printout, which stays in view while the rest scrolls sideways."""

import itertools
import re
from collections.abc import Iterator, Sequence

from emulator.pages.printout import Group, Line, line_text, shown_groups

_BEFORE_A_GAP = re.compile(r"( {0,4}\S+( \S+)*| +\d+)(?=  +\S)")  # SAN ANTONIO        --
_BEFORE_FIGURES = re.compile(r" *\S+(?=( +[-+./\d]+){4,} *$)")  # CAR 027 1348 -34 1355
_WIDEST = 25  # letters; a phone shows 38


def _name_width(line: Sequence[Group]) -> int:
    """Return the width of the name with which a table's row begins, or 0 for a line of prose."""
    names = (pattern.match(line_text(line)) for pattern in (_BEFORE_A_GAP, _BEFORE_FIGURES))
    return next((name.end() for name in names if name and name.end() <= _WIDEST), 0)


def _cut(line: Sequence[Group], width: int) -> tuple[list[Group], list[Group]]:
    first, rest = [], []
    for group in line:
        if width <= 0:
            rest.append(group)
        elif group.meaning or len(group.text) <= width:  # a group with a meaning stays whole
            first.append(group)
        else:
            first.append(Group(group.text[:width]))
            rest.append(Group(group.text[width:]))
        width -= len(group.text)
    return first, rest


def first_columns(lines: Sequence[Line]) -> Iterator[tuple[list[Group], list[Group]]]:
    """Yield each line's first column and the rest. Rows that stand together are cut alike."""
    grouped = map(shown_groups, lines)
    for _, together in itertools.groupby(grouped, lambda line: _name_width(line) > 0):
        rows = list(together)
        widest = max(map(_name_width, rows))
        for row in rows:
            after_name = line_text(row)[_name_width(row) :]
            next_group = len(line_text(row)) - len(after_name.lstrip())
            yield _cut(row, min(widest + 1, next_group) if widest else 0)
