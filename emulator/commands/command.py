"""A typed function is a command. Its arguments are checked alike from Python and from a shell."""

import functools
import inspect
from collections.abc import Callable, Mapping
from typing import Any, TypeVar, cast

from attrs import frozen

from emulator.commands.delivery import Delivery, NoDelivery
from emulator.commands.documenting import docstring_of, signature_of
from emulator.commands.parameters import Arguments, Parameter, parameters_of

Function = TypeVar("Function", bound=Callable[..., Any])


@frozen(eq=False)
class Command:
    function: Callable[..., Any]
    delivery: type[NoDelivery]  # the further options of the command line

    @property
    def name(self) -> str:
        return self.function.__name__

    @property
    def parameters(self) -> list[Parameter]:
        return parameters_of(self.function)

    def checked(self, given: Mapping[str, Any]) -> Arguments:
        return Arguments.checked(self.parameters, given)

    def call(self, arguments: Arguments) -> Any:
        return self.function(**arguments.values)

    def as_public_function(self, returned: Any = None) -> Callable[..., Any]:
        signature = inspect.signature(self.function)

        @functools.wraps(self.function)
        def public(*by_position: Any, **by_name: Any) -> Any:
            try:
                # First in part, so that a misspelt keyword is named, and not what it left out.
                signature.bind_partial(*by_position, **by_name)
                given = signature.bind(*by_position, **by_name).arguments
            except TypeError as error:
                raise TypeError(f"{self.name}() {error}") from None
            return self.call(self.checked(given))

        public.__doc__ = docstring_of(self.function)
        if returned:
            public.__annotations__ = self.function.__annotations__ | {"return": returned}
        vars(public).update(__signature__=signature_of(self.function, returned), command=self)
        return public


def command(delivery: type[NoDelivery] = Delivery) -> Callable[[Function], Function]:
    """Return a decorator that makes a function a command.

    The function's body is given each argument as its kind has checked it.
    """

    def decorate(function: Function) -> Function:
        return cast("Function", Command(function, delivery).as_public_function())

    return decorate


def command_of(function: Callable[..., Any]) -> Command:
    return cast("Command", vars(function)["command"])
