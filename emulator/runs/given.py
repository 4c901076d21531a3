"""LEGACY"""

from pathlib import Path
from typing import Any

from emulator.runs.input_files import paths_on_disk


def files_of(given: Any) -> list[Path]:
    return [path for each in given.values() for path in paths_on_disk(each.files)]
