from .commands import cycle, explain, forecast, hindcast, punch, run, verify
from .machine.computer import Machine
from .operating import operate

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
