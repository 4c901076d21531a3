"""What a run's page has when `day`, `demo` or `operate` puts it under an index."""

from collections.abc import Sequence
from typing import NamedTuple

from formats.lineage import STAND_IN_NORMAL, STAND_IN_NORMAL_NOTICE

NO_OUTCOME = "No outcome is known: the data do not show what happened next."
_TIE = 0.03  # errors that differ by a smaller share are called equal


class Link(NamedTuple):
    address: str  # empty for the page itself
    words: str


class InSite(NamedTuple):
    index_title: str
    heading: str
    related_pages: Sequence[Link]
    verdict: str = ""
    said: str = ""
    figures: Sequence[str] = ()
    sent: Sequence[object] = ()  # the products of a turn, for runs/operating/sent.html


def beats(error: float, rivals_error: float) -> bool:
    return bool(rivals_error - error > _TIE * rivals_error)


def compared(
    error: float, rivals_error: float, rival: str = "assuming that nothing changes"
) -> str:
    """Return how a forecast did beside a rival, in plain words."""
    if abs(error - rivals_error) <= _TIE * rivals_error:
        return f"no better than {rival}"
    return f"{'better' if beats(error, rivals_error) else 'worse'} than {rival}"


def without_advice(caution: str) -> str:
    """Return a caution as a visitor should see it, without advice about flags."""
    return STAND_IN_NORMAL_NOTICE if caution == STAND_IN_NORMAL else caution
