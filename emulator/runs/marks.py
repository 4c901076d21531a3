"""The cautions that every program gives alike: hindsight, and an earlier release's rules."""

from collections.abc import Iterable

from attrs import frozen

from emulator.core.stand_ins import CURRENT, StandIns
from formats.arrays import Time

_OLD_RULES = "STAND-INS OF RELEASE"


@frozen
class Observed:
    """One thing that went into a result, and the latest observation on which it rests."""

    what: str
    latest: Time | None  # None where the input does not tell
    is_hindsight: bool = False


def beforehand(what: str, latest: Time | None, forecast_from: Time) -> Observed:
    """Return an input that is hindsight unless all its observations precede the time forecast."""
    return Observed(what, latest, latest is not None and bool(latest >= forecast_from))


def hindsight_cautions(inputs: Iterable[Observed], stand_ins: StandIns) -> list[str]:
    if not stand_ins.hindsight_marked:
        return []
    late = dict.fromkeys(each.what for each in inputs if each.is_hindsight)
    return [
        f"HINDSIGHT - {what} USED OBSERVATIONS OF THE TIME FORECAST OR LATER".upper()
        for what in late
    ]


def old_rule_cautions(stand_ins: StandIns) -> list[str]:
    if stand_ins == CURRENT:
        return []
    return [f"{_OLD_RULES} {stand_ins.release} - THE CHANGELOG LISTS THEIR CORRECTIONS"]


def as_printed(cautions: Iterable[str], stand_ins: StandIns) -> list[str]:
    """Return the cautions for a printout or a tape, which under old rules stays as it was."""
    if stand_ins == CURRENT:
        return list(cautions)
    return [caution for caution in cautions if not caution.startswith(_OLD_RULES)]
