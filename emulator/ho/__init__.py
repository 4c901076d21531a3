"""Weekly temperature anomalies by matching, Caltech (Ho 1948)."""

import lazy_loader

# The functions that __init__.pyi lists are imported when they are first used.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
