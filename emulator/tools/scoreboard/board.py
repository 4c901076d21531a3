"""The scoreboard."""

import functools
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from attrs import Factory, frozen

from emulator.charts.scene import Chart, Panel
from emulator.commands.card import Card
from emulator.commands.registry import programs
from emulator.core.calendar import long_date, span
from emulator.core.kinds import Location
from emulator.pages.printing import SIMULATED, number
from emulator.pages.templates import rendered
from emulator.runs.json import as_csv, as_json
from emulator.runs.output import Output
from emulator.tools.scoreboard.measures import (
    CONTROLS,
    COUNTS,
    FIELDS,
    USUAL_COUNTS,
    Measure,
    ScoredField,
)
from emulator.tools.scoreboard.metrics import Sums
from emulator.tools.scoreboard.tables import (
    interval_text,
    pooled_scores,
    table_lines,
    table_of_starts,
)
from emulator.tools.scoreboard.verdicts import Differences, Verdict, rmse_differences, verdict
from formats.arrays import Floats, Ints, Times
from formats.errors import counted
from formats.paths import PathLike
from formats.writing import folder_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_FILES = "board.txt", "board.json", "board.csv", "board.png", "index.html"
_EARLIER_PAGE = "board.html"  # in a folder of release 1
BOARD_FOLDER = folder_of(
    "a scoreboard's own folder", (*_FILES, _EARLIER_PAGE), ("starts", "points", "forecasts")
)


@frozen(eq=False, repr=False, slots=False)
class Board(Output):
    sums: Mapping[str, Sums]  # by forecast, each (start, lead)
    starts: Times
    lead_hours: Ints
    points: int
    left_out: Sequence[str]
    cautions: Sequence[str]
    region: str | None = None
    made_by: Mapping[str, str] = Factory(dict)  # the program of each hindcast of ours
    field: ScoredField = FIELDS["z500"]

    @functools.cached_property
    def forecasts(self) -> dict[str, dict[int, dict[str, float]]]:
        """Return the scores by each forecast's name, and then by its leads in hours."""
        return {
            name: {
                lead: {key: values[place].item() for key, values in scores.items()}
                for place, lead in enumerate(self.lead_hours.tolist())
                if scores["starts"][place]
            }
            for name, scores in self._scores.items()
        }

    @functools.cached_property
    def _scores(self) -> dict[str, dict[str, Any]]:
        return {name: pooled_scores(sums, self.field) for name, sums in self.sums.items()}

    @functools.cached_property
    def _all_differences(self) -> Differences:
        return rmse_differences(self.sums, self.starts, self.lead_hours)

    @functools.cached_property
    def differences(self) -> Differences:
        """Return each file's RMSE less that of each forecast listed after it, by lead."""
        names = list(self.sums)
        return {
            name: {other: self._all_differences[name][other] for other in names[place + 1 :]}
            for place, name in enumerate(names)
            if name not in CONTROLS
        }

    def contents(self) -> Mapping[str, Any]:
        return {
            "field": self.field.name,
            "starts": len(self.starts),
            "first": self.starts[0],
            "last": self.starts[-1],
            "points": self.points,
            "region": self.region,
            "forecasts": self.forecasts,
            self.field.key("rmse_differences"): self.differences,
            "left_out": self.left_out,
            "cautions": self.cautions,
            "simulated": SIMULATED in self.cautions,
        }

    def rows(self) -> list[dict[str, Any]]:
        return [
            {"forecast": name, "lead_hours": lead, **row, "cautions": "; ".join(self.cautions)}
            for name, leads in self.forecasts.items()
            for lead, row in leads.items()
        ]

    def _other_tables(self) -> tuple[str, ...]:
        return ("starts",)

    def to_dataframe(self, table: str | None = None) -> Any:
        """Return a row for each forecast and lead, as a pandas DataFrame.

        Parameters
        ----------
        table
            'starts' for a row for each forecast, start and lead, or a key in `summary`.
        """
        if table != "starts":
            return super().to_dataframe(table)
        frame = table_of_starts(self.sums, self.starts, self.lead_hours, self.field)
        frame["cautions"] = "; ".join(self.cautions)
        frame.attrs |= {"simulated": SIMULATED in self.cautions, "cautions": list(self.cautions)}
        return frame

    def _values(self, measure: str) -> dict[str, Floats]:
        """Return one measure at each lead, for the forecasts that have it."""
        by_name = {
            name: np.where(own["starts"], own[measure], np.nan)
            for name, own in self._scores.items()
        }
        return {name: values for name, values in by_name.items() if np.isfinite(values).any()}

    def _tables(self) -> Iterator[tuple[Measure, dict[str, list[str]]]]:
        """Yield each measure that has anything to show, with a column of cells by forecast."""
        for key, measure in (self.field.scores | COUNTS).items():
            cells = {
                name: [number(x, 0, measure.places) if np.isfinite(x) else "" for x in own]
                for name, own in self._values(key).items()
                if key not in COUNTS or np.nanmax(own) > USUAL_COUNTS[key]
            }
            if cells:
                yield measure, cells

    def _margins(self) -> dict[str, dict[str, list[str]]]:
        return {
            name: {
                other: [
                    interval_text(gains[lead], self.field.places) if lead and lead in gains else ""
                    for lead in self.lead_hours.tolist()
                ]
                for other, gains in others.items()
            }
            for name, others in self.differences.items()
        }

    def _scope(self) -> str:
        where = f" in {self.region}" if self.region else ""
        return (
            f"{self.field.quantity.words.capitalize()} at {counted(self.points, 'point')}{where}, "
            f"from {counted(len(self.starts), 'start')}, {span(self.starts)}"
        )

    def lines(self) -> Iterator[str]:
        yield from (self._scope(), *self.cautions)
        for measure, cells in self._tables():
            yield from table_lines(measure.title, self.lead_hours, cells)
        has_intervals = any(found.has_intervals for found in self._verdicts())
        intervals = "with 95% intervals" if has_intervals else "from too few starts for intervals"
        for name, cells in self._margins().items():
            title = f"RMSE of {name} less that of the others, {intervals}"
            yield from table_lines(f"{title}; below zero is better", self.lead_hours, cells)
        yield from ("", "Left out:" if self.left_out else "Nothing was left out.")
        for note in self.left_out:
            yield from textwrap.wrap(note, 79, initial_indent="  ", subsequent_indent="    ")

    def _verdicts(self) -> Iterator[Verdict]:
        key = self.field.key("rmse")
        for lead in self.lead_hours[self.lead_hours > 0].tolist():
            rmse = {name: own[lead][key] for name, own in self.forecasts.items() if lead in own}
            if rmse:
                yield verdict(lead, rmse, self._all_differences)

    def _cards(self) -> dict[str, Card]:
        return {name: programs()[own] for name, own in self.made_by.items() if own in programs()}

    def _labels(self) -> dict[str, str]:
        """Return what the page calls each forecast. A hindcast of ours has its program's title."""
        labels = {name: name for name in self.sums}
        for name, card in self._cards().items():
            is_plain = name == card.name and card.short_title not in self.sums
            labels[name] = card.short_title if is_plain else f"{card.short_title} ({name})"
        return labels

    def _chart(self) -> Chart:
        from emulator.tools.scoreboard.charts import interval_panel, line_styles, score_panel

        styles = line_styles(self._labels())

        def panels() -> list[Panel]:
            gains = {
                styles[name]: {lead: gain for lead, gain in others["persistence"].items() if lead}
                for name, others in self._all_differences.items()
                if any(others["persistence"])
            }
            rmse, *others = (
                score_panel(measure, self.lead_hours, {styles[name]: own[name] for name in own})
                for key, measure in self.field.scores.items()
                if (own := self._values(key))
            )
            return [rmse, interval_panel(self.lead_hours, gains, self.field.quantity.unit), *others]

        bars = "THE UPRIGHT BARS ARE 95% INTERVALS."
        if not any(found.has_intervals for found in self._verdicts()):
            bars = "THE STARTS ARE TOO FEW FOR INTERVALS."
        return Chart(
            name="board",
            captions=[self._scope().upper(), bars, *self.cautions],
            draw=panels,
            about="In the second graph, a forecast beats persistence by more than chance where "
            "all of its bar lies below zero.",
            columns=2,
        )

    def plot(self) -> "Figure":
        """Return one matplotlib figure of each score against the lead, and of the intervals."""
        from emulator.charts.figures import figure_of

        return figure_of(self._chart().sheet)

    def _page(self) -> str:
        from emulator.charts.svg import Drawings

        return rendered(
            "tools/scoreboard/page.html",
            board=self,
            dates=[long_date(self.starts[0]), long_date(self.starts[-1])],
            cards=self._cards(),
            labels=self._labels(),
            verdicts=list(self._verdicts()),
            chart=self._chart(),
            drawings=Drawings(),
            tables=list(self._tables()),
            margins=self._margins(),
            number=number,
            counted=counted,
        )

    def save(self, folder: PathLike) -> Path:
        """Write the table as text, JSON and CSV, the curves as a picture, and a page of both."""
        path = Location().checked(folder, "folder")
        with BOARD_FOLDER.replacing(path) as draft:
            draft.mkdir()
            text, summary, table, picture, page = (draft / name for name in _FILES)
            text.write_text(self.printout, encoding="utf-8", errors="replace")
            summary.write_text(as_json(self.summary), encoding="utf-8")
            table.write_bytes(as_csv(self.marked_rows()))
            self.plot().savefig(picture, metadata={"Software": None})
            page.write_text(self._page(), encoding="utf-8", errors="replace")
        return path
