"""The equations of van den Dool (1989), on lists or arrays."""

from emulator.dool.method.forecast import weighted_mean
from emulator.dool.method.search import quality

__all__ = ["quality", "weighted_mean"]
