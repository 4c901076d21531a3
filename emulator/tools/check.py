"""Every number in the papers that can be worked out again."""

import itertools
import textwrap
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from attrs import frozen

from emulator.commands import registry
from emulator.commands.command import command
from emulator.core.printed_numbers import CheckedNumber, judged
from emulator.runs.output import Output

_WORKED_BY = {"emulator": "Worked by the emulator", "paper": "The papers' own arithmetic"}


@frozen(repr=False)
class Check(Output):
    numbers: Sequence[CheckedNumber]

    def contents(self) -> Mapping[str, Any]:
        return {"numbers": self.numbers, "totals": Counter(row.worked_by for row in self.numbers)}

    def main_table(self) -> str:
        return "numbers"

    @property
    def exit_status(self) -> int:
        return int(any(row.status != "agrees" and not row.reason for row in self.numbers))

    def lines(self) -> Iterator[str]:
        for program, rows in itertools.groupby(self.numbers, lambda row: row.paper):
            yield f"{program:54}{'printed':>8}{'ours':>9}  {'worked by':11}verdict"
            for row in rows:
                figures = f"{row.printed:8g}{row.ours:9g}"
                yield f"  {row.where:52}{figures}  {row.worked_by:11}{row.status}"
                if row.status != "agrees":
                    reason = textwrap.wrap(row.reason or "NO REASON IS STATED", 73)
                    yield from (f"      {line}" for line in reason)
            yield ""
        for worked_by, words in _WORKED_BY.items():
            rows_of_kind = [row for row in self.numbers if row.worked_by == worked_by]
            yield f"{words}: {_tally(rows_of_kind)}"
        yield f"In all, {_tally(self.numbers)}"


def _tally(numbers: Sequence[CheckedNumber]) -> str:
    counts = Counter(row.status for row in numbers)
    return (
        f"{len(numbers)} numbers: {counts['agrees']} agree, {counts['misprint']} are misprints "
        f"and {counts['differs']} differ."
    )


@command()
def check() -> Check:
    """Recompute the numbers printed in the papers, and compare.

    The exit status is 1 if a number differs and no reason for that is known.

    Returns
    -------
    The `numbers`, each with what was `printed`, what is `ours`, and a `status` and its `reason`.

    Examples
    --------
    >>> all(number.status == "agrees" or number.reason for number in oldcast.check().numbers)
    True
    """
    cards = registry.programs().values()
    return Check([judged(card.name, found) for card in cards for found in card.printed_numbers()])
