"""Limited-area analogue forecasting (van den Dool 1989)."""

import lazy_loader

# The functions that __init__.pyi lists are imported when they are first used.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
