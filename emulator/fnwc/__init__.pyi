from .api import bank, hindcast, operate, run, sea, verify, weather

__all__ = ["bank", "hindcast", "operate", "run", "sea", "verify", "weather"]
