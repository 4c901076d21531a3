"""The 500 mb objective analysis on BESK, Stockholm (Bergthórsson and Döös 1955)."""

import lazy_loader

# The functions that __init__.pyi lists are imported when they are first used.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
