from .api import bank, explain, hindcast, operate, run, sea, verify, weather

__all__ = ["bank", "explain", "hindcast", "operate", "run", "sea", "verify", "weather"]
