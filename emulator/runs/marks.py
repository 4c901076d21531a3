"""The caution of hindsight, which every program gives alike."""

from collections.abc import Iterable

from attrs import frozen

from formats.arrays import Time


@frozen
class Observed:
    """One thing that went into a result, and the latest observation on which it rests."""

    what: str
    latest: Time | None  # None where the input does not tell
    is_hindsight: bool = False


def beforehand(what: str, latest: Time | None, forecast_from: Time) -> Observed:
    """Return an input that is hindsight unless all its observations precede the time forecast."""
    return Observed(what, latest, latest is not None and bool(latest >= forecast_from))


def hindsight_cautions(inputs: Iterable[Observed]) -> list[str]:
    late = dict.fromkeys(source.what for source in inputs if source.is_hindsight)
    return [
        f"HINDSIGHT - {what} USED OBSERVATIONS OF THE TIME FORECAST OR LATER".upper()
        for what in late
    ]
