"""Five historical weather programs. The public functions are listed in docs/python.md."""

from formats.errors import InputError, InputWarning

__version__ = "2.0.0"
__all__ = ["InputError", "InputWarning", "__version__"]
