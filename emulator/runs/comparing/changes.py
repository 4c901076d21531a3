"""One difference between two runs, and those between their printouts, tapes and messages."""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from attrs import field, frozen


@frozen
class Change:
    """One thing that is `a` in one run and `b` in the other. None where a run lacks it."""

    what: str  # its kind, such as option, input, flag or record
    name: str
    a: Any = None
    b: Any = None
    size: str | None = field(default=None, repr=False)  # of a field's difference as a whole

    # `replay` documents the same three under these names.
    where = property(lambda self: self.name)
    stored = property(lambda self: self.a)
    now = property(lambda self: self.b)

    @property
    def is_lone_record(self) -> bool:
        """Whether it says only that one run wrote a record and the other did not."""
        return self.what == "record" and None in (self.a, self.b)

    def under(self, *keys: str) -> dict[str, Any]:
        return {key: getattr(self, key) for key in keys}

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


def record_changes(a: Mapping[str, bytes], b: Mapping[str, bytes]) -> list[Change]:
    """Return where each printout, tape or message first differs."""
    changes = []
    for name in {**a, **b}:
        if name not in b:
            changes.append(Change("record", name, "written", None))
        elif name not in a:
            changes.append(Change("record", name, None, "written"))
        elif a[name] != b[name]:
            changes.append(_first_difference(name, a[name], b[name]))
    return changes


def _first_difference(name: str, a: bytes, b: bytes) -> Change:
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
