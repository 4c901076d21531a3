"""A request: what one command is asked to do, checked as it is made."""

import inspect
import textwrap
from collections.abc import Callable
from typing import Any, ClassVar, Generic, TypeVar

from attrs import frozen

from emulator.commands.command import Command
from emulator.commands.delivery import Delivery, NoDelivery
from emulator.commands.parameters import Arguments, field_for, named, parameters_of
from emulator.core.constants import Settings
from emulator.core.kinds import Changes
from emulator.runs.output import Output

Made = TypeVar("Made", bound=Output)
_Function = TypeVar("_Function", bound=Callable[..., Any])


@frozen(kw_only=True)
class Request(Generic[Made]):
    """A subclass called RunRequest is the command `run`, and its docstring is the help.

    It declares each parameter as a field, and gives `compute`.
    """

    delivery: ClassVar[type[NoDelivery]] = Delivery  # the command line's further options

    @classmethod
    def command(cls) -> str:
        return cls.__name__.removesuffix("Request").lower()

    def compute(self) -> Made:
        raise NotImplementedError

    def perform(self) -> Made:
        return self.compute()

    @classmethod
    def as_command(cls) -> Any:
        return Command(cls, cls.delivery)

    def arguments(self) -> Arguments:
        parameters = parameters_of(type(self))
        return Arguments(parameters, {each.name: getattr(self, each.name) for each in parameters})


@frozen(kw_only=True)
class WithConstants(Request[Made]):
    """A request whose result depends on its program's constants."""

    settings: Settings | None = named(
        Changes(),
        "Constants to change for this run, by name; `explain` lists them. The result says so.",
        flag="set",
        recorded=False,  # run.json has entries of its own for these two
    )
    stand_ins: str | None = None

    @classmethod
    def program(cls) -> str:
        """Return the name of the program in whose folder the class lies."""
        return cls.__module__.split(".")[1]


def declared_as(request: type[Request[Any]], name: str) -> Any:
    """Declare a field that is the same as another request's."""
    same = next(found for found in parameters_of(request) if found.name == name)
    return field_for(same.declared, same.default)


def documented_by(request: type[Request[Any]]) -> Callable[[_Function], _Function]:
    """Return a decorator that lists a function's parameters before the Returns of its docstring."""
    meanings = {parameter.name: parameter.declared.help for parameter in parameters_of(request)}

    def document(function: _Function) -> _Function:
        lines = ["Parameters", "----------"]
        for name in inspect.signature(function).parameters:
            lines += [name, textwrap.indent(textwrap.fill(meanings.get(name, ""), 84), "    ")]
        text = inspect.cleandoc(function.__doc__ or "")
        function.__doc__ = text.replace("Returns\n---", "\n".join([*lines, "", "Returns\n---"]))
        return function

    return document
