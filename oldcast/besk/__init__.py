"""The 500 mb objective analysis on BESK (1955)."""

from oldcast._programs import lazy_names

__getattr__, __dir__, __all__ = lazy_names("besk")
