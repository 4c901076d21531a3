"""Analogues that match exactly as well as each other."""

import numpy as np

from emulator.core.calendar import iso
from formats.arrays import Floats, Times
from formats.errors import counted, warn


def warn_of_ties(dates: Times, match: Floats) -> None:
    """Warn if neighbours in the ranked `match` are equal, which suggests a copied chart."""
    if (tied := np.flatnonzero(match[1:] == match[:-1])).size:
        warn(
            f"the analogues of {iso(dates[tied[0]])} and {iso(dates[tied[0] + 1])} tie "
            f"({counted(tied.size, 'tie')} in the list), and the earlier ranks first; the archive "
            "may hold the same chart under two dates"
        )
