"""Running tasks in several processes, with their output and warnings in the order of the tasks.

A worker puts its output into slots of shared memory, which the parent lends it a few at a time, so a slow
reader slows the workers down. Only while the parent waits for the task whose turn it is does it lend more to
the later tasks. Nothing goes to disk.
"""

import io
import logging
import mmap
import multiprocessing
import signal
import sys
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from multiprocessing.connection import Connection, wait
from typing import Any, NamedTuple, TextIO, TypeVar

from sbd.errors import Error
from sbd.formats.destination import text_stream, write_encoded
from sbd.formats.readers.base import diverted_warnings

_SLOT_BYTES = 1 << 19
_SLOTS_LENT = 8
_SLOTS_PER_JOB = 512
"""The most output that may wait for its turn. The system gives memory only to the slots that get used."""
_TASKS_AHEAD_PER_JOB = 4

_Task = TypeVar("_Task")
_Result = TypeVar("_Result")
_Work = Callable[[Any, Sequence[TextIO]], Any]


class _Filled(NamedTuple):
    slot: int
    length: int
    output: int


class _Finished(NamedTuple):
    outcome: Any
    """The task's result, or the error that ended it."""


_Message = _Filled | _Finished | str
"""What a worker sends. A string is a warning."""


def run_in_order(
    work: Callable[[_Task, Sequence[TextIO]], _Result],
    tasks: Iterable[_Task],
    outputs: Sequence[TextIO],
    jobs: int,
) -> Generator[_Result, None, None]:
    """Like `(work(task, outputs) for task in tasks)`. Close the generator to stop the workers."""
    with ExitStack() as cleanup:
        pool = _Pool(lambda others: _Worker(work, len(outputs), others, cleanup), iter(tasks), jobs)
        for worker, message in pool.messages():
            if isinstance(message, str):
                logging.getLogger("sbd").warning("%s", message)
            elif isinstance(message, _Filled):
                assert worker
                start = message.slot * _SLOT_BYTES
                write_encoded(outputs[message.output], worker.memory[start : start + message.length])
                worker.take_back(message.slot)
            elif isinstance(message.outcome, Error):
                raise message.outcome
            else:
                yield message.outcome


class _Worker:
    """The parent's side of a worker process."""

    def __init__(self, work: _Work, outputs: int, others: list["_Worker"], cleanup: ExitStack) -> None:
        # A forked worker starts at once, with the models loaded. Off Linux, forking is unsafe or absent.
        forks = sys.platform == "linux"
        context: Any = multiprocessing.get_context("fork" if forks else "spawn")
        slots = _SLOTS_PER_JOB if forks else _SLOTS_PER_JOB // 8  # a RawArray takes all its memory at once
        shared = mmap.mmap(-1, slots * _SLOT_BYTES) if forks else context.RawArray("B", slots * _SLOT_BYTES)
        self.memory = memoryview(shared).cast("B")
        self.pipe, far_end = context.Pipe()
        cleanup.enter_context(self.pipe)
        parents_ends = [worker.pipe for worker in (*others, self)]
        process = context.Process(
            target=_serve, args=(work, outputs, shared, far_end, parents_ends), daemon=True
        )
        with far_end:
            process.start()
        cleanup.callback(process.join)
        cleanup.callback(process.kill)
        self._spare, self._owed = list(reversed(range(slots))), _SLOTS_LENT
        self._lend()

    def send(self, task_or_slot: object) -> None:
        with _death_reported():
            self.pipe.send(task_or_slot)

    def receive(self) -> _Message:
        with _death_reported():
            message: _Message = self.pipe.recv()
        if isinstance(message, _Filled):
            self._owed += 1
            self._lend()
        return message

    def take_back(self, slot: int) -> None:
        self._spare.append(slot)
        self._lend()

    def _lend(self) -> None:
        while self._owed and self._spare:
            self.send(self._spare.pop())
            self._owed -= 1


@dataclass
class _Started:
    """A task, and the messages that have come ahead of its turn."""

    worker: _Worker | None = None
    is_running: bool = False
    messages: deque[_Message] = field(default_factory=deque)


class _Pool:
    def __init__(
        self, new_worker: Callable[[list[_Worker]], _Worker], tasks: Iterator[object], jobs: int
    ) -> None:
        self._new_worker, self._tasks, self._jobs = new_worker, tasks, jobs
        self._workers: list[_Worker] = []
        self._idle: list[_Worker] = []
        self._queue: deque[_Started] = deque()

    def messages(self) -> Iterator[tuple[_Worker | None, _Message]]:
        """All of one task's, then all of the next one's."""
        self._start_tasks()
        while self._queue:
            current = self._queue[0]
            if current.messages:
                yield current.worker, current.messages.popleft()
            elif current.is_running:
                self._receive()
            else:
                self._queue.popleft()
                self._start_tasks()

    def _receive(self) -> None:
        """Takes one message, from the earliest task that has one."""
        running = {task.worker.pipe: task for task in self._queue if task.worker and task.is_running}
        ready = wait(list(running))
        task = next(task for pipe, task in running.items() if pipe in ready)
        assert task.worker
        task.messages.append(task.worker.receive())
        if isinstance(task.messages[-1], _Finished):
            task.is_running = False
            self._idle.append(task.worker)
            self._start_tasks()

    def _start_tasks(self) -> None:
        most = self._jobs * _TASKS_AHEAD_PER_JOB
        while (self._idle or len(self._workers) < self._jobs) and len(self._queue) < most:
            started, task = _Started(), None
            # What goes wrong in reading ahead is reported in its turn, as it would be with one job.
            try:
                with diverted_warnings(started.messages.append):
                    task = next(self._tasks, None)
            except Error as error:
                started.messages.append(_Finished(error))
            if task is not None or started.messages:
                self._queue.append(started)
            if task is None:
                return
            if not self._idle:
                self._workers.append(self._new_worker(self._workers))
                self._idle.append(self._workers[-1])
            started.worker, started.is_running = self._idle.pop(), True
            started.worker.send(task)


def _serve(
    work: _Work, outputs: int, shared: Any, parent: Connection, parents_ends: list[Connection]
) -> None:
    """Runs in a worker. It closes the parent's ends of the pipes, so it ends if the parent is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches the parent too, which stops the workers
    for end in parents_ends:
        end.close()
    slots: deque[int] = deque()
    streams = [text_stream(_Output(number, shared, slots, parent)) for number in range(outputs)]
    with suppress(EOFError, ConnectionError), diverted_warnings(parent.send):
        while True:
            while isinstance(task := parent.recv(), int):
                slots.append(task)
            try:
                outcome = work(task, streams)
            except Error as error:
                outcome = error
            for stream in streams:
                stream.flush()
            parent.send(_Finished(outcome))


class _Output(io.BufferedIOBase):
    """One of a worker's outputs. It fills a slot, hands it over, and waits for another if it has none."""

    def __init__(self, number: int, shared: Any, slots: deque[int], parent: Connection) -> None:
        self._number, self._slots, self._parent = number, slots, parent
        self._memory = memoryview(shared).cast("B")
        self._slot = self._length = 0

    def writable(self) -> bool:
        return True

    def write(self, data: Any, /) -> int:
        rest = memoryview(data)
        while rest:
            if not self._length:
                self._slot = self._slots.popleft() if self._slots else self._parent.recv()
            start, size = self._slot * _SLOT_BYTES + self._length, min(len(rest), _SLOT_BYTES - self._length)
            self._memory[start : start + size], rest = rest[:size], rest[size:]
            self._length += size
            if self._length == _SLOT_BYTES:
                self.flush()
        return len(data)

    def flush(self) -> None:
        if length := self._length:
            self._length = 0
            self._parent.send(_Filled(self._slot, length, self._number))


@contextmanager
def _death_reported() -> Iterator[None]:
    try:
        yield
    except (EOFError, OSError) as error:
        raise Error("a worker process died, perhaps for lack of memory: try fewer --jobs") from error
