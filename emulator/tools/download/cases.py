"""The papers' own runs: what each needs, what it runs, and which printed figures it answers."""

import functools
import tomllib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from attrs import frozen

from emulator.core.embedded import FIXTURES, paper
from emulator.tools.download.files import Download
from emulator.tools.download.orders import DownloadOrder
from formats.errors import InputError, shown
from formats.period import sam_bulletin
from formats.period.wind import wind_group


@frozen
class Figure:
    what: str
    printed: Any
    ours: Any


@frozen
class Case:
    name: str
    program: str
    time: str
    title: str
    needs: Mapping[str, Mapping[str, Any]]  # by a label, the arguments of a fetch, and its folder
    runs: Sequence[Mapping[str, Any]]
    fallback_time: str | None = None  # to be tried if the case cannot start at its own

    def orders(self, into: Path) -> dict[str, tuple[DownloadOrder, Path]]:
        """Return each need's order and folder. Cases that need the same files share a folder."""
        orders = {}
        for label, given in self.needs.items():
            arguments = {"source": label, **given}
            folder = arguments.pop("folder", None)
            order = DownloadOrder(**arguments)
            orders[label] = order, into / (folder or order.folder_name)
        return orders

    def lacking(self, into: Path) -> list[tuple[Path, Download]]:
        return [
            (download.whole_path(folder), download)
            for order, folder in self.orders(into).values()
            for download in order.lacking(folder)
        ]

    def words(self, run: Mapping[str, Any], into: Path) -> list[str]:
        folders = {label: folder.absolute() for label, (_, folder) in self.orders(into).items()}
        return [word.format(**folders, time=self.time) for word in run["command"].split()]

    def figures(self, run: Mapping[str, Any], result: Any) -> list[Figure]:
        """Return the paper's figures beside ours. A bulletin is compared station by station."""
        found = []
        for what, (printed_at, ours_at, *scale) in run.get("figures", {}).items():
            printed = lookup(paper(self.program), printed_at)
            if ours_at == "bulletin":
                ours = {row.station: _groups(row) for row in result.bulletin.rows}
                found += [
                    Figure(f"{what}, {row.station}", _groups(row), ours[row.station])
                    for row in sam_bulletin.parse(printed.encode()).rows
                ]
            else:
                scaled = [item * scale[0] for item in printed] if scale else printed
                found.append(Figure(what, scaled, lookup(result.summary, ours_at)))
        return found


def _groups(row: sam_bulletin.Row) -> str:
    return " ".join(
        f"{sam_bulletin.deficit_group(period.deficit_m)} {wind_group(period.wind)}"
        for period in row.periods
    )


def lookup(data: Any, path: str) -> Any:
    """Return the value at a path of keys and indexes joined by slashes; a star takes every item."""
    if not path or data is None:
        return data
    step, _, rest = path.partition("/")
    if step == "*":
        return [lookup(item, rest) for item in (data.values() if isinstance(data, dict) else data)]
    return lookup(data[int(step)] if isinstance(data, list) else data[step], rest)


@functools.cache
def all_cases() -> tuple[Case, ...]:
    stored = tomllib.loads((FIXTURES / "papers" / "cases.toml").read_text(encoding="utf-8"))
    return tuple(Case(name, **case) for name, case in stored.items())


def case_called(name: str) -> Case:
    for case in all_cases():
        if case.name == name.strip().lower():
            return case
    raise InputError(f"no case is called {shown(name)}", advice="`oldcast cases` lists them")
