from .api import cycle, forecast, hindcast, operate, punch, run, verify
from .machine.computer import Machine

__all__ = ["Machine", "cycle", "forecast", "hindcast", "operate", "punch", "run", "verify"]
