"""A parameter is declared once, in its function's signature:

hours: Annotated[int, Option("The length of the forecast.", Whole(1, 72))] = 24
"""

import functools
import inspect
import types
from collections.abc import Callable, Mapping, Sequence
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from attrs import define, field, frozen

from emulator.core.kinds import Choice, Kind, Several, Switch
from emulator.runs.input_files import InputFile, input_files
from emulator.runs.record import InputWords
from formats.memory import InMemory
from formats.paths import each_given

REQUIRED: Any = inspect.Parameter.empty


@frozen(eq=False)
class Option:
    """A parameter that the command line takes after a flag."""

    help: str  # for --help and for the docstring alike
    kind: Kind | None = None  # not needed for a bool, a Literal or a Sequence of a Literal
    flag: str = field(default="", kw_only=True)  # given only if it is not the name
    recorded: bool = field(default=True, kw_only=True)  # False if it can change no result
    python_only: bool = field(default=False, kw_only=True)


@frozen(eq=False)
class Argument(Option):
    """A parameter that the command line takes by its position."""

    required: bool = field(default=False, kw_only=True)  # at the command line only


@frozen
class Parameter:
    name: str
    type: Any
    default: Any
    kind: Kind
    declared: Option

    @property
    def is_positional(self) -> bool:
        return isinstance(self.declared, Argument)

    @property
    def key(self) -> str:
        """The parameter's name in run.json."""
        if self.is_positional:
            return self.name
        return self.declared.flag or self.name.replace("_", "-")

    @property
    def flag(self) -> str:
        """The word that comes before its value at the command line, if any."""
        return "" if self.is_positional else f"--{self.key}"

    def checked(self, value: Any) -> Any:
        # None means "none" or "off". It never stands for a default place, screen or number.
        if value is None and (self.default is None or self.default is False or self.default == ()):
            return self.default
        return self.kind.checked(value, self.name)

    def recorded(self, value: Any) -> Any:
        return None if value is None else self.kind.recorded(value)

    @property
    def recorded_default(self) -> Any:
        return self.recorded(self.checked(self.default))

    def is_default(self, value: Any) -> bool:
        return self.default is not REQUIRED and bool(value == self.checked(self.default))


def alternatives(annotation: Any) -> tuple[Any, ...]:
    """Return the types that a union allows, or else the one type."""
    is_union = get_origin(annotation) in (Union, types.UnionType)
    return get_args(annotation) if is_union else (annotation,)


def _kind_of(annotation: Any) -> Kind:
    main = alternatives(annotation)[0]
    if main is bool:
        return Switch()
    if get_origin(main) is Literal:
        return Choice(get_args(main))
    if get_origin(main) is Sequence:
        return Several(_kind_of(get_args(main)[0]))
    raise TypeError(f"a parameter of type {annotation} must declare its kind")


@functools.cache
def parameters_of(function: Callable[..., Any]) -> list[Parameter]:
    """Return the parameters of a function, or of a class, in the order of its signature."""
    parameters = []
    for name, written in inspect.signature(function).parameters.items():
        assert get_origin(written.annotation) is Annotated, f"{name} is not declared"
        annotation, declared = get_args(written.annotation)
        kind = declared.kind or _kind_of(annotation)
        parameters.append(Parameter(name, annotation, written.default, kind, declared))
    return parameters


@define(eq=False)
class Arguments:
    """The checked value of each of a function's parameters, for one call."""

    parameters: Sequence[Parameter]
    values: dict[str, Any]
    _inputs: list[InputFile] | None = None

    @classmethod
    def checked(cls, parameters: Sequence[Parameter], given: Mapping[str, Any]) -> "Arguments":
        values = {
            parameter.name: parameter.checked(given.get(parameter.name, parameter.default))
            for parameter in parameters
        }
        return cls(parameters, values)

    def with_changes(self, changes: Mapping[str, Any]) -> "Arguments":
        changed = [parameter for parameter in self.parameters if parameter.name in changes]
        new = Arguments.checked(changed, changes)
        keys = {parameter.key for parameter in changed}
        kept = [file for file in self.inputs if file.option not in keys]
        return Arguments(self.parameters, self.values | new.values, [*kept, *new.inputs])

    @property
    def inputs(self) -> list[InputFile]:
        """The files that are to be read, as they stood at the first use of this property."""
        if self._inputs is None:
            self._inputs = [
                file
                for parameter in self._recorded()
                if (value := self.values[parameter.name]) is not None
                if parameter.kind.is_input(value)
                for file in input_files(parameter.key, value)
            ]
        return self._inputs

    def _recorded(self) -> list[Parameter]:
        recorded = [parameter for parameter in self.parameters if parameter.declared.recorded]
        return sorted(recorded, key=lambda parameter: not parameter.is_positional)

    def options(self) -> dict[str, Any]:
        """Return every option that decides the result, as run.json has it, but for the input."""
        return {
            parameter.key: parameter.recorded(self.values[parameter.name])
            for parameter in self._recorded()
            if not parameter.kind.is_input(self.values[parameter.name])
        }

    def words(self) -> list[str | InputWords]:
        """Return the inputs, and the options that are not at their defaults, as they are typed."""
        words: list[str | InputWords] = []
        for parameter in self._recorded():
            value = self.values[parameter.name]
            if value is None or parameter.declared.python_only:
                continue
            if parameter.kind.is_input(value):
                paths = [str(part) for part in each_given(value) if not isinstance(part, InMemory)]
                words.append(InputWords(parameter.key, parameter.flag, paths))
            elif parameter.is_default(value):
                continue
            elif parameter.kind.typed_as is bool:
                words.append(parameter.flag)
            else:
                recorded = parameter.recorded(value)
                parts = recorded if parameter.kind.repeated else [recorded]
                words += [f"{parameter.flag}={part}" for part in parts]
        return words
