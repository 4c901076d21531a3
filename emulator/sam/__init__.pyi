from .api import operate, run, verify

__all__ = ["operate", "run", "verify"]
