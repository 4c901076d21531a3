from .commands import explain, run, tables, verify

__all__ = ["explain", "run", "tables", "verify"]
