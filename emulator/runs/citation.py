"""What a run was made from, and how to cite it."""

from collections.abc import Sequence
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from emulator import __version__
from emulator.core.embedded import EMBEDDED
from emulator.core.papers import Description
from emulator.pages.in_site import without_advice
from emulator.runs.input_files import InputFile, by_option, paths_on_disk
from emulator.runs.record import RunRecord
from emulator.runs.result_base import ResultBase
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


def _embedded(record: RunRecord) -> list[Path]:
    given = set(paths_on_disk(record.inputs))
    return [
        path for path in record.journal.simulated if path.parent == EMBEDDED and path not in given
    ]


def _name(file: InputFile) -> str:
    if file.in_memory is None:
        return file.location.name
    return str(file.in_memory).partition(" ")[2].strip("()")


def origins(record: RunRecord) -> list[Origin]:
    """Return each input of weather, and whether it is simulated."""
    simulated, found = record.journal.simulated, []
    for key, files in by_option(record.inputs).items():
        names = {file.location: _name(file) for file in files}
        for kind in (False, True):
            if alike := [name for path, name in names.items() if simulated.get(path) is kind]:
                found.append(Origin(key.replace("_", " "), first_few(alike, 4), kind))
    return found + [Origin("embedded", path.name, simulated[path]) for path in _embedded(record)]


def _hashes(record: RunRecord, inputs: Sequence[InputFile]) -> list[str]:
    files = [(PurePosixPath(entry.path).name, entry.sha256) for entry in inputs]
    files += [(path.name, digest(path)) for path in _embedded(record)]
    cited = [f"{name} (SHA-256 {sha})" if sha else name for name, sha in files[:_MOST_CITED]]
    if len(files) > _MOST_CITED:
        cited.append(f"and {len(files) - _MOST_CITED} more, listed in run.json")
    return cited


def citations(
    result: ResultBase, card: Description, title: str, inputs: Sequence[InputFile]
) -> tuple[str, str]:
    """Return the citation of the paper and the run, as text and as BibTeX."""
    paper, data = card.paper, "; ".join(_hashes(result.record, inputs))
    release = f"oldcast {__version__}"
    cautions = (f"{without_advice(caution).capitalize()}." for caution in result.cautions)
    notes = " ".join([f"Data: {data}.", *cautions])
    method = {
        "author": " and ".join(paper.authors),
        "title": paper.title,
        "year": str(paper.year),
        "howpublished": paper.published,
    }
    ours = {"title": title, "howpublished": f"Run by {release}", "note": notes}
    text = f"{paper.citation}\n\n{title}. Run by {release}. {notes}"
    entries = _entry(f"{card.name}{paper.year}", method), _entry(f"oldcast-{card.name}-run", ours)
    return text, "\n".join(entries)


def _entry(key: str, fields: dict[str, str]) -> str:
    lines = (
        f"  {name} = {{{value.translate(str.maketrans(_TEX))}}},\n"
        for name, value in fields.items()
    )
    return f"@misc{{{key},\n{''.join(lines)}}}\n"
