"""What a result hands on with its data: the steps that made it, and their cautions."""

from collections.abc import Iterable, Mapping
from typing import Any

from attrs import frozen

STAND_IN_NORMAL = "STAND-IN NORMAL, FROM SIMULATED DATA - GIVE A REAL ONE WITH --NORMAL"
_STEPS, _CAUTIONS = "oldcast_steps", "cautions"
_MOST_LINES, _LONGEST_LINE = 100, 300


@frozen
class Lineage:
    steps: tuple[str, ...] = ()  # oldest first, each as "besk run 1991-08-19T00:00"
    cautions: tuple[str, ...] = ()

    @classmethod
    def joined(cls, parts: Iterable["Lineage"]) -> "Lineage":
        """Return each step and caution once, in an order that does not depend on the parts'."""
        ordered = sorted(parts, key=lambda part: (-len(part.steps), part.steps, part.cautions))
        steps = dict.fromkeys(step for part in ordered for step in part.steps)
        cautions = dict.fromkeys(caution for part in ordered for caution in part.cautions)
        return cls(tuple(steps)[-_MOST_LINES:], tuple(cautions))

    @classmethod
    def from_attributes(cls, attributes: Mapping[str, Any]) -> "Lineage":
        """Return a dataset's lineage. Release 1.0.0 recorded only the stand-in normal."""
        if _STEPS in attributes:
            return cls(_lines(attributes[_STEPS]), _lines(attributes.get(_CAUTIONS, "")))
        if str(attributes.get("stand_in_normal")) == "true":
            return cls(cautions=(STAND_IN_NORMAL,))
        return cls()

    def as_attributes(self) -> dict[str, str]:
        if not self.steps and not self.cautions:
            return {}
        return {_STEPS: "\n".join(self.steps), _CAUTIONS: "\n".join(self.cautions)}


def _lines(text: Any) -> tuple[str, ...]:
    return tuple(line[:_LONGEST_LINE] for line in str(text).splitlines()[:_MOST_LINES] if line)


NO_LINEAGE = Lineage()
