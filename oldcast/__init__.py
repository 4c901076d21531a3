"""Five historical weather programs, rebuilt from their papers.

    >>> import oldcast
    >>> oldcast.sam.run().printout.splitlines()[2]
    'SAM FORECASTS'

The manual's page on Python lists all that is public.
"""

import importlib
from typing import TYPE_CHECKING

from emulator import InputError, InputWarning, __version__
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

if TYPE_CHECKING:
    from emulator.tools.check import check
    from emulator.tools.compare.commands import compare, replay
    from emulator.tools.day.commands import day, demo
    from emulator.tools.download.commands import cases, fetch
    from emulator.tools.play import play
    from emulator.tools.read.commands import read
    from emulator.tools.records.commands import decode, encode
    from emulator.tools.scoreboard.commands import score
    from oldcast import besk, dool, fnwc, ho, sam
    from oldcast import formats as formats
    from oldcast import results as results
    from oldcast import strategies as strategies
else:  # lazy_loader finds only a package's own modules, and these are `emulator`'s

    def __getattr__(name):
        # The first three are not in __all__: they are slow to import, or need an extra.
        if name in ("formats", "results", "strategies", *registry.programs()):
            return importlib.import_module(f"oldcast.{name}")
        if name not in __all__:
            raise AttributeError(f"module 'oldcast' has no attribute {name!r}")
        return registry.tool(name)

    def __dir__():
        return __all__
