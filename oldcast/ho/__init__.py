"""Ho's weekly temperature matching (1948)."""

from oldcast._programs import lazy_names

__getattr__, __dir__, __all__ = lazy_names("ho")
