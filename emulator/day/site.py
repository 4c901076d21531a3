"""The folder that `day` and `demo` write: a run folder for each run, and a page over them."""

from collections.abc import Sequence
from pathlib import Path

from emulator.day.result import INDEX, Day
from emulator.kit import registry
from emulator.runs.folder import fill_folder
from emulator.runs.given import files_of
from emulator.runs.pages import rendered
from emulator.runs.target import LITTER, Saving, check_run_target
from formats.errors import InputError
from formats.writing import real_path, replacing_whole

_MARK = '<meta name="generator" content="oldcast index">'


def check_site_target(out: Path, inputs: Sequence[Path]) -> None:
    """Refuse any folder but an empty one, or an earlier site to which nothing was added."""
    if not real_path(out).exists():
        return
    index = out / INDEX
    if not index.is_file() or _MARK.encode() not in index.read_bytes():
        if out.is_dir() and any(entry.name not in LITTER for entry in out.iterdir()):
            raise InputError(f"{out}: exists and was not made by day or demo, so it is left alone")
        check_run_target(out, inputs)
        return
    if out.resolve() in (Path.cwd(), *Path.cwd().parents):
        raise InputError(f"{out}: is the folder you are working in; name a new one")
    for entry in out.iterdir():
        if entry.name not in (INDEX, *LITTER):
            check_run_target(entry, inputs)


def write_site(day: Day, out: Path) -> None:
    for _, step in day.ran:
        check_site_target(out, files_of(step.result.asked.given))
    with replacing_whole(out) as draft:
        draft.mkdir()
        pictures = {}
        for _, step in day.ran:
            fill_folder(
                draft / step.folder, out / step.folder, step.result.folder_contents(), Saving()
            )
            if charts := list(step.result.charts()):
                pictures[step.folder] = next(
                    (chart for chart in charts if chart.is_main), charts[0]
                )
        page = rendered("day/index.html", day=day, cards=registry.programs(), pictures=pictures)
        (draft / INDEX).write_text(page, encoding="utf-8", errors="replace")
