"""One thread works the machine, and the pages' threads ask it for things between its slices."""

import queue
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any, TypeVar

from emulator.besk.panel.chart import chart_svg
from emulator.besk.panel.panel import Panel

_FRAME_S = 1 / 15
_IDLE_S = 1  # Windows notices Ctrl-C only between waits
_LONGEST_WAIT_S = 60  # after which the thread of a page that was closed can end
_Answer = TypeVar("_Answer")


class Driver:
    """Requests queue for the machine's thread. A lock would let a busy machine delay a key."""

    def __init__(self, panel: Panel) -> None:
        self._panel = panel
        self._errands: queue.SimpleQueue[tuple[Callable[[], Any], Future[Any]]]
        self._errands = queue.SimpleQueue()
        self._due: float | None = 0.0  # when the machine goes on; None while it waits
        self._next_frame = 0.0
        self._changed = threading.Condition()
        self._state: dict[str, Any] = panel.state() | {"version": 0}
        self._drawn = self._state["chart"], chart_svg(panel.picture())
        self._is_on = True

    def run(self) -> None:
        """Work the machine until `switch_off`."""
        while self._is_on:
            free_s = _IDLE_S if self._due is None else max(0, self._due - time.monotonic())
            try:
                self._do(*self._errands.get(timeout=free_s))
                for _ in range(self._errands.qsize()):
                    self._do(*self._errands.get())
            except queue.Empty:
                pass
            if self._due is not None and time.monotonic() >= self._due:
                wait_s = self._panel.advance()
                self._due = None if wait_s is None else time.monotonic() + wait_s
                if self._due is None or self._due >= self._next_frame:
                    self._publish()

    def switch_off(self) -> None:
        self._errands.put((lambda: setattr(self, "_is_on", False), Future()))

    def state_after(self, version: int | None) -> dict[str, Any]:
        """Return the state, as soon as it is not of this version."""
        with self._changed:
            self._changed.wait_for(lambda: self._state["version"] != version, _LONGEST_WAIT_S)
            return self._state

    def press(self, key: str, value: object) -> dict[str, Any]:
        def errand() -> dict[str, Any]:
            self._panel.press(key, value)
            self._due = 0.0
            self._publish()
            return self._state

        return self._ask(errand)

    def chart(self) -> str:
        """Draw in the machine's thread: in another, each of numpy's calls would wait its turn."""

        def errand() -> str:
            if (number := self._panel.state()["chart"]) != self._drawn[0]:
                self._drawn = number, chart_svg(self._panel.picture())
            return self._drawn[1]

        return self._ask(errand)

    def _ask(self, errand: Callable[[], _Answer]) -> _Answer:
        answer: Future[_Answer] = Future()
        self._errands.put((errand, answer))
        return answer.result()

    def _do(self, errand: Callable[[], _Answer], answer: Future[_Answer]) -> None:
        try:
            answer.set_result(errand())
        except Exception as error:  # it is raised again in the thread that asked
            answer.set_exception(error)

    def _publish(self) -> None:
        self._next_frame = time.monotonic() + _FRAME_S
        state = self._panel.state() | {"version": self._state["version"]}
        if state != self._state:
            state["version"] += 1
            with self._changed:
                self._state = state
                self._changed.notify_all()
