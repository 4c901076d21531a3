from .commands import bank, explain, hindcast, run, sea, verify, weather
from .operating import operate

__all__ = ["bank", "explain", "hindcast", "operate", "run", "sea", "verify", "weather"]
