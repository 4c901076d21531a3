"""Each program's public names, which are imported when they are first used."""

import importlib
from collections.abc import Callable
from typing import Any


def lazy_names(program: str) -> tuple[Callable[[str], Any], Callable[[], list[str]], list[str]]:
    """Return the `__getattr__`, `__dir__` and `__all__` of the program's module in `oldcast`."""
    source = importlib.import_module(f"emulator.{program}")
    names = [*source.__all__, "method"]

    def find(name: str) -> Any:
        if name not in names:
            raise AttributeError(f"module 'oldcast.{program}' has no attribute {name!r}")
        if name == "method":
            return importlib.import_module(f"oldcast.{program}.method")
        return getattr(source, name)

    return find, lambda: names, names
