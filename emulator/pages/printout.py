"""A printout as rows of (text, meaning), from which come both its text and its report page."""

import itertools
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple, TypeAlias, cast

from attrs import frozen

Meaning: TypeAlias = str | Callable[[], str]  # a function is called only for the report page


class Group(NamedTuple):
    """Some text of a line, with any spaces that pad it, and what it means."""

    text: str
    meaning: Meaning = ""


Line: TypeAlias = str | Sequence[Group | str]  # its parts are joined with nothing between


@frozen
class Table:
    """Rows under a heading, which the report page keeps in view while they are."""

    heading: Sequence[Line]
    rows: Sequence[Line]


Block: TypeAlias = Line | Table


def explained(line: str, meanings: Sequence[Meaning]) -> Line:
    """Return a line that a record's layout has typed, with a meaning for each of its words.

    The first meaning covers any spare words, such as those of a name. If there are too few words,
    the line has no meanings, rather than wrong ones.
    """
    words = re.findall(r"\s*\S+", line)
    in_first = len(words) - len(meanings) + 1
    if in_first < 1:
        return line
    return list(map(Group, ["".join(words[:in_first]), *words[in_first:]], meanings))


def line_text(line: Line) -> str:
    if isinstance(line, str):
        return line
    return "".join([part if isinstance(part, str) else part.text for part in line])


def text_lines(blocks: Iterable[Block]) -> list[str]:
    """Return the lines as they are printed."""
    lines: list[Line] = []
    for block in blocks:
        lines += [*block.heading, *block.rows] if isinstance(block, Table) else [block]
    return [line_text(line).rstrip() for line in lines]


def stretches(blocks: Iterable[Block]) -> Iterator[Table]:
    """Yield each table, and the lines between tables as a table with no heading."""
    for is_table, together in itertools.groupby(blocks, lambda block: isinstance(block, Table)):
        if is_table:
            tables = cast("Iterator[Table]", together)
            yield from (table for table in tables if table.heading or table.rows)
        else:
            yield Table((), list(cast("Iterator[Line]", together)))


def shown_groups(line: Line) -> list[Group]:
    """Return a line's groups for the page: each meaning in words, and apart from its padding."""
    groups, room = [], len(line_text(line).rstrip())
    for part in [line] if isinstance(line, str) else line:
        text, meaning = Group(part) if isinstance(part, str) else part
        text = text[:room]
        room -= len(text)
        if meaning and text.strip():
            before, word, after = text.partition(text.strip())
            words = meaning if isinstance(meaning, str) else meaning()
            groups += [Group(before), Group(word, words), Group(after)]
        else:
            groups.append(Group(text))
    return [group for group in groups if group.text]
