"""Present weather, reduced to the six kinds that the programs ask about."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from formats.arrays import Floats, Ints, Texts

# Rain, snow, thunder, freezing rain or sleet, drizzle, fog. A report has 1, 0 or NaN for each.
KINDS = ("R", "S", "T", "ZR", "L", "F")
FALLING = [KINDS.index(kind) for kind in ("R", "S", "ZR", "L")]
COVERS = ("CLR", "SCT", "BKN", "OVC", "X")  # of the sky, rising; the last is hidden, as by fog
_COVER_WORDS = {"SKC": "CLR", "NSC": "CLR", "NCD": "CLR", "FEW": "SCT", "VV": "X", "OVX": "X"}
_METAR = {"RA": "R", "UP": "R", "SN": "S", "SG": "S", "TS": "T", "PL": "ZR", "PE": "ZR", "DZ": "L"}
_METAR |= {"FG": "F", "BR": "F"}  # before 1996, mist was reported as fog
_OTHER_CODES = "VC|RE|MI|PR|BC|DR|BL|SH|FZ|IC|GR|GS|FU|VA|DU|SA|HZ|PY|PO|SQ|FC|SS|DS"
_METAR_GROUP = re.compile(f"NSW|(?:{'|'.join(_METAR)}|{_OTHER_CODES})+")


def _by_number(numbers: Mapping[str, str]) -> dict[int, set[str]]:
    """Return each code number's kinds, given each kind's numbers as "10-12 41"."""
    kinds: dict[int, set[str]] = {}
    for kind, spans in numbers.items():
        for span in spans.split():
            first, _, last = span.partition("-")
            for number in range(int(first), int(last or first) + 1):
                kinds.setdefault(number, set()).add(kind)
    return kinds


# WMO's code tables 4677, for observers, and 4680, for automatic stations. In both, the twenties
# tell of the past hour and not of now.
BY_OBSERVER = _by_number(
    {
        "R": "58-65 68-69 80-84 89-92 95-97 99",
        "S": "68-75 77-78 83-88 93-94",
        "T": "17 95-99",
        "ZR": "56-57 66-67 79",
        "L": "50-55 58-59",
        "F": "10-12 41-49",
    }
)
BY_MACHINE = _by_number(
    {
        "R": "40-44 57-58 60-63 67-68 80-84 89 92-93 95-96",
        "S": "45-46 67-68 70-73 77 85-87",
        "T": "90-96",
        "ZR": "47-48 54-56 64-66 74-76",
        "L": "50-53 57-58",
        "F": "10 30-35",
    }
)
_GEMPAK = _by_number(
    {
        "R": "1 13-14 16 41 51-52 66 77-78",
        "S": "3 20-22 24-25 55-56 59-62 67",
        "T": "5 28-29 66 77-78",
        "ZR": "15 19 23 49-50 53-54 57-58 63 75-76",
        "L": "2 17-18",
        "F": "9 30-31",
    }
)


def from_gempak(number: int) -> set[str]:
    """Return the kinds in GEMPAK's WNUM, whose three digits in base 80 each give one."""
    digits = (max(number, 0) // 80**place % 80 for place in range(3))
    return {kind for digit in digits for kind in _GEMPAK.get(digit, ())}


def from_metar(codes: str) -> set[str] | None:
    """Return the kinds reported, or None for other text, which must not pass for fine weather."""
    kinds = set()
    for group in re.findall(r"[^-−–+\s\d:,|]+", codes.upper()):
        if not _METAR_GROUP.fullmatch(group):
            return None
        pairs = re.findall("..", group)
        if group[:2] in ("VC", "BL", "DR", "RE"):  # nearby, lifted from the ground, or over
            continue
        found = {_METAR[pair] for pair in pairs if pair in _METAR}
        kinds |= {"ZR" if "FZ" in pairs and kind in ("R", "L") else kind for kind in found}
    return kinds


def greatest_cover(layers: Iterable[str]) -> float:
    """Return the greatest place in COVERS of some airways or METAR layers, or NaN for none."""
    words = (layer.strip().upper().lstrip("-") for layer in layers)
    covers = [_COVER_WORDS.get(word, word) for word in words]
    return max((COVERS.index(cover) for cover in covers if cover in COVERS), default=np.nan)


def as_columns(
    codes: Sequence[str] | Texts | Ints, read: Callable[[Any], set[str] | None]
) -> Floats:
    """Return an array (report, KINDS), from each report's code and a function that reads one."""
    distinct, places = np.unique(codes, return_inverse=True)
    rows = [
        [np.nan if found is None else kind in found for kind in KINDS]
        for found in map(read, distinct)
    ]
    return np.array(rows, np.float64).reshape(-1, len(KINDS))[places]


def combined(sources: Sequence[Floats]) -> Floats:
    """Return 1 for a kind that any source reports; else NaN if any is unreadable; else 0."""
    return np.where(np.fmax.reduce(sources) == 1, 1.0, np.max(sources, axis=0))


def unknown(count: int) -> Floats:
    return np.full((count, len(KINDS)), np.nan)


def falling(weather: Floats) -> Floats:
    """Return 1 where precipitation is reported, else 0 or NaN. Thunder alone does not count."""
    return np.asarray(weather[:, FALLING].max(axis=1))
