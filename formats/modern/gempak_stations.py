"""gempakio's readers of station files, made quicker, and able to open early files."""

import datetime as dt
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from formats.modern.gempak import library

_WORD_BITS = 32


class _QuickUnpacking:
    """This takes the place of gempakio's unpacking, which shifts each field by several calls."""

    dm_label: Any

    def _unpack_real(self, words: Sequence[int], packing: Mapping[str, Any], length: int) -> Any:
        """Return the records' values. Fields run up from the lowest bit; all ones is missing."""
        fields = list(zip(packing["bits"], packing["offset"], packing["scale"], strict=True))
        record_words = (sum(packing["bits"]) - 1) // _WORD_BITS + 1
        if length % record_words:
            raise ValueError("a record is cut short")
        values, missing = [], self.dm_label.missing_float
        for start in range(0, length, record_words):
            as_bytes = np.array(words[start : start + record_words], "<i4").tobytes()
            record = int.from_bytes(as_bytes, "little")
            for bits, offset, scale in fields:
                all_ones = (1 << bits) - 1
                field = record & all_ones
                values.append(missing if field == all_ones else (field + offset) * 10**scale)
                record >>= bits
        return np.array(values, np.float32).tolist()


def _surface_reader(path: Any) -> Any:
    class Reader(_QuickUnpacking, library().GempakSurface):  # type: ignore[misc]
        def _key_types(self, keys: Sequence[str]) -> Any:
            """Return the keys, with empty ones for two that early files lack and gempakio needs."""
            lacking = [key for key in ("STD2", "SPRI") if "STID" in keys and key not in keys]
            return [*super()._key_types(keys), *((key, "0s", bytes.decode) for key in lacking)]

    return Reader(path)


def surface_reports(path: Any) -> Any:
    """Return the reports as gempakio's `sfjson` gives them."""
    return _surface_reader(path).sfjson()


def times_listed(path: Any, kind: str) -> set[dt.datetime]:
    """Return the times in the directory of a "surface" or "sounding" file, and unpack nothing."""
    if kind == "surface":
        return {entry.DATTIM for entry in _surface_reader(path).sfinfo()}
    return {entry.DATTIM for entry in library().GempakSounding(path).sninfo()}


def soundings_at(path: Any, pressure_hpa: float) -> Iterator[tuple[Any, list[dict[str, Any]]]]:
    """Yield each sounding, and a list of its values at that pressure: one set, or none.

    gempakio's own `snxarray` spends nearly all its time in making a dataset of each sounding.
    """

    class Reader(_QuickUnpacking, library().GempakSounding):  # type: ignore[misc]
        pass

    reader = Reader(path)
    places = [(entry.DTNO, entry.SNDNO) for entry in reader.sninfo()]
    if not places:
        raise ValueError("it holds no soundings")
    unpack = reader._unpack_merged if reader.merged else reader._unpack_unmerged
    for sounding in filter(None, unpack(places)):
        levels = []
        for place in np.flatnonzero(np.equal(sounding["PRES"], pressure_hpa))[-1:]:
            level = {}
            for name in sounding.keys() & {"HGHT", "DRCT", "SKNT", "SPED"}:
                value = np.float32(sounding[name][place])
                level[name.lower()] = np.nan if value == reader.dm_label.missing_float else value
            levels.append(level)
        yield sounding, levels
