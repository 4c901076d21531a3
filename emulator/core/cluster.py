"""Pieces of work, run on a Dask cluster."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from attrs import frozen
from threadpoolctl import threadpool_limits

from formats.errors import (
    InputError,
    at_command_line,
    gathering,
    import_extra,
    option,
    shown,
    warn,
)

_CONNECT_SECONDS = 10
_WORKER_SECONDS = 60


@frozen(eq=False)
class _Outcome:
    """A task's result, and its warnings, which the user would not see if a worker printed them."""

    value: Any
    warnings: list[str]


def _remotely(for_command: bool, function: Callable[..., Any], *arguments: Any) -> _Outcome:
    at_command_line.set(for_command)
    earlier_warnings: list[str] = []

    def arrived(argument: Any) -> Any:
        if isinstance(argument, _Outcome):
            earlier_warnings.extend(argument.warnings)
            return argument.value
        return [arrived(item) for item in argument] if isinstance(argument, list) else argument

    with gathering() as own_warnings, threadpool_limits(1):
        value = function(*map(arrived, arguments))
    return _Outcome(value, earlier_warnings + own_warnings)


@frozen(eq=False)
class _Handle:
    future: Any

    def result(self) -> Any:
        outcome = self.future.result()
        for message in outcome.warnings:
            warn(message)
        return outcome.value


def _futures(argument: Any) -> Any:
    if isinstance(argument, list):
        return [_futures(item) for item in argument]
    return argument.future if isinstance(argument, _Handle) else argument


def start(client: Any, function: Callable[..., Any], *arguments: Any) -> _Handle:
    sent = at_command_line.get(), function, *map(_futures, arguments)
    return _Handle(client.submit(_remotely, *sent, pure=False))


@contextmanager
def connected(address: str) -> Iterator[Any]:
    """Yield a client of the cluster at this address. Dask repeats the work of a lost worker."""
    distributed = import_extra("distributed", "dask", option("scheduler"))
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(f"no Dask scheduler answers at {shown(address)}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=_WORKER_SECONDS)
        except TimeoutError:
            raise InputError(f"the scheduler at {shown(address)} has no workers") from None
        try:
            yield client
        except (distributed.KilledWorker, distributed.CancelledError) as error:
            raise InputError(
                f"the cluster at {shown(address)} lost its workers or its scheduler"
            ) from error
