"""What a run was made from, and how to cite it."""

from collections.abc import Sequence
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from emulator import __version__
from emulator.core.embedded import EMBEDDED
from emulator.kit.card import Paper, Program
from emulator.kit.parameters import inputs_in_memory
from emulator.kit.result import Result
from emulator.runs.manifest import Input
from emulator.runs.request import files_read, job_of
from formats.errors import first_few
from formats.files import digest

_MOST_CITED = 40  # files; run.json has them all
_TEX = {sign: f"\\{sign}" for sign in "&%$#_"} | {
    "{": r"\textbraceleft{}",
    "}": r"\textbraceright{}",
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "\n": " ",
}


class Origin(NamedTuple):
    role: str
    names: str
    simulated: bool


def _embedded(result: Result) -> list[Path]:
    given = {path for listed in files_read(result).values() for path, _ in listed}
    return [
        path
        for path in result.asked.journal.simulated
        if path.parent == EMBEDDED and path not in given
    ]


def origins(result: Result) -> list[Origin]:
    """Each input of weather, and whether it is simulated."""
    simulated, found = result.asked.journal.simulated, []
    held = inputs_in_memory(job_of(result), result.asked.arguments)
    files = files_read(result)
    for option, in_memory in held.items():
        names = {path: path.name for path, _ in files.get(option, ())}
        names |= {file.path: str(file).partition(" ")[2].strip("()") for file in in_memory}
        for kind in (False, True):
            if alike := [name for path, name in names.items() if simulated.get(path) is kind]:
                found.append(Origin(option.replace("_", " "), first_few(alike, 4), kind))
    return found + [Origin("embedded", path.name, simulated[path]) for path in _embedded(result)]


def _hashes(result: Result, inputs: Sequence[Input]) -> list[str]:
    files = [(PurePosixPath(each.path).name, each.sha256) for each in inputs]
    files += [(path.name, digest(path)) for path in _embedded(result)]
    cited = [f"{name} (SHA-256 {sha256})" for name, sha256 in files[:_MOST_CITED]]
    if len(files) > _MOST_CITED:
        cited.append(f"and {len(files) - _MOST_CITED} more, listed in run.json")
    return cited


def paper_text(paper: Paper) -> str:
    *others, last = paper.authors
    authors = f"{', '.join(others)} and {last}" if others else last
    return f"{authors}, {paper.year}: {paper.title}. {paper.published}."


def citations(
    card: Program, result: Result, title: str, inputs: Sequence[Input]
) -> tuple[str, str]:
    """As text, and as BibTeX."""
    paper, data = card.paper, "; ".join(_hashes(result, inputs))
    release = (
        f"oldcast {__version__}, with the stand-ins of release {result.constants.stand_ins.release}"
    )
    notes = " ".join(
        [f"Data: {data}.", *(f"{caution.capitalize()}." for caution in result.cautions)]
    )
    method = {
        "author": " and ".join(paper.authors),
        "title": paper.title,
        "year": str(paper.year),
        "howpublished": paper.published,
    }
    run = {"title": title, "howpublished": f"Run by {release}", "note": notes}
    text = f"{paper_text(paper)}\n\n{title}. Run by {release}. {notes}"
    return text, _entry(f"{card.name}{paper.year}", method) + "\n" + _entry(
        f"oldcast-{card.name}-run", run
    )


def _entry(key: str, fields: dict[str, str]) -> str:
    lines = (
        f"  {name} = {{{value.translate(str.maketrans(_TEX))}}},\n"
        for name, value in fields.items()
    )
    return f"@misc{{{key},\n{''.join(lines)}}}\n"
