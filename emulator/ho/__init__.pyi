from .api import run, tables, verify

__all__ = ["run", "tables", "verify"]
