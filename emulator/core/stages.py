"""A stage of a method that a user has replaced with a function of their own."""

import inspect
from collections.abc import Callable
from typing import Any

import numpy as np
from attrs import Factory, field, frozen

from formats.errors import InputError


def function_name(function: Callable[..., Any]) -> str:
    named = getattr(function, "func", function)  # of a functools.partial
    return str(getattr(named, "__name__", type(named).__name__))


def _takes_constants(replacement: "Replacement") -> bool:
    try:
        return "constants" in inspect.signature(replacement.function).parameters
    except ValueError:  # some compiled functions have no signature
        return False


@frozen(eq=False)
class Replacement:
    stage: str
    function: Callable[..., Any]
    _takes_constants: bool = field(init=False, default=Factory(_takes_constants, takes_self=True))

    def __call__(self, *arguments: Any, constants: object) -> Any:
        """Call the function, with the run's constants if it has a parameter of that name."""
        arguments = tuple(map(_read_only, arguments))
        if self._takes_constants:
            return self.function(*arguments, constants=constants)
        return self.function(*arguments)

    def numbers(self, returned: Any, shape: tuple[int, ...]) -> Any:
        """Return what the function returned as an array, if that is of this shape and finite."""
        try:
            values = np.asarray(returned, float)
        except (TypeError, ValueError):
            raise self.refusal(f"returned {type(returned).__name__}, not numbers") from None
        if values.shape != shape:
            raise self.refusal(f"returned the shape {values.shape}, where {shape} is needed")
        if not np.isfinite(values).all():
            raise self.refusal("returned NaN, or an infinite number")
        return values

    def refusal(self, fault: str) -> InputError:
        return InputError(f"the stage `{self.stage}` ({function_name(self.function)}) {fault}")


def _read_only(argument: Any) -> Any:
    """Return an array as a view that cannot be written to, since the run goes on using it."""
    if isinstance(argument, np.ndarray):
        argument = argument.view()
        argument.flags.writeable = False
    return argument
