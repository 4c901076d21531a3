"""What a result hands on with its data: its steps, their cautions, and its latest observation."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from attrs import frozen

from formats.arrays import Time

STAND_IN_NORMAL_NOTICE = "STAND-IN NORMAL, FROM SIMULATED DATA"
STAND_IN_NORMAL = f"{STAND_IN_NORMAL_NOTICE} - GIVE A REAL ONE WITH --NORMAL"
_STEPS, _CAUTIONS, _LATEST = "oldcast_steps", "cautions", "latest_observation"
_LATEST_NOTE = "latest observation "
_MOST_LINES, _LONGEST_LINE = 100, 300


@frozen
class Lineage:
    steps: tuple[str, ...] = ()  # oldest first, each as "besk run 1991-08-19T00:00"
    cautions: tuple[str, ...] = ()
    latest_observation: Time | None = None  # on which the data rest, where that is recorded

    @classmethod
    def joined(cls, parts: Iterable["Lineage"]) -> "Lineage":
        """Return each step and caution once, in an order that does not depend on the parts'."""
        ordered = sorted(parts, key=lambda part: (-len(part.steps), part.steps, part.cautions))
        steps = dict.fromkeys(step for part in ordered for step in part.steps)
        cautions = dict.fromkeys(caution for part in ordered for caution in part.cautions)
        observed = latest(*(part.latest_observation for part in ordered))
        return cls(tuple(steps)[-_MOST_LINES:], tuple(cautions), observed)

    @classmethod
    def from_attributes(cls, attributes: Mapping[str, Any]) -> "Lineage":
        """Return a dataset's lineage. Release 1.0.0 recorded only the stand-in normal."""
        if _STEPS in attributes:
            steps, cautions = _lines(attributes[_STEPS]), _lines(attributes.get(_CAUTIONS, ""))
            return cls(steps, cautions, time_or_none(attributes.get(_LATEST)))
        if str(attributes.get("stand_in_normal")) == "true":
            return cls(cautions=(STAND_IN_NORMAL,))
        return cls()

    def as_attributes(self) -> dict[str, str]:
        if self == NO_LINEAGE:
            return {}
        attributes = {_STEPS: "\n".join(self.steps), _CAUTIONS: "\n".join(self.cautions)}
        if self.latest_observation is not None:
            attributes[_LATEST] = str(self.latest_observation)
        return attributes

    @classmethod
    def from_notes(cls, notes: Iterable[tuple[bool, str]]) -> "Lineage":
        steps, cautions, observed = [], [], None
        for is_caution, text in notes:
            if is_caution:
                cautions.append(text)
            elif text.startswith(_LATEST_NOTE):
                observed = time_or_none(text.removeprefix(_LATEST_NOTE))
            else:
                steps.append(text)
        return cls(tuple(steps), tuple(cautions), observed)

    def as_notes(self) -> list[tuple[bool, str]]:
        """Return a tape's notes, each with whether it is a caution."""
        notes = [(False, step) for step in self.steps]
        if self.latest_observation is not None:
            notes.append((False, f"{_LATEST_NOTE}{self.latest_observation}"))
        return notes + [(True, caution) for caution in self.cautions]


NO_LINEAGE = Lineage()


def latest(*times: Time | None) -> Time | None:
    """Return the latest of the times that are known."""
    return max((time for time in times if time is not None), default=None)


def is_simulated(attributes: Mapping[str, Any]) -> bool:
    return str(attributes.get("simulated", "")).lower() in ("true", "1", "yes")


def marks_of(*holders: Mapping[str, Any]) -> dict[str, str]:
    """Return, as attributes, every mark that the attributes of some datasets or variables bear."""
    marks = Lineage.joined(map(Lineage.from_attributes, holders)).as_attributes()
    if any(map(is_simulated, holders)):
        marks["simulated"] = "true"
    return marks


def time_or_none(text: Any) -> Time | None:
    try:
        time = np.datetime64(str(text), "m")
    except ValueError:
        return None
    return None if np.isnat(time) else time


def _lines(text: Any) -> tuple[str, ...]:
    return tuple(line[:_LONGEST_LINE] for line in str(text).splitlines()[:_MOST_LINES] if line)
