"""The parts of a result that its program supplies. `Result` makes all the rest from them."""

from collections.abc import Iterable, Mapping
from typing import Any

from emulator.charts.scene import Chart
from emulator.core.fields import Dataset
from emulator.pages.annotations import Annotations
from emulator.runs.marks import Observed
from emulator.runs.output import Output
from formats.errors import InputError


class ResultParts(Output):
    """A program must give `lines`, `contents` and `fields`, and may give any of the others."""

    def fields(self) -> Dataset:
        raise NotImplementedError

    def departures(self) -> list[str]:
        """Return the program's own cautions, such as an experiment or a stand-in input."""
        return []

    def rests_on(self) -> list[Observed]:
        """Return what went into the result, if that is more than the weather up to its start."""
        return []

    def subject(self, typed: Any) -> Any:
        """Return the date, grid point or station that a user names for a trace."""
        raise InputError("this result has no working to trace; a program's `run` has")

    def working(self, subject: Any) -> list[str]:
        """Return the lines of that subject's trace."""
        raise NotImplementedError

    def records(self) -> Mapping[str, bytes]:
        """Return the period's tapes and messages, by file name."""
        return {}

    def charts(self) -> Iterable[Chart]:
        return ()

    def annotate(self, annotations: Annotations) -> None:
        """Say what the printout's groups mean."""

    def exhibit(self) -> Any:
        """Return whatever else its program's page.html shows."""
        return None
