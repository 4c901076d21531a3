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
from emulator.commands import registry

__all__ = [
    "InputError",
    "InputWarning",
    "__version__",
    "besk",
    "cases",
    "check",
    "compare",
    "day",
    "decode",
    "demo",
    "dool",
    "encode",
    "fetch",
    "fnwc",
    "ho",
    "play",
    "read",
    "replay",
    "sam",
    "score",
]

# So that `from oldcast.besk import run` works too.
for _program in ("ho", "besk", "sam", "fnwc", "dool"):
    sys.modules[f"oldcast.{_program}"] = sys.modules[f"emulator.{_program}"]

if TYPE_CHECKING:
    from emulator.tools.check import check
    from emulator.tools.compare.commands import compare, replay
    from emulator.tools.day.commands import day, demo
    from emulator.tools.download.commands import cases, fetch
    from emulator.tools.play import play
    from emulator.tools.read.commands import read
    from emulator.tools.records.commands import decode, encode
    from emulator.tools.scoreboard.commands import score
else:  # lazy_loader finds only a package's own modules, and these are `emulator`'s

    def __getattr__(name):
        if name in ("formats", "strategies"):  # not in __all__, since the second needs an extra
            return importlib.import_module(f"oldcast.{name}")
        if name not in __all__:
            raise AttributeError(f"module 'oldcast' has no attribute {name!r}")
        return registry.tool(name)

    def __dir__():
        return __all__
