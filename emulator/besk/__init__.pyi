from .api import cycle, explain, forecast, hindcast, operate, punch, run, verify
from .machine.computer import Machine

__all__ = [
    "Machine",
    "cycle",
    "explain",
    "forecast",
    "hindcast",
    "operate",
    "punch",
    "run",
    "verify",
]
