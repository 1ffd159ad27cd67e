"""Where work runs, so that no request waits behind much larger ones.

Handing a short text to a thread costs about as much as splitting it, so short requests run on the event loop
for as long as they prove cheap. All other work runs in lanes, one thread for each order of size. The
interpreter shares its time among the lanes, and within a lane requests take turns, a few pieces at a time.
"""

import asyncio
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from queue import SimpleQueue
from time import monotonic, thread_time
from typing import Any, TypeVar

from sbd.service.memory import Budget
from sbd.service.settings import KIB, MIB

_Result = TypeVar("_Result")

LARGEST_ON_LOOP = 16 * KIB
_LANES = {KIB: 16 * MIB, 32 * KIB: 48 * MIB, MIB: 64 * MIB, float("inf"): 320 * MIB}
"""The largest body of each lane, and the working memory of the requests that it has begun."""
_CHEAP_SECONDS = 0.002
_PAUSE_FACTOR = 20
"""After costly work on the event loop, all work goes to the lanes for this many times as long."""

_this_thread = threading.local()


class TooSlowForLoop(Exception):
    """Stops work on the event loop, which then starts again in a lane."""


@contextmanager
def slow_step(lock: threading.Lock) -> Iterator[None]:
    """Holds the lock for a step such as loading a model, during which no other work has to wait.

    Work on the event loop is stopped. A lane gets a new thread, and the old one ends after this work.
    """
    if getattr(_this_thread, "is_loop", False):
        raise TooSlowForLoop
    if lane := getattr(_this_thread, "lane", None):
        lane.start_thread()
        _this_thread.lane = None
    with lock:
        yield


class Lane:
    """A queue and its thread. Unlike a ThreadPoolExecutor's, the thread does not delay the process's exit."""

    def __init__(self, memory: int) -> None:
        self.memory = Budget(memory)
        self._queue: SimpleQueue[tuple[Callable[[], Any], Future[Any]]] = SimpleQueue()
        self.start_thread()

    def start_thread(self) -> None:
        threading.Thread(target=self._serve, name="sbd-lane", daemon=True).start()

    async def run(self, work: Callable[[], _Result]) -> _Result:
        future: Future[_Result] = Future()
        self._queue.put((work, future))
        return await asyncio.wrap_future(future)

    def _serve(self) -> None:
        _this_thread.lane = self
        while _this_thread.lane:
            _complete(*self._queue.get())


def _complete(work: Callable[[], _Result], future: "Future[_Result]") -> None:
    if future.set_running_or_notify_cancel():
        try:
            future.set_result(work())
        except Exception as error:
            future.set_exception(error)


class Scheduler:
    def __init__(self) -> None:
        self._lanes = [(largest, Lane(memory)) for largest, memory in _LANES.items()]
        self._paused_until = 0.0

    def lane(self, size: int) -> Lane:
        """The lane for a request of this many bytes."""
        return next(lane for largest, lane in self._lanes if size <= largest)

    async def run(self, size: int, work: Callable[[], _Result]) -> _Result:
        """The work must be safe to start twice."""
        if size <= LARGEST_ON_LOOP and monotonic() > self._paused_until:
            started, _this_thread.is_loop = thread_time(), True
            try:
                return work()
            except TooSlowForLoop:
                pass
            finally:
                _this_thread.is_loop = False
                if (cost := thread_time() - started) > _CHEAP_SECONDS:
                    self._paused_until = monotonic() + _PAUSE_FACTOR * cost
        return await self.lane(size).run(work)
