"""The tables and the equations of Ho's thesis, on lists or arrays."""

from emulator.ho.method.matching import (
    contingency_tables,
    frequencies,
    mean_matches,
    normal_deviates,
    standard_deviation,
)

__all__ = [
    "contingency_tables",
    "frequencies",
    "mean_matches",
    "normal_deviates",
    "standard_deviation",
]
