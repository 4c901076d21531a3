"""What `compare` returns."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from attrs import asdict, evolve, frozen

from emulator.commands import registry
from emulator.core.kinds import Location, Number
from emulator.pages.printing import SIMULATED
from emulator.runs.comparing.changes import Change, change_lines, changed, record_changes
from emulator.runs.comparing.fields import FieldComparison, FieldDifference, compare_fields
from emulator.runs.comparing.outcome import Outcome
from emulator.runs.json import as_json
from emulator.runs.output import Output
from emulator.tools.compare.own_result import OwnResult, matched
from emulator.tools.compare.request_changes import request_changes
from formats.errors import InputError, option, shown
from formats.lineage import Lineage
from formats.paths import PathLike
from formats.writing import folder_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

CHANGE_KEYS = "what", "name", "a", "b"
_OF_THE_REQUEST = "command", "release", "option", "stage", "constant", "correction", "input"
_FILES = "comparison.txt", "comparison.json", "difference.png"
COMPARISON_FOLDER = folder_of("a comparison's own folder", _FILES, ("a", "b", "fields", "changes"))


@frozen(eq=False, repr=False)
class Comparison(Output):
    a: Outcome | OwnResult
    b: Outcome | OwnResult
    changes: Sequence[Change]
    _compared: FieldComparison

    @property
    def fields(self) -> Mapping[str, FieldDifference]:
        return self._compared.differences

    @property
    def _is_of_runs(self) -> bool:
        return isinstance(self.a, Outcome) and isinstance(self.b, Outcome)

    @property
    def cautions(self) -> list[str]:
        cautions: list[str] = []
        for run in (self.a, self.b):
            cautions += Lineage.from_attributes(run.fields.attrs).cautions
            if run.simulated:
                cautions.append(SIMULATED)
        return list(dict.fromkeys(cautions))

    def within(self, tolerance: float | Mapping[str, float]) -> bool:
        """Return whether B has all of A's fields, at its times and places, to within a tolerance.

        With your own result on either side, only the fields and times that both have count.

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
        names = list(map(str, self.a.fields.data_vars if self._is_of_runs else self.fields))
        known = f"{'A has' if self._is_of_runs else 'both have'} {', '.join(names)}"
        limits = tolerance if isinstance(tolerance, Mapping) else dict.fromkeys(names, tolerance)
        if not limits:
            raise InputError(f"{option('tolerance')} names no field; {known}")
        for name, limit in limits.items():
            Number(0, float("inf")).checked(limit, "tolerance")
            if name not in names:
                raise InputError(f"no field is called {shown(str(name))}; {known}")
        return not any(change.what == "axis" for change in self.changes) and all(
            name in self.fields and self.fields[name].within(limits.get(name, 0)) for name in names
        )

    def contents(self) -> Mapping[str, Any]:
        return {
            "a": self.a.name,
            "b": self.b.name,
            "fields": {name: asdict(field) for name, field in self.fields.items()},
            "changes": [change.under(*CHANGE_KEYS) for change in self.changes],
            "simulated": self.a.simulated or self.b.simulated,
            "cautions": self.cautions,
        }

    def main_table(self) -> str:
        return "fields"

    def lines(self) -> Iterator[str]:
        for letter, run in (("A", self.a), ("B", self.b)):
            yield f"{letter}: {run.name} ({run.about})"
        yield from self.cautions
        asked = [change for change in self.changes if change.what in _OF_THE_REQUEST]
        if self._is_of_runs:
            yield from ("", "The request, from A to B:" if asked else "The request is the same.")
            yield from change_lines(asked)
        yield from ("", "The fields:")
        yield from (f"  {name}: {field.words()}" for name, field in self.fields.items())
        rest = [change for change in self.changes if change.what not in _OF_THE_REQUEST]
        if printed := [change for change in rest if not change.is_lone_record]:
            yield from ("", "The rest, from A to B:" if self._is_of_runs else "Not compared:")
            yield from change_lines(printed)
        elif self._is_of_runs and not rest:
            yield from ("", "The rest is the same.")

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


def compare_outcomes(a: Outcome | OwnResult, b: Outcome | OwnResult) -> Comparison:
    try:
        if isinstance(a, Outcome) and isinstance(b, Outcome):
            return _of_two_runs(a, b)
        if isinstance(b, OwnResult):
            in_b, in_a, unshared = matched(b.fields, a.fields)
            unshared = [evolve(change, a=change.b, b=change.a) for change in unshared]
        else:
            in_a, in_b, unshared = matched(a.fields, b.fields)
        return Comparison(a, b, unshared, compare_fields(in_a, in_b))
    except InputError as error:
        raise InputError(f"A ({a.name}) and B ({b.name}) cannot be compared: {error}") from None


def _of_two_runs(a: Outcome, b: Outcome) -> Comparison:
    if a.record.program != b.record.program:
        raise InputError(f"one is a run of {a.record.program}, and the other of {b.record.program}")
    fields = compare_fields(a.fields, b.fields)
    changes = [*request_changes(a.record, b.record), *fields.unshared, *finding_changes(a, b)]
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
