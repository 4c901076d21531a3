"""What `help()` shows of a command's function."""

import inspect
import re
import textwrap
from collections.abc import Callable
from typing import Any

from emulator.commands.parameters import alternatives, parameters_of
from emulator.core.calendar import When
from emulator.core.constants import Settings, Stages
from emulator.core.places import Where
from formats.paths import Data, PathLike, Paths

_RETURNS = "Returns\n---"
# Python spells a union out in full. The widest come first, since they contain the others.
_ALIASES = {
    "Paths": Paths,
    "Data": Data,
    "PathLike": PathLike,
    "When": When,
    "Where": Where,
    "Settings": Settings,
    "Stages": Stages,
}


class _TypeName(str):
    def __repr__(self) -> str:  # which a signature shows, and so without quotation marks
        return str(self)


def summary_of(function: Callable[..., Any]) -> str:
    """Return the part of the docstring that serves --help too."""
    return inspect.cleandoc(function.__doc__ or "").partition(_RETURNS)[0].strip()


def docstring_of(function: Callable[..., Any]) -> str:
    """Return the docstring with each parameter's help put in before its Returns."""
    text = inspect.cleandoc(function.__doc__ or "")
    if not parameters_of(function):
        return text
    lines = ["Parameters", "----------"]
    for parameter in parameters_of(function):
        words = textwrap.fill(parameter.declared.help, 84)
        lines += [parameter.name, textwrap.indent(words, "    ")]
    return text.replace("\b\n", "").replace(_RETURNS, "\n".join([*lines, "", _RETURNS]))


def signature_of(function: Callable[..., Any], returned: Any = None) -> inspect.Signature:
    """Return the signature with plain types, in place of the declarations."""
    written = inspect.signature(function)
    plain = [
        written.parameters[parameter.name].replace(annotation=_type_name(parameter.type))
        for parameter in parameters_of(function)
    ]
    return inspect.Signature(
        plain, return_annotation=_type_name(returned or written.return_annotation)
    )


def _type_name(annotation: Any) -> str:
    allowed, names = list(alternatives(annotation)), []
    for name, alias in _ALIASES.items():
        if all(part in allowed for part in alternatives(alias)):
            allowed = [part for part in allowed if part not in alternatives(alias)]
            names.append(name)
    names += [inspect.formatannotation(part).replace("NoneType", "None") for part in allowed]
    without_modules = re.sub(r"\b[a-z_][\w.]*\.(?=[A-Za-z])", "", " | ".join(names))
    return _TypeName(without_modules)
