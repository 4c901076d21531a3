"""The one error and the one warning that a user's input can cause."""

import importlib
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from types import ModuleType


class InputError(Exception):
    """Input that cannot be used. Its message is one line: "file: cause; advice".

    The cause begins with the place in the file, if there is one. Paths belong in `file`, and flags
    and commands in `advice`, because a page for visitors shows the cause alone.
    """

    def __init__(self, cause: str, *, file: object = "", advice: str = "") -> None:
        super().__init__(cause)
        self.cause, self.file, self.advice = cause, str(file), advice

    @property
    def reason(self) -> str:
        """The message without its file, which is the same wherever the files lie."""
        return f"{self.cause}; {self.advice}" if self.advice else self.cause

    def __str__(self) -> str:
        return f"{self.file}: {self.reason}" if self.file else self.reason


class TooFewReports(InputError):
    """The hour has too few reports; another hour of the same files may have enough."""


class InputWarning(UserWarning):
    """Input that was used, but not quite as it stood."""


gathered: ContextVar[list[str] | None] = ContextVar("warnings to be passed on", default=None)


@contextmanager
def gathering() -> Iterator[list[str]]:
    """Yield a list that collects the warnings, which are then not issued."""
    messages: list[str] = []
    token = gathered.set(messages)
    try:
        yield messages
    finally:
        gathered.reset(token)


def warn(message: str) -> None:
    if (messages := gathered.get()) is not None:
        messages.append(message)
    else:
        warnings.warn(message, InputWarning, stacklevel=2)


at_command_line: ContextVar[bool] = ContextVar("the caller is the command", default=False)
_FLAGS = {"first": "from", "last": "to", "settings": "set"}


def option(name: str, value: object = None) -> str:
    """Return an argument as the caller would write it: --hours 5, or `hours=5`."""
    if not at_command_line.get():
        return f"`{name}`" if value is None else f"`{name}={value!r}`"
    flag = "--" + _FLAGS.get(name, name).replace("_", "-")
    return flag if value is None else f"{flag} {value}"


def setting(name: str, value: float) -> str:
    """Return a change of constant as the caller would write it."""
    if at_command_line.get():
        return f"--set {name}={value:g}"
    return option("settings", {name: value})


def invocation(words: str) -> str:
    """Return a command such as "fnwc bank" as the caller would write it."""
    if at_command_line.get():
        return f"`oldcast {words}`"
    return f"`oldcast.{words.replace(' ', '.')}()`"


def shown(text: str, most: int = 40) -> str:
    """Return a user's text, quoted and cut so that it fits a one-line message."""
    return repr(text if len(text) <= most else text[:most] + "...")


def counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count} {noun}s"


def first_few(names: Sequence[str], most: int) -> str:
    """Return the names with commas between, and dots for any past the first `most`."""
    listed = ", ".join(names[:most])
    return f"{listed}, ..." if len(names) > most else listed


def import_extra(module: str, extra: str, purpose: str) -> ModuleType:
    try:
        return importlib.import_module(module)
    except (ImportError, RuntimeError) as error:  # eccodes raises the latter without its library
        raise InputError(
            f"{purpose} needs the {extra} extra; in oldcast's source folder, run: "
            f'pip install ".[{extra}]"'
        ) from error
