"""What `compare` returns."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from attrs import asdict, frozen

from emulator.commands import registry
from emulator.core.kinds import Location, Number
from emulator.pages.printing import SIMULATED
from emulator.runs.comparing.changes import Change, change_lines, changed, record_changes
from emulator.runs.comparing.fields import FieldComparison, FieldDifference, compare_fields
from emulator.runs.comparing.outcome import Outcome
from emulator.runs.json import as_json
from emulator.runs.output import Output
from emulator.tools.compare.request_changes import request_changes
from formats.errors import InputError, option, shown
from formats.lineage import Lineage
from formats.paths import PathLike
from formats.writing import folder_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

CHANGE_KEYS = "what", "name", "a", "b"
_OF_THE_REQUEST = "command", "release", "option", "constant", "correction", "input"
_FILES = "comparison.txt", "comparison.json", "difference.png"
COMPARISON_FOLDER = folder_of("a comparison's own folder", _FILES, ("a", "b", "fields", "changes"))


@frozen(eq=False, repr=False)
class Comparison(Output):
    a: Outcome
    b: Outcome
    changes: Sequence[Change]
    _compared: FieldComparison

    @property
    def fields(self) -> Mapping[str, FieldDifference]:
        return self._compared.differences

    @property
    def cautions(self) -> list[str]:
        cautions: list[str] = []
        for run in (self.a, self.b):
            cautions += Lineage.from_attributes(run.fields.attrs).cautions
            if run.record.simulated:
                cautions.append(SIMULATED)
        return list(dict.fromkeys(cautions))

    def within(self, tolerance: float | Mapping[str, float]) -> bool:
        """Return whether B has all of A's fields, at its times and places, to within a tolerance.

        Parameters
        ----------
        tolerance
            The largest difference allowed, in each field's own unit. Or a dictionary of them by
            field, and then a field that is not named must be equal.

        Examples
        --------
        >>> changed = oldcast.besk.run(correct="02963=5700")
        >>> oldcast.compare(oldcast.besk.run(), changed).within({"preliminary": 0, "z500": 1})
        False
        """
        names = list(map(str, self.a.fields.data_vars))
        limits = tolerance if isinstance(tolerance, Mapping) else dict.fromkeys(names, tolerance)
        if not limits:
            raise InputError(f"{option('tolerance')} names no field; A has {', '.join(names)}")
        for name, limit in limits.items():
            Number(0, float("inf")).checked(limit, "tolerance")
            if name not in names:
                raise InputError(f"no field is called {shown(str(name))}; A has {', '.join(names)}")
        return not any(change.what == "axis" for change in self.changes) and all(
            name in self.fields and self.fields[name].within(limits.get(name, 0)) for name in names
        )

    def contents(self) -> Mapping[str, Any]:
        return {
            "a": self.a.name,
            "b": self.b.name,
            "fields": {name: asdict(field) for name, field in self.fields.items()},
            "changes": [change.under(*CHANGE_KEYS) for change in self.changes],
            "simulated": self.a.record.simulated or self.b.record.simulated,
            "cautions": self.cautions,
        }

    def main_table(self) -> str:
        return "fields"

    def lines(self) -> Iterator[str]:
        for letter, run in (("A", self.a), ("B", self.b)):
            command = f"{run.record.program} {run.record.command}"
            yield f"{letter}: {run.name} ({command}, release {run.record.release})"
        yield from self.cautions
        asked = [change for change in self.changes if change.what in _OF_THE_REQUEST]
        yield from ("", "The request, from A to B:" if asked else "The request is the same.")
        yield from change_lines(asked)
        yield from ("", "The fields:")
        yield from (f"  {name}: {field.words()}" for name, field in self.fields.items())
        rest = [change for change in self.changes if change.what not in _OF_THE_REQUEST]
        yield from ("", "The rest, from A to B:" if rest else "The rest is the same.")
        yield from change_lines(rest)

    def plot(self) -> "Figure":
        """Return one matplotlib figure of B less A, with a panel for each field that differs."""
        from emulator.charts.figures import figure_of
        from emulator.tools.compare.difference_charts import difference_sheet

        title = f"THE DIFFERENCE, B ({self.b.name}) LESS A ({self.a.name})"
        return figure_of(difference_sheet(self._compared, [title, *self.cautions]))

    def save(self, folder: PathLike) -> Path:
        """Write the comparison as text and JSON, and the difference as a picture."""
        path = Location().checked(folder, "folder")
        with COMPARISON_FOLDER.replacing(path) as draft:
            draft.mkdir()
            text, summary, picture = (draft / name for name in _FILES)
            text.write_text(self.printout, encoding="utf-8", errors="replace")
            summary.write_text(as_json(self.summary), encoding="utf-8")
            self.plot().savefig(picture, metadata={"Software": None})
        return path


def compare_outcomes(a: Outcome, b: Outcome) -> Comparison:
    try:
        if a.record.program != b.record.program:
            raise InputError(
                f"one is a run of {a.record.program}, and the other of {b.record.program}"
            )
        fields = compare_fields(a.fields, b.fields)
        changes = [*request_changes(a.record, b.record), *fields.unshared, *finding_changes(a, b)]
    except InputError as error:
        raise InputError(f"A ({a.name}) and B ({b.name}) cannot be compared: {error}") from None
    changes += record_changes(a.files, b.files)
    changes.sort(key=lambda change: change.what not in _OF_THE_REQUEST)
    return Comparison(a, b, changes, fields)


def finding_changes(a: Outcome, b: Outcome) -> list[Change]:
    """Return the flags, analogs or groups that differ between two runs of one program."""
    card = registry.programs()[a.record.program]
    in_a, in_b = card.findings(a.files), card.findings(b.files)
    return [
        change
        for what in {**in_a, **in_b}
        for change in changed(what, in_a.get(what, {}), in_b.get(what, {}))
    ]
