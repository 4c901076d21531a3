"""Van den Dool's limited-area analogues (1989)."""

from oldcast._programs import lazy_names

__getattr__, __dir__, __all__ = lazy_names("dool")
