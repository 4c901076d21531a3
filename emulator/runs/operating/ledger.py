"""`operation.json`: what an operation was asked, and what each turn read and did."""

import json
from datetime import datetime
from pathlib import Path
from typing import Any

import numpy as np
from attrs import asdict, field, frozen
from attrs.validators import deep_iterable, deep_mapping, instance_of

from emulator.core.calendar import iso
from emulator.runs.operating.routine import Event, Score, fingerprint
from emulator.runs.record import RunRecord, reading_json
from formats.arrays import Time
from formats.writing import (
    OPERATION_FORMAT,
    OPERATION_LOCK,
    OPERATION_RECORD,
    OutputKind,
    entry_names,
)

VERSIONS = 1, 2  # the first has no hashes of its turns' files, or of its own list of turns
_TEXT_BY_NAME = deep_mapping(instance_of(str), instance_of(str), instance_of(dict))


@frozen(kw_only=True)
class Logged:
    """One turn. If it was skipped, it has a reason and no events."""

    time: Time
    read: dict[str, str] = field(validator=_TEXT_BY_NAME)
    reason: str = field(default="", validator=instance_of(str))
    cause: str = field(default="", validator=instance_of(str))  # the reason, without its advice
    events: tuple[Event, ...] = ()
    cautions: tuple[str, ...] = field(default=(), validator=deep_iterable(instance_of(str)))
    score: Score | None = None
    files: dict[str, str] = field(factory=dict, validator=_TEXT_BY_NAME)  # each one's hash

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
        whole = {
            "format": OPERATION_FORMAT,
            "version": VERSIONS[-1],
            "request": self.request.as_stored(),
            "turns": turns,
            "turns_hash": _hash_of(turns),
        }
        with OWN_FILE.open(folder / OPERATION_RECORD) as stream:
            stream.write(json.dumps(whole, indent=1).encode() + b"\n")


def _hash_of(turns: list[dict[str, Any]]) -> str:
    return fingerprint(json.dumps(turns, sort_keys=True).encode())


def is_operation(folder: Path) -> bool:
    return (folder / OPERATION_RECORD).is_file()


def _is_begun(folder: Path) -> bool:
    """Return whether it is an operation's, or holds only what a kill before a first turn leaves."""
    leavings = OPERATION_LOCK, f".{OPERATION_RECORD}."
    return is_operation(folder) or all(name.startswith(leavings) for name in entry_names(folder))


OPERATION_FOLDER = OutputKind("an operation's folder", _is_begun, "folder")
OWN_FILE = OutputKind("an operation's file", lambda _: True, "file", is_operations_own=True)


def _logged(stored: dict[str, Any]) -> Logged:
    time = np.datetime64(stored["time"], "m")
    if not isinstance(time.item(), datetime) or iso(time) != stored["time"]:
        raise ValueError("a turn has no time")
    return Logged(
        time=time,
        read=stored["read"],
        reason=stored["reason"],
        cause=stored.get("cause", stored["reason"]),  # version 1 has none
        events=tuple(Event(**event) for event in stored["events"]),
        cautions=tuple(stored["cautions"]),
        score=Score(**stored["score"]) if stored["score"] else None,
        files=stored.get("files", {}),
    )


def read_ledger(folder: Path) -> Ledger:
    with reading_json(
        folder / OPERATION_RECORD, "an operation", OPERATION_FORMAT, VERSIONS
    ) as stored:
        request = RunRecord.from_stored(stored["request"])
        turns = tuple(map(_logged, stored["turns"]))
        if stored["version"] > 1 and stored["turns_hash"] != _hash_of(stored["turns"]):
            raise ValueError("its turns have been altered")
        if [turn.time for turn in turns] != sorted({turn.time for turn in turns}):
            raise ValueError("its turns are out of order")
        return Ledger(request, turns)
