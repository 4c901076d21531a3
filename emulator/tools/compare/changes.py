"""What differs between two runs, other than the values of their fields."""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from attrs import frozen

from emulator.commands.card import Card
from emulator.tools.compare.sides import Side

OF_THE_REQUEST = ("command", "release", "option", "constant", "correction", "input")


@frozen
class Change:
    what: str  # one of those above; or field, axis, record, or one of a program's findings
    name: str
    a: Any  # None where that run has no such thing
    b: Any

    def words(self) -> str:
        a, b = (_in_words(value) for value in (self.a, self.b))
        between = "\n      -> " if len(a) + len(b) + len(self.name) > 70 else " -> "
        return f"{self.what} {self.name}: {a}{between}{b}"


def _in_words(value: Any) -> str:
    if isinstance(value, bool):
        return "on" if value else "off"
    if isinstance(value, list):
        value = " ".join(map(str, value)) or None
    return "none" if value is None else str(value) or "a blank"


def changed(what: str, a: Mapping[str, Any], b: Mapping[str, Any]) -> list[Change]:
    names = [name for name in {**a, **b} if a.get(name) != b.get(name)]
    return [Change(what, name, a.get(name), b.get(name)) for name in names]


def request_changes(card: Card, a: Side, b: Side) -> Iterator[Change]:
    yield from changed("command", {card.name: a.command[1]}, {card.name: b.command[1]})
    yield from changed("release", {"oldcast": a.release}, {"oldcast": b.release})
    yield from changed("option", _options_given(a), _options_given(b))
    usual = {entry.name: entry.value for entry in card.constants().entries()}
    yield from changed("constant", usual | {**a.changed_constants}, usual | {**b.changed_constants})
    yield from changed("input", _inputs_only_of(a, b), _inputs_only_of(b, a))


def _options_given(side: Side) -> dict[str, Any]:
    """Return the options but for the empty lists, which equal another command's lack of them."""
    return {name: value for name, value in side.options.items() if value != []}


def _inputs_only_of(side: Side, other: Side) -> dict[str, str]:
    """Return the inputs whose content the other run lacks. A file's name does not count."""
    known = {(source.option, source.content) for source in other.inputs}
    return {
        f"{option} {name}": content
        for option, name, content in side.inputs
        if (option, content) not in known
    }


def finding_changes(card: Card, a: Mapping[str, bytes], b: Mapping[str, bytes]) -> list[Change]:
    """Return the flags, analogs or groups that differ between two runs' records."""
    in_a, in_b = card.findings(a), card.findings(b)
    return [
        change
        for what in {**in_a, **in_b}
        for change in changed(what, in_a.get(what, {}), in_b.get(what, {}))
    ]


def record_changes(a: Mapping[str, bytes], b: Mapping[str, bytes]) -> Iterator[Change]:
    for name in {**a, **b}:
        if name not in a or name not in b:
            yield Change("record", name, *("written" if name in own else None for own in (a, b)))
        elif a[name] != b[name]:
            yield first_difference(name, a[name], b[name])


def first_difference(name: str, a: bytes, b: bytes) -> Change:
    """Return the first row of a tape, or line of a text, at which two unequal records part."""
    if name.endswith(".tape"):
        rows = enumerate(itertools.zip_longest(a, b), 1)
        row, pair = next((row, pair) for row, pair in rows if pair[0] != pair[1])
        holes = ("the end" if holes is None else f"{holes:05b}" for holes in pair)
        return Change("record", f"{name}, row {row}", *holes)
    pairs = itertools.zip_longest(a.splitlines(keepends=True), b.splitlines(keepends=True))
    number, lines = next((n, lines) for n, lines in enumerate(pairs, 1) if lines[0] != lines[1])
    texts = (
        "the end" if line is None else line.decode(errors="replace").removesuffix("\n")[:200]
        for line in lines
    )
    return Change("record", f"{name}, line {number}", *texts)


def change_lines(changes: Sequence[Change], most: int = 12) -> Iterator[str]:
    """Yield a line for each change, but only the first few of any one kind."""
    for what, group in itertools.groupby(changes, lambda change: change.what):
        listed = list(group)
        for change in listed[:most]:
            yield from f"  {change.words()}".split("\n")
        if len(listed) > most:
            yield f"  and {len(listed) - most} more of the kind '{what}', which the JSON lists"
