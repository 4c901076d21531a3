"""The one glossary, from which the pages and docs/glossary.md explain their terms."""

import functools
import re
import tomllib
from pathlib import Path

from attrs import define, field


@functools.cache
def sections() -> dict[str, dict[str, str]]:
    """Return the meanings of the general `terms`, and of each program's headings."""
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


def _spellings(entry: str) -> str:
    return "|".join(map(re.escape, entry.split(", ")))


@define
class Glossary:
    """The terms of one page, each of which is explained once."""

    _explained: set[str] = field(factory=set)

    def new_terms(self, text: str) -> dict[str, str]:
        """Return the meaning of each term in the text that the page has not yet explained."""
        found = {
            term: meaning
            for term, meaning in sections()["terms"].items()
            if term not in self._explained
            if re.search(rf"(?<![a-z])({_spellings(term)})s?(?![a-z])", text, re.IGNORECASE)
        }
        self._explained.update(found)
        return found

    def headings(self, program: str, printout: str) -> dict[str, str]:
        """Return the meaning of each of a program's headings that its printout has."""
        return {
            heading: meaning
            for heading, meaning in sections().get(program, {}).items()
            if re.search(rf"(?<![^\s(])({_spellings(heading)})(?![^\s),:])", printout)
        }
