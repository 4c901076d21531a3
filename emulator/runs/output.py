"""What a command prints: a page of text, or with --json a summary."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from attrs import frozen

from emulator.pages.printing import plain_page
from emulator.pages.printout import Block, text_lines
from emulator.runs.json import plain

_LINES_IN_A_REPR = 8

Table = str | Sequence[Mapping[str, Any]]  # a key of the summary, or rows


class Output:
    """A subclass gives `lines` and `contents`."""

    def __repr__(self) -> str:
        lines = self.printout.splitlines()
        if len(lines) > _LINES_IN_A_REPR:
            more = f"... and {len(lines) - _LINES_IN_A_REPR} more lines in .printout"
            lines = [*lines[:_LINES_IN_A_REPR], more]
        return "\n".join(line[:120] for line in lines)

    def lines(self) -> Iterable[Block]:
        raise NotImplementedError

    def contents(self) -> Mapping[str, Any]:
        """Return the summary's values, in whatever types they come."""
        raise NotImplementedError

    @property
    def printout(self) -> str:
        """The text that the command prints."""
        return plain_page(text_lines(self.lines()))

    @property
    def summary(self) -> dict[str, Any]:
        """What the command prints with --json."""
        summary: dict[str, Any] = plain(self.contents())
        return summary

    @property
    def exit_status(self) -> int:
        return 0

    def rows(self) -> Sequence[Mapping[str, Any]]:
        """Return a row for each case that was scored."""
        return ()

    def main_table(self) -> Table:
        """Return what `to_dataframe()` gives by default: a key of the summary, or the rows."""
        return self.rows() or [self.single_values()]

    def single_values(self) -> dict[str, Any]:
        """Return the summary without its lists and tables."""
        return {
            key: value for key, value in self.summary.items() if not isinstance(value, list | dict)
        }

    def marked_rows(self) -> list[dict[str, Any]]:
        """Return the rows for a CSV. Each repeats the cautions, since rows get copied singly."""
        cautions = "; ".join(self.summary.get("cautions", ()))
        return [{**row, "cautions": cautions} if cautions else dict(row) for row in self.rows()]

    def _other_tables(self) -> tuple[str, ...]:
        """Return the names of the tables that a subclass's `to_dataframe` adds."""
        return ()

    def to_dataframe(self, table: str | None = None) -> Any:
        """Return the main table, or another of the summary's, as a pandas DataFrame.

        Parameters
        ----------
        table
            Its key in `summary`, or 'rows' for the row of each case that was scored. The
            manual's page on Python lists the table that each result gives by default.

        Examples
        --------
        >>> oldcast.fnwc.run().to_dataframe("analogs").shape[0]
        40
        """
        from emulator.runs.frames import frame_of, table_called

        summary = self.summary
        wanted = self.main_table() if table is None else table
        if isinstance(wanted, str):
            tables = {"rows": plain(self.rows()), **summary}
            frame = frame_of(table_called(wanted, tables, self._other_tables()), wanted)
        else:
            frame = frame_of(plain(list(wanted)), "rows")
        frame.attrs |= {key: summary[key] for key in ("simulated", "cautions") if key in summary}
        return frame


@frozen(repr=False)
class Listing(Output):
    """An output that has no class of its own. The last of its values is its main table."""

    text: Sequence[str]
    values: Mapping[str, Any]
    failed: bool = False

    def lines(self) -> Iterable[str]:
        return self.text

    def contents(self) -> Mapping[str, Any]:
        return self.values

    def main_table(self) -> Table:
        return list(self.values)[-1] if self.values else []

    @property
    def exit_status(self) -> int:
        return int(self.failed)
