"""SAM's two steps and its three-hourly coding, on lists or arrays."""

from emulator.sam.method.coding import three_hourly
from emulator.sam.method.precipitation import moisture_step
from emulator.sam.method.pressure import pressure_step

__all__ = ["moisture_step", "pressure_step", "three_hourly"]
