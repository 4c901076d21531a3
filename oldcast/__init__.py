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
    from emulator.api import (
        cases,
        check,
        compare,
        day,
        decode,
        demo,
        encode,
        fetch,
        play,
        read,
        replay,
        score,
    )
else:  # lazy_loader finds only a package's own modules, and these are `emulator`'s

    def __getattr__(name):
        if name in ("formats", "strategies"):  # not in __all__, since the second needs an extra
            return importlib.import_module(f"oldcast.{name}")
        if name not in __all__:
            raise AttributeError(f"module 'oldcast' has no attribute {name!r}")
        from emulator.commands.main import TOOLS

        try:
            return getattr(importlib.import_module(f"emulator.tools.{TOOLS[name][0]}"), name)
        except (ImportError, AttributeError):  # LEGACY
            return _legacy(name)

    def _legacy(name):  # LEGACY
        import inspect
        import re
        from pathlib import Path

        import emulator

        text = Path(emulator.__path__[0], "api.py").read_text()
        space = {"__name__": "emulator.api"}
        for statement in re.split(r"\n(?=from |@)", text):
            try:
                exec(statement, space)
            except (ImportError, NameError):
                pass
        assert inspect.isfunction(space[name])
        return space[name]

    def __dir__():
        return __all__
