"""When a machine's typewriter typed each character, as a run folder keeps it for `play`."""

import json
import math
from collections.abc import Sequence
from pathlib import Path

from emulator.runs.record import reading_json

TYPESCRIPT, TYPING_TIMES = "machine/typewriter.txt", "machine/typing.json"
_FORMAT, _VERSIONS = "oldcast typing", (1,)


def as_stored(typed_us: Sequence[int], character_us: int) -> bytes:
    """Return the file's bytes. It stores a time only where the typewriter paused."""
    resumed_us, due_us = {}, 0
    for place, clock_us in enumerate(typed_us):
        if clock_us - due_us > character_us / 2:
            resumed_us[place] = due_us = clock_us
        due_us += character_us
    stored = {
        "format": _FORMAT,
        "version": _VERSIONS[-1],
        "characters": len(typed_us),
        "character_us": character_us,
        "resumed_us": resumed_us,
    }
    return f"{json.dumps(stored, indent=1)}\n".encode()


def read_typing_times(path: Path, characters: int) -> list[float]:
    """Return the second, by the machine's clock, at which each character was begun."""
    with reading_json(path, "the typing", _FORMAT, _VERSIONS) as stored:
        if stored["characters"] != characters:
            raise ValueError(f"the typewriter's file has another length, {characters}")
        seconds, due_us = [], 0
        for place in range(characters):
            clock_us = stored["resumed_us"].get(str(place), due_us)
            if not due_us <= clock_us <= clock_us + stored["character_us"] < math.inf:
                raise ValueError("its times do not run forward")
            seconds.append(clock_us / 1e6)
            due_us = clock_us + stored["character_us"]
        return seconds
