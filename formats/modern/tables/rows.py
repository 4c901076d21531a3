"""Splitting a table's lines into cells, and finding its header."""

import contextlib
import csv
import functools
import re
from collections.abc import Iterator, Mapping, Sequence

from attrs import field, frozen

from formats.modern.text import Start

DASHES = "-–— []()"  # stand for no unit, or rule off a header
_SEPARATORS = (",", ";", "\t", "|", " ")
_HEADER_WITHIN_LINES = 200
_TITLE_LINES = 10  # past these, a line is split only if it has the start of a required name
_UNITS_LINE = re.compile(r'^"?#\s*units\s*:(.*=.*)', re.I | re.M)
_NOT_LETTERS = re.compile(r"[\W_]+")


@frozen(slots=False)
class Columns:
    """What a reader looks for: each column's own name, and the other names it goes by."""

    what: str
    required: Sequence[Sequence[str]]  # one from each group must be present
    aliases: Mapping[str, Sequence[str]] = field(factory=dict)

    def name_of(self, cell: str) -> str:
        name = _NOT_LETTERS.sub("_", cell.lower()).strip("_")
        return self._own_names.get(name, name)

    @functools.cached_property
    def _own_names(self) -> dict[str, str]:
        return {
            other: own for own, others in reversed(list(self.aliases.items())) for other in others
        }

    @functools.cached_property
    def stems(self) -> list[set[str]]:
        """Return, for each required column, the first word of each name that it may have."""
        return [
            {name.split("_")[0] for own in group for name in (own, *self.aliases.get(own, ()))}
            for group in self.required
        ]

    def by_our_names(self, units: Mapping[str, str]) -> dict[str, str]:
        return {self.name_of(name): unit for name, unit in units.items() if unit.strip(DASHES)}

    def missing_from(self, names: Sequence[str]) -> list[str]:
        return [group[0] for group in self.required if not set(group) & set(names)]


@frozen
class Header:
    line: int  # counted from 0; -1 if the names are on no line
    separator: str
    names: list[str]


def split_rows(lines: Sequence[str], separator: str) -> Iterator[list[str]]:
    """Yield each line's cells. A quoted cell may span lines; a stray quote spoils only its own."""
    done = ahead = 0
    if separator != " ":  # one reader for all the lines is much faster, until a quote runs on
        reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
        with contextlib.suppress(csv.Error):
            for row in reader:
                if reader.line_num > done + 1:
                    break
                done += 1
                yield row
    for number, line in enumerate(lines[done:], done):
        if number < ahead:
            yield []
            continue
        if line.count('"') % 2:
            rest = lines[number + 1 : number + 6]
            closing = next((n for n, later in enumerate(rest) if later.count('"') % 2), None)
            joined = " ".join([line, *rest[: (closing or 0) + 1]])
            if (
                closing is not None
                and joined.count(separator) < 1.5 * lines[0].count(separator) + 2
            ):
                line, ahead = joined, number + closing + 2
        if separator == " ":
            line = " ".join(line.split())
        if '"' not in line:
            yield line.split(separator)
            continue
        try:
            yield next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        except csv.Error:
            yield line.split(separator)


def find_header(lines: Sequence[str], columns: Columns) -> tuple[Header, list[str]]:
    """Return the line that looks most like the header, and the columns that it lacks."""
    best = Header(0, ",", []), columns.missing_from([])
    for number, line in enumerate(lines[:_HEADER_WITHIN_LINES]):
        if number > _TITLE_LINES and not any(map(line.lower().__contains__, columns.stems[-1])):
            continue
        if _UNITS_LINE.match(line) or not any(map(str.isalpha, line[:2000])):
            continue
        for separator in (mark for mark in _SEPARATORS if mark in line or mark == ","):
            names = [columns.name_of(cell) for cell in next(split_rows([line[:20_000]], separator))]
            missing = columns.missing_from(names)
            # Split at blanks, a title could pass for a header; it would hold few of the names.
            is_title = separator == " " and any(
                mark in later for later in lines[number + 1 : number + 4] for mark in ",;\t|"
            )
            if len(missing) < len(best[1]) and not is_title:
                best = Header(number, separator, names), missing
            if not best[1]:
                return best
    return best


def header_at(start: Start, columns: Columns) -> tuple[Header, list[str]]:
    """Return the header of a file or a DataFrame, and the columns that it lacks."""
    if start.column_names is None:
        return find_header(start.lines, columns)
    names = list(map(columns.name_of, start.column_names))
    return Header(-1, ",", names), columns.missing_from(names)


def has_columns(start: Start, columns: Columns) -> bool:
    # Most layouts are ruled out at once, by a name that is nowhere in the text.
    may_have = all(any(stem in start.lower_case for stem in stems) for stems in columns.stems)
    return may_have and not header_at(start, columns)[1]


def units_in(preamble: str) -> dict[str, str]:
    """Return each column's unit, from lines such as `# units: speed = m/s; prcp = cm`."""
    pairs = (
        pair.partition("=")
        for line in _UNITS_LINE.findall(preamble)
        for pair in re.split("[;,]", line)
    )
    return {name.strip(): unit.strip(' \t"') for name, _, unit in pairs if unit.strip(' \t"')}
