from .api import bank, hindcast, run, sea, verify, weather

__all__ = ["bank", "hindcast", "run", "sea", "verify", "weather"]
