from .commands import explain, hindcast, run, verify

__all__ = ["explain", "hindcast", "run", "verify"]
