from .api import cycle, forecast, hindcast, punch, run, verify
from .machine.computer import Machine

__all__ = ["Machine", "cycle", "forecast", "hindcast", "punch", "run", "verify"]
