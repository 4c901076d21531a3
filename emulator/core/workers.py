"""Running tasks in parallel, on this machine's threads or on a Dask cluster."""

import contextvars
import os
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from typing import Any, TypeVar

from attrs import frozen
from threadpoolctl import threadpool_limits

from emulator.core import cluster
from emulator.core.progress import track
from emulator.core.provenance import note_cluster

_Result = TypeVar("_Result")
_MOST_THREADS = 4  # beyond this, memory grows and the readers' lock leaves nothing to gain


@frozen
class Workers:
    """Threads or a cluster, behind the same three calls.

    `start(function, *arguments)` starts a task and returns its future. A future may be an argument
    of a later task, alone or in a list. That task then waits for it, and is given its result.

    `share(value)` sends a large argument to the workers once. Pass what it returns in its place.
    """

    start: Callable[..., Any]
    share: Callable[[Any], Any]
    count: int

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


def _start_here(
    pool: ThreadPoolExecutor | None, function: Callable[..., Any], *arguments: Any
) -> Future[Any]:
    """Start a task on this machine. With no pool it runs at once, in the caller's thread."""
    if pool is None:
        finished: Future[Any] = Future()
        finished.set_result(function(*map(_awaited, arguments)))
        return finished
    context = contextvars.copy_context()
    return pool.submit(lambda: context.run(function, *map(_awaited, arguments)))


def _awaited(argument: Any) -> Any:
    """Return the argument, with each future in it replaced by its result."""
    if isinstance(argument, list):
        return [_awaited(item) for item in argument]
    return argument.result() if isinstance(argument, Future) else argument


def _itself(value: Any) -> Any:
    return value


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
        with cluster.connected(scheduler) as client:
            start = partial(cluster.start, client)
            # Shared as a task's result and not scattered, so that it outlives any one worker.
            yield Workers(start, partial(start, _itself), 2 * sum(client.nthreads().values()))
        return
    count = usable_cores()
    pool = _started_pool(count)
    try:
        # One BLAS thread each: the cores are busy already, and sums then keep one order.
        with threadpool_limits(1):
            yield Workers(partial(_start_here, pool), _itself, count)
    finally:
        if pool is not None:
            pool.shutdown(cancel_futures=True)
