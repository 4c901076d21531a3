"""The Subsynoptic Advection Model (1969)."""

from oldcast._programs import lazy_names

__getattr__, __dir__, __all__ = lazy_names("sam")
