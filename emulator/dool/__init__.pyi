from .api import hindcast, run, verify

__all__ = ["hindcast", "run", "verify"]
