from .commands import explain, run, verify
from .operating import operate

__all__ = ["explain", "operate", "run", "verify"]
