from .api import run, verify

__all__ = ["run", "verify"]
