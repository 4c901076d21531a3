"""The model as it changed in service (§4.1 to §4.3)."""

from typing import NamedTuple

from emulator.core.calendar import iso_date
from emulator.fnwc.constants import USUAL_HOUR
from formats.arrays import Time

_MONDAY, _THURSDAY = 0, 3


class Model(NamedTuple):
    since: str
    members: int | None  # 1 for the single analog, and None for the usual composite
    weekdays: tuple[int, ...]
    hour: int
    screens: bool = False  # whether successive screens select the dates, in place of N


MODELS = (
    Model("1969-03-01", 1, (_MONDAY,), 0, screens=True),
    Model("1970-07-01", None, (_MONDAY,), 0),
    Model("1971-10-01", None, (_MONDAY, _THURSDAY), 0),
    Model("1972-11-01", None, (_MONDAY, _THURSDAY), USUAL_HOUR),
)


def model_in_service(time: Time) -> Model:
    """Return the model of that date: the first one in early 1969, and before 1969 the last."""
    date = iso_date(time)
    begun = [model for model in MODELS if model.since <= date]
    if begun:
        return begun[-1]
    return MODELS[0] if date >= "1969" else MODELS[-1]
