"""A parameter is declared once, as a field: its kind and range, its meaning, and its flag."""

from typing import Any

import attrs
from attrs import frozen

from emulator.core.kinds import Kind

REQUIRED: Any = attrs.NOTHING
_DECLARED = "parameter"


@frozen
class Parameter:
    kind: Kind
    help: str  # for --help and for the docstring alike
    default: Any
    is_positional: bool = False  # at the command line
    renamed: str = ""  # its flag, if that is not its name
    is_recorded: bool = True  # False for one that changes how a result is reached, and no result
    is_hidden: bool = False
    name: str = ""

    @property
    def key(self) -> str:
        """The parameter's name in run.json."""
        return self.name if self.is_positional else self.renamed or self.name.replace("_", "-")

    @property
    def flag(self) -> str:
        """The word that comes before its value at the command line, if any."""
        return "" if self.is_positional else f"--{self.key}"


def named(
    kind: Kind,
    help: str,
    default: Any = None,
    *,
    flag: str = "",
    recorded: bool = True,
    hidden: bool = False,
) -> Any:
    """Declare a field that the command line takes after a flag."""
    return field_for(Parameter(kind, help, default, False, flag, recorded, hidden))


def positional(kind: Kind, help: str, default: Any = REQUIRED) -> Any:
    """Declare a field that the command line takes by its place."""
    return field_for(Parameter(kind, help, default, is_positional=True))


def field_for(parameter: Parameter) -> Any:
    def checked(value: Any, field: "attrs.Attribute[Any]") -> Any:
        # None means "none" or "off". It never stands for a default place, screen or number.
        if value is None and parameter.default in (None, False, ()):
            return parameter.default
        return parameter.kind.checked(value, field.name)

    return attrs.field(
        default=parameter.default,
        converter=attrs.Converter(checked, takes_field=True),
        metadata={_DECLARED: parameter},
    )


def parameters_of(holder: type) -> list[Parameter]:
    """Return a class's parameters, with those that are given by their place first."""
    declared = [
        attrs.evolve(field.metadata[_DECLARED], name=field.name)
        for field in attrs.fields(holder)
        if _DECLARED in field.metadata
    ]
    return sorted(declared, key=lambda parameter: not parameter.is_positional)
