"""Five historical weather programs, rebuilt from their papers.

    >>> import oldcast
    >>> oldcast.sam.run().printout.splitlines()[2]
    'SAM FORECASTS'

The manual's page on Python lists all that is public.
"""

import importlib
import sys
from typing import TYPE_CHECKING

from emulator import InputError, InputWarning, __version__, besk, dool, fnwc, ho, sam

__all__ = [
    "InputError",
    "InputWarning",
    "__version__",
    "besk",
    "decode",
    "dool",
    "fnwc",
    "ho",
    "read",
    "replay",
    "sam",
    "score",
]

# So that `from oldcast.besk import run` works too.
for _program in ("ho", "besk", "sam", "fnwc", "dool"):
    sys.modules[f"oldcast.{_program}"] = sys.modules[f"emulator.{_program}"]

if TYPE_CHECKING:
    from emulator.inventory.reading import read
    from emulator.records.decoding import decode
    from emulator.replay.replaying import replay
    from emulator.scoreboard.align import score
else:
    _HOMES = {
        "read": "inventory.reading",
        "decode": "records.decoding",
        "replay": "replay.replaying",
        "score": "scoreboard.align",
    }

    def __getattr__(name):
        if name not in _HOMES:
            raise AttributeError(f"module 'oldcast' has no attribute {name!r}")
        return getattr(importlib.import_module(f"emulator.{_HOMES[name]}"), name)

    def __dir__():
        return __all__
