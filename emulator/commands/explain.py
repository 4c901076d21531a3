"""`oldcast PROGRAM explain`."""

import textwrap
from collections.abc import Callable

from emulator.commands.command import command
from emulator.core.constants import ConstantTable
from emulator.runs.output import Listing

_LEGEND = "printed: in the paper.  inferred: from it, or another source.  ours: our choice."


def explain_command(table: type[ConstantTable]) -> Callable[[], Listing]:
    """Return the `explain` of the program that has this table of constants."""

    @command()
    def explain() -> Listing:
        """List the program's constants and rules, and where each comes from.

        Returns
        -------
        The list, as a `printout`, a `summary` and `to_dataframe()`.

        Examples
        --------
        >>> marks = oldcast.PROGRAM.explain().to_dataframe().mark
        >>> "printed" in set(marks)
        True
        """
        return _explanation(table())

    program = table.__module__.split(".")[1]
    explain.__doc__ = (explain.__doc__ or "").replace("PROGRAM", program)
    return explain


def _explanation(constants: ConstantTable) -> Listing:
    entries = constants.entries()
    lines = [_LEGEND, "Change a constant for one run with --set NAME=VALUE."]
    for entry in entries:
        value = "" if entry.value is None else f" = {entry.value:g}"
        text = f"{entry.meaning} ({entry.source})"
        allowed = "  from {:g} to {:g}".format(*entry.within) if entry.within else ""
        lines += ["", f"{entry.name}{value}  [{entry.mark}]{allowed}"]
        lines += textwrap.wrap(text, 79, initial_indent="    ", subsequent_indent="    ")
    keys = "name", "value", "mark", "meaning", "source"
    listed = [{key: getattr(row, key) for key in keys} | {"range": row.within} for row in entries]
    return Listing(lines, {"constants": listed})
