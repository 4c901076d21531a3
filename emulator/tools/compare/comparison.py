"""What `compare` returns."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from attrs import asdict, frozen

from emulator.core.fields import Dataset
from emulator.core.kinds import Location, Number
from emulator.runs.json import as_json
from emulator.runs.output import Output
from emulator.runs.target import check_own_folder
from emulator.tools.compare.changes import OF_THE_REQUEST, Change, change_lines
from emulator.tools.compare.fields import FieldDifference
from emulator.tools.compare.sides import Side
from formats.errors import InputError, option, shown
from formats.paths import PathLike
from formats.writing import replacing_whole

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_FILES = "comparison.txt", "comparison.json", "difference.png"


@frozen(eq=False, kw_only=True, repr=False)
class Comparison(Output):
    a: Side
    b: Side
    fields: Mapping[str, FieldDifference]
    changes: Sequence[Change]
    aligned: tuple[Dataset, Dataset]  # the fields that were compared

    @property
    def cautions(self) -> list[str]:
        return list(dict.fromkeys([*self.a.cautions, *self.b.cautions]))

    def within(self, tolerance: float | Mapping[str, float]) -> bool:
        """Return whether B has all of A's fields, at its times and places, to within a tolerance.

        Parameters
        ----------
        tolerance
            The largest difference allowed, in each field's own unit. Or a dictionary of them by
            field, and then only those fields count.

        Examples
        --------
        >>> changed = oldcast.besk.run(correct="02963=5700")
        >>> oldcast.compare(oldcast.besk.run(), changed).within({"preliminary": 0, "z500": 1})
        False
        """
        names = list(map(str, self.a.fields.data_vars))
        limits = tolerance if isinstance(tolerance, Mapping) else dict.fromkeys(names, tolerance)
        if not limits:  # a test that asserted this could never fail
            raise InputError(f"{option('tolerance')} names no field; A has {', '.join(names)}")
        for name, limit in limits.items():
            Number(0, float("inf")).checked(limit, "tolerance")
            if name not in names:
                raise InputError(f"no field is called {shown(str(name))}; A has {', '.join(names)}")
        return not any(change.what == "axis" for change in self.changes) and all(
            name in self.fields and self.fields[name].within(limit)
            for name, limit in limits.items()
        )

    def contents(self) -> Mapping[str, Any]:
        return {
            "a": self.a.name,
            "b": self.b.name,
            "fields": {name: asdict(field) for name, field in self.fields.items()},
            "changes": self.changes,
            "simulated": self.a.simulated or self.b.simulated,
            "cautions": self.cautions,
        }

    def lines(self) -> Iterator[str]:
        for letter, side in (("A", self.a), ("B", self.b)):
            yield f"{letter}: {side.name} ({' '.join(side.command)}, release {side.release})"
        yield from self.cautions
        asked = [change for change in self.changes if change.what in OF_THE_REQUEST]
        yield from ("", "The request, from A to B:" if asked else "The request is the same.")
        yield from change_lines(asked)
        yield from ("", "The fields:")
        yield from (f"  {name}: {field.words()}" for name, field in self.fields.items())
        rest = [change for change in self.changes if change.what not in OF_THE_REQUEST]
        yield from ("", "The rest, from A to B:" if rest else "The rest is the same.")
        yield from change_lines(rest)

    def plot(self) -> "Figure":
        """Return one matplotlib figure of B less A, with a panel for each field that differs."""
        from emulator.charts.figures import figure_of
        from emulator.tools.compare.difference_charts import difference_sheet

        title = f"THE DIFFERENCE, B ({self.b.name}) LESS A ({self.a.name})"
        return figure_of(difference_sheet(*self.aligned, self.fields, [title, *self.cautions]))

    def save(self, folder: PathLike) -> Path:
        """Write the comparison as text and JSON, and the difference as a picture."""
        path = Location().checked(folder, "folder")
        check_comparison_target(path)
        with replacing_whole(path) as draft:
            draft.mkdir()
            text, summary, picture = (draft / name for name in _FILES)
            text.write_text(self.printout, encoding="utf-8", errors="replace")
            summary.write_text(as_json(self.summary), encoding="utf-8")
            self.plot().savefig(picture, metadata={"Software": None})
        return path


def check_comparison_target(folder: Path) -> None:
    check_own_folder(folder, _FILES, "a comparison's")
