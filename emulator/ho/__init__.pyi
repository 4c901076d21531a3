from .commands import explain, run, tables, verify
from .output.result import Forecast, Tables, Verification

__all__ = ["Forecast", "Tables", "Verification", "explain", "run", "tables", "verify"]
