"""A name that has moved to `formats.period.catalogue`."""

from types import SimpleNamespace
from typing import Any

from formats.files import File
from formats.period.catalogue import format_of


def codec_of(file: File) -> Any:
    return (kind := format_of(file)) and SimpleNamespace(format=kind.name)
