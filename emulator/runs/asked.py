"""How a result was asked for, as plain data from which its run folder is written."""

import shlex
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from attrs import frozen

from emulator.core.papers import Description
from emulator.core.provenance import Journal
from emulator.runs.given import Given


class InputWords(NamedTuple):
    """The place of an input in a command line. Its paths depend on who is to read the line."""

    key: str
    flag: str  # empty for one that is given by its place


@frozen(eq=False, kw_only=True)
class Asked:
    program: Description
    command: str
    options: dict[str, Any]  # as run.json has them
    words: Sequence[str | InputWords]  # the same, as they are typed
    given: Mapping[str, Given]
    journal: Journal

    def command_line(self, paths: Mapping[str, Sequence[str]]) -> str:
        """Return the command that gives the same result, with these paths for each input."""
        line = ["oldcast", self.program.name, self.command]
        for word in self.words:
            if isinstance(word, str):
                line.append(word)
            else:
                opening = f"{word.flag}=" if word.flag else ""
                line += [opening + path for path in paths.get(word.key, ())]
        return shlex.join(line)
