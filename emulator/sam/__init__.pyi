from .api import explain, operate, run, verify

__all__ = ["explain", "operate", "run", "verify"]
