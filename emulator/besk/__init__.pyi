from .api import cycle, forecast, hindcast, punch, run, verify

__all__ = ["cycle", "forecast", "hindcast", "punch", "run", "verify"]
