"""What each group of a printout means, for the report page."""

import re
from collections.abc import Iterator, Sequence

from attrs import define, field

from emulator.pages.printout import Group, Table


@define
class Annotations:
    lines: Sequence[str]
    _meanings: dict[int, Sequence[str]] = field(factory=dict)
    _tables: dict[int, tuple[int, int]] = field(factory=dict)

    def find(self, opening: str, after: int = -1) -> int | None:
        """Return the number of the next line that starts with `opening`, or None."""
        places = range(after + 1, len(self.lines))
        return next((place for place in places if self.lines[place].startswith(opening)), None)

    def explain(self, line: int | None, meanings: Sequence[str]) -> None:
        """Give each group of a line its meaning. The first meaning covers any spare words."""
        if line is not None:
            self._meanings[line] = meanings

    def table(self, line: int | None, heading_lines: int, rows: Sequence[Sequence[str]]) -> None:
        if line is not None:
            self._tables[line] = heading_lines, len(rows)
            for place, meanings in enumerate(rows, line + heading_lines):
                self.explain(place, meanings)

    def _pieces(self, line: int) -> list[Group]:
        text, meanings = self.lines[line], self._meanings.get(line, ())
        spans = [group.span() for group in re.finditer(r"\S+", text)]
        if not meanings or (spare := len(spans) - len(meanings)) < 0:
            return [Group(text)]
        pieces, done = [], 0
        for (start, end), meaning in zip(
            [(spans[0][0], spans[spare][1]), *spans[spare + 1 :]], meanings, strict=True
        ):
            pieces += [Group(text[done:start]), Group(text[start:end], meaning)]
            done = end
        return pieces

    def stretches(self) -> Iterator[Table]:
        line = 0
        while line < len(self.lines):
            next_table = min(
                (start for start in self._tables if start > line), default=len(self.lines)
            )
            heading, rows = self._tables.get(line, (0, next_table - line))
            end = min(line + heading + rows, len(self.lines))
            pieces = [self._pieces(place) for place in range(line, end)]
            yield Table(pieces[:heading], pieces[heading:])
            line = end
