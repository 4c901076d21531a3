"""`operation.json`: what an operation was asked, and what each turn read and did."""

import json
from pathlib import Path
from typing import Any

import numpy as np
from attrs import asdict, field, frozen
from attrs.validators import deep_iterable, deep_mapping, instance_of

from emulator.core.calendar import iso
from emulator.runs.operating.routine import Event, Score
from emulator.runs.record import RunRecord, reading_json
from formats.arrays import Time
from formats.writing import OutputKind, entry_names

NAME = "operation.json"
LOCK = ".lock"
FORMAT = "oldcast operation"
VERSIONS = 1, 2  # the first also named the release whose rules were used


@frozen(kw_only=True)
class Logged:
    """One turn. If it was skipped, it has a reason and no events."""

    time: Time
    read: dict[str, str] = field(
        validator=deep_mapping(instance_of(str), instance_of(str), instance_of(dict))
    )
    reason: str = field(default="", validator=instance_of(str))
    cause: str = field(default="", validator=instance_of(str))  # the reason, without its advice
    events: tuple[Event, ...] = ()
    cautions: tuple[str, ...] = field(default=(), validator=deep_iterable(instance_of(str)))
    score: Score | None = None

    @property
    def folder(self) -> str:
        return iso(self.time)[:13]

    def time_of(self, event: Event) -> Time:
        return self.time + np.timedelta64(event.minutes, "m")


@frozen
class Ledger:
    request: RunRecord
    turns: tuple[Logged, ...]

    @property
    def made(self) -> list[Logged]:
        return [turn for turn in self.turns if not turn.reason]

    @property
    def settled(self) -> list[Logged]:
        """The turns up to the last that was made. Later ones had only lacked data."""
        made = self.made
        return [turn for turn in self.turns if made and turn.time <= made[-1].time]

    def write(self, folder: Path) -> None:
        turns = [asdict(turn) | {"time": iso(turn.time)} for turn in self.turns]
        whole = {"format": FORMAT, "version": VERSIONS[-1], "request": self.request.as_stored()}
        with OWN_FILE.open(folder / NAME) as stream:
            stream.write(json.dumps(whole | {"turns": turns}, indent=1).encode() + b"\n")


def is_operation(folder: Path) -> bool:
    return (folder / NAME).is_file()


def _is_begun(folder: Path) -> bool:
    """Return whether it is an operation's, or holds only what a kill before a first turn leaves."""
    leavings = LOCK, f".{NAME}."
    return is_operation(folder) or all(name.startswith(leavings) for name in entry_names(folder))


OPERATION_FOLDER = OutputKind("an operation's folder", _is_begun, "folder")
OWN_FILE = OutputKind("an operation's file", lambda _: True, "file")  # within such a folder


def _logged(stored: dict[str, Any]) -> Logged:
    time = np.datetime64(stored["time"], "m")
    if np.isnat(time):
        raise ValueError("a turn has no time")
    return Logged(
        time=time,
        read=stored["read"],
        reason=stored["reason"],
        cause=stored.get("cause", stored["reason"]),  # version 1 has none
        events=tuple(Event(**event) for event in stored["events"]),
        cautions=tuple(stored["cautions"]),
        score=Score(**stored["score"]) if stored["score"] else None,
    )


def read_ledger(folder: Path) -> Ledger:
    with reading_json(folder / NAME, "an operation", FORMAT, VERSIONS) as stored:
        request = RunRecord.from_stored(stored["request"])
        return Ledger(request, tuple(map(_logged, stored["turns"])))
