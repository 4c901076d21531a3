"""The scoreboard."""

import functools
import itertools
import math
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from attrs import frozen

from emulator.core import scores
from emulator.core.calendar import span
from emulator.kit.json import as_csv, as_json
from emulator.kit.kinds import Location
from emulator.kit.output import Output
from emulator.kit.printing import SIMULATED, number
from emulator.runs.target import check_own_folder
from emulator.scoreboard.metrics import Sums
from formats.arrays import DAY, Ints, Times
from formats.errors import counted
from formats.paths import PathLike
from formats.writing import replacing_whole

if TYPE_CHECKING:
    from matplotlib.figure import Figure

CONTROLS = "persistence", "climatology"
_BLOCK_DAYS = 10  # starts that are closer share their weather
_MEASURES = {
    "rmse_m": ("RMSE, m", 1),
    "acc": ("Anomaly correlation", 2),
    "s1": ("S1", 1),
    "crps_m": ("CRPS, m", 1),
    "fair_crps_m": ("Fair CRPS, m", 1),
}
_FILES = "board.txt", "board.json", "board.csv", "board.png"


@frozen(eq=False, repr=False, slots=False)
class Board(Output):
    sums: Mapping[str, Sums]  # by forecast, each (start, lead)
    starts: Times
    lead_hours: Ints
    points: int
    left_out: Sequence[str]
    cautions: Sequence[str]
    region: str | None = None

    @functools.cached_property
    def forecasts(self) -> dict[str, dict[int, dict[str, float]]]:
        """Return the scores by each forecast's name, and then by its leads in hours."""
        return {
            name: {
                int(lead): _measures(Sums(*(values[:, place] for values in sums)))
                for place, lead in enumerate(self.lead_hours)
                if np.isfinite(sums.squared_error[:, place]).any()
            }
            for name, sums in self.sums.items()
        }

    @functools.cached_property
    def differences(self) -> dict[str, dict[str, dict[int, scores.Gain]]]:
        """Return each file's RMSE less that of each forecast listed after it, by lead."""
        spacing = np.median(np.diff(self.starts) / DAY) if len(self.starts) > 1 else 1
        drawn = scores.resamples(len(self.starts), math.ceil(_BLOCK_DAYS / spacing))
        # How often each start is counted: first once each, and then in each resample.
        resampled = [np.bincount(rows, minlength=len(self.starts)) for rows in drawn]
        counts = np.array([np.ones(len(self.starts)), *resampled])
        found: dict[str, Any] = {name: {} for name in self.sums if name not in CONTROLS}
        for name, other in itertools.combinations(self.sums, 2):
            if name in found:
                pair = np.array([self.sums[name].squared_error, self.sums[other].squared_error])
                both = np.isfinite(pair).all(axis=0)
                ours, theirs = np.sqrt(
                    scores.ratio(counts @ np.where(both, pair, 0), counts @ both)
                )
                found[name][other] = {
                    int(lead): scores.with_interval(column[0], column[1:])
                    for lead, column in zip(self.lead_hours, (ours - theirs).T, strict=True)
                    if np.isfinite(column[0])
                }
        return found

    def contents(self) -> Mapping[str, Any]:
        return {
            "starts": len(self.starts),
            "first": self.starts[0],
            "last": self.starts[-1],
            "points": self.points,
            "region": self.region,
            "forecasts": self.forecasts,
            "rmse_differences_m": self.differences,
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

    def _values(self, measure: str) -> dict[str, list[float]]:
        """Return one measure at each lead, for the forecasts that have it."""
        by_name = {
            name: [leads.get(lead, {}).get(measure, np.nan) for lead in self.lead_hours.tolist()]
            for name, leads in self.forecasts.items()
        }
        return {name: values for name, values in by_name.items() if np.isfinite(values).any()}

    def _table(self, title: str, columns: Mapping[str, Sequence[str]]) -> Iterator[str]:
        columns = {"hours": list(map(str, self.lead_hours)), **columns}
        widths = [max(map(len, [name, *cells])) + 2 for name, cells in columns.items()]
        yield from ("", title)
        for row in (list(columns), *zip(*columns.values(), strict=True)):
            if any(row[1:]):
                yield "".join(cell.rjust(width) for cell, width in zip(row, widths, strict=True))

    def lines(self) -> Iterator[str]:
        where = f" in {self.region}" if self.region else ""
        yield (
            f"500 mb height at {counted(self.points, 'point')}{where}, from "
            f"{counted(len(self.starts), 'start')}, {span(self.starts)}"
        )
        yield from self.cautions
        for measure, (title, places) in _MEASURES.items():
            if values := self._values(measure):
                cells = {
                    name: [number(value, 0, places) if np.isfinite(value) else "" for value in own]
                    for name, own in values.items()
                }
                yield from self._table(title, cells)
        for measure, title, usual in (
            ("members", "Members", 1),
            ("blown_up", "Starts that blew up", 0),
        ):
            cells = {
                name: [f"{value:.0f}" if np.isfinite(value) else "" for value in own]
                for name, own in self._values(measure).items()
                if np.nanmax(own) > usual
            }
            if cells:
                yield from self._table(title, cells)
        for name, others in self.differences.items():
            cells = {
                other: [_interval(gains.get(lead)) for lead in self.lead_hours.tolist()]
                for other, gains in others.items()
            }
            yield from self._table(
                f"RMSE of {name} less that of the others, with 95% intervals; below zero is better",
                cells,
            )
        yield from ("", "Left out:" if self.left_out else "Nothing was left out.")
        for note in self.left_out:
            yield from textwrap.wrap(note, 79, initial_indent="  ", subsequent_indent="    ")

    def plot(self) -> "Figure":
        """Return one matplotlib figure of each score against the lead."""
        from emulator.charts.figures import figure_of
        from emulator.charts.graphs import curves
        from emulator.charts.scene import Sheet

        panels = [
            curves(self.lead_hours / 24, values, "LEAD, DAYS", title.upper()).panel()
            for measure, (title, _) in _MEASURES.items()
            if (values := self._values(measure))
        ]
        captions = [next(iter(self.lines())).upper(), *self.cautions]
        return figure_of(
            Sheet("board", captions, panels, 2 if len(panels) == 4 else min(3, len(panels)))
        )

    def save(self, folder: PathLike) -> Path:
        """Write the table as text, JSON and CSV, and the curves as a picture."""
        path = Location().checked(folder, "folder")
        check_board_target(path)
        with replacing_whole(path) as draft:
            draft.mkdir()
            text, summary, table, picture = (draft / name for name in _FILES)
            text.write_text(self.printout, encoding="utf-8", errors="replace")
            summary.write_text(as_json(self.summary), encoding="utf-8")
            table.write_bytes(as_csv(self.marked_rows()))
            self.plot().savefig(picture, metadata={"Software": None})
        return path


def check_board_target(folder: Path) -> None:
    check_own_folder(folder, _FILES, "a scoreboard's")


def _measures(sums: Sums) -> dict[str, float]:
    """Return one lead's scores. The RMSE pools all the starts before the root is taken."""
    return {
        "starts": int(np.isfinite(sums.squared_error).sum()),
        "rmse_m": math.sqrt(scores.mean(sums.squared_error)),
        "acc": scores.mean(sums.anomaly_correlation),
        "s1": 100 * scores.ratio(np.nansum(sums.gradient_error), np.nansum(sums.larger_gradient)),
        "crps_m": scores.mean(sums.crps),
        "fair_crps_m": scores.mean(sums.fair_crps),
        "members": int(np.nanmax(sums.members)),
        "blown_up": int(np.nansum(sums.blown_up)),
    }


def _interval(gain: scores.Gain | None) -> str:
    if gain is None:
        return ""
    between = (
        f" ({number(gain.low, 0)} to {number(gain.high, 0)})" if math.isfinite(gain.low) else ""
    )
    return number(gain.value, 0, 1) + between
