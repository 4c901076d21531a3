"""Running tasks in parallel, on this machine's threads or on a Dask cluster."""

import contextvars
import os
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any, Protocol, TypeVar

from attrs import frozen
from threadpoolctl import threadpool_limits

from emulator.core.cluster import connected
from emulator.core.progress import track
from emulator.core.provenance import note_cluster

_Result = TypeVar("_Result")
_MOST_THREADS = 4  # beyond this, memory grows and the readers' lock leaves nothing to gain


class _Executor(Protocol):
    def submit(self, function: Callable[..., Any], /, *arguments: Any) -> Any: ...

    def share(self, value: Any) -> Any: ...


@frozen
class Workers:
    executor: _Executor
    count: int

    def start(self, function: Callable[..., Any], *arguments: Any) -> Any:
        """Start a task and return its future.

        A future may be an argument of a later task, alone or in a list. That task then waits for
        it, and is given its result.
        """
        return self.executor.submit(function, *arguments)

    def share(self, value: Any) -> Any:
        """Send a large argument to the workers once. Pass what this returns in its place."""
        return self.executor.share(value)

    def map(
        self, function: Callable[..., _Result], calls: Sequence[Iterable[Any]], label: str
    ) -> Iterator[_Result]:
        """Call the function with each list of arguments, and yield the results in order.

        Only a few calls are under way at once, so that memory stays bounded. The label is for
        the progress bar.
        """
        return track(self._in_order(function, calls), label, len(calls))

    def _in_order(
        self, function: Callable[..., _Result], calls: Sequence[Iterable[Any]]
    ) -> Iterator[_Result]:
        started: deque[Any] = deque()
        for arguments in calls:
            started.append(self.start(function, *arguments))
            if len(started) > self.count:
                yield started.popleft().result()
        while started:
            yield started.popleft().result()


@frozen
class _ThisMachine:
    pool: ThreadPoolExecutor | None  # with none, each task runs at once, in the caller's thread

    def submit(self, function: Callable[..., Any], /, *arguments: Any) -> Any:
        if self.pool is None:
            finished: Future[Any] = Future()
            finished.set_result(function(*map(_awaited, arguments)))
            return finished
        context = contextvars.copy_context()
        return self.pool.submit(lambda: context.run(function, *map(_awaited, arguments)))

    def share(self, value: Any) -> Any:
        return value


def _awaited(argument: Any) -> Any:
    """Return the argument, with each future in it replaced by its result."""
    if isinstance(argument, list):
        return [_awaited(item) for item in argument]
    return argument.result() if isinstance(argument, Future) else argument


def usable_cores() -> int:
    asked = os.environ.get("OMP_NUM_THREADS", "")
    if asked.isdecimal():
        return max(1, int(asked))
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_THREADS)


def _started_pool(count: int) -> ThreadPoolExecutor | None:
    """Return a pool whose threads are all running, or None if the system will not start them."""
    pool, all_started = ThreadPoolExecutor(count), threading.Event()
    try:
        for _ in range(count):
            pool.submit(all_started.wait)
    except RuntimeError:
        pool.shutdown(wait=False, cancel_futures=True)
        return None
    finally:
        all_started.set()
    return pool


@contextmanager
def workers(scheduler: str | None = None) -> Iterator[Workers]:
    """Yield this machine's threads, or the Dask cluster at the scheduler's address."""
    if scheduler is not None:
        note_cluster()
        with connected(scheduler) as cluster:
            yield Workers(cluster, 2 * cluster.threads)
        return
    count = usable_cores()
    pool = _started_pool(count)
    try:
        # One BLAS thread each: the cores are busy already, and sums then keep one order.
        with threadpool_limits(1):
            yield Workers(_ThisMachine(pool), count)
    finally:
        if pool is not None:
            pool.shutdown(cancel_futures=True)
