"""The data that ship with oldcast."""

import functools
import tomllib
from pathlib import Path
from typing import Any

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries the fixtures inside the package; a checkout has them beside it.
FIXTURES = (
    _PACKAGE / "fixtures" if (_PACKAGE / "fixtures").is_dir() else _PACKAGE.parent / "fixtures"
)
EMBEDDED = FIXTURES / "embedded"
SIMULATED_ARCHIVE = EMBEDDED / "compact.nc"
REAL_NORMAL = EMBEDDED / "normal.nc"
REAL_SOUNDINGS = EMBEDDED / "soundings-2008-12-08.csv"


@functools.cache
def paper(program: str) -> dict[str, Any]:
    """Return the tables that a program's paper prints."""
    return tomllib.loads((FIXTURES / "papers" / f"{program}.toml").read_text(encoding="utf-8"))
