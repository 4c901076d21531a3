"""FNWC's long-range analog model (1974)."""

from oldcast._programs import lazy_names

__getattr__, __dir__, __all__ = lazy_names("fnwc")
