"""Running tasks in several processes, with their output and warnings in the order of the tasks.

A worker sends its output through a pipe, so a slow reader slows the workers down and nothing piles up. Only
while the parent waits for the task whose turn it is does it take the later tasks' output, into a backlog.
"""

import io
import logging
import multiprocessing
import pickle
import signal
import sys
import tempfile
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, ExitStack, contextmanager, suppress
from multiprocessing.connection import Connection, wait
from typing import Any, Generic, TextIO, TypeVar

from sbd.errors import Error
from sbd.files.atomic import writing_to
from sbd.formats.destination import text_stream, write_encoded
from sbd.formats.readers.base import diverted_warnings

BACKLOG_BYTES_PER_JOB = 64 << 20
_BACKLOG_TASKS_PER_JOB = 4
_BACKLOG_BYTES_IN_MEMORY = 4 << 20
_MESSAGE_BYTES = 1 << 17
# A message's last byte says what it is: the number of an output, or one of these.
_WARNING, _END = 254, 255

_Task = TypeVar("_Task")
_Result = TypeVar("_Result")
_log = logging.getLogger("sbd")


def run_in_order(
    work: Callable[[_Task, Sequence[TextIO]], _Result],
    tasks: Iterable[_Task],
    outputs: Sequence[TextIO],
    jobs: int,
) -> Generator[_Result, None, None]:
    """Like `(work(task, outputs) for task in tasks)`. Close the iterator to stop the workers."""
    with ExitStack() as stack:
        yield from _Pool(work, iter(tasks), outputs, jobs, stack).results()


class _Running:
    """A task that has been started, and the messages that it has sent ahead of its turn."""

    def __init__(self, worker: Connection | None) -> None:
        self.worker = worker
        """None once the last message has arrived."""
        self.size = 0
        # The file has no name, so nothing is left behind however the process ends.
        self._backlog = tempfile.SpooledTemporaryFile(_BACKLOG_BYTES_IN_MEMORY, buffering=0)  # noqa: SIM115

    def keep(self, message: bytes) -> None:
        data = len(message).to_bytes(8) + message
        self.size += len(data)
        with writing_to(f"the temporary folder {tempfile.gettempdir()}"):
            while data:
                data = data[self._backlog.write(data) :]

    def kept(self) -> Iterator[bytes]:
        with self._backlog as backlog:
            backlog.seek(0)
            while length := backlog.read(8):
                yield backlog.read(int.from_bytes(length))


class _Pool(Generic[_Task, _Result]):
    def __init__(
        self,
        work: Callable[[_Task, Sequence[TextIO]], _Result],
        tasks: Iterator[_Task],
        outputs: Sequence[TextIO],
        jobs: int,
        cleanup: ExitStack,
    ) -> None:
        self._work, self._tasks, self._outputs, self._jobs, self._cleanup = (
            work,
            tasks,
            outputs,
            jobs,
            cleanup,
        )
        self._workers: list[Connection] = []
        self._idle: list[Connection] = []
        self._queue: deque[_Running] = deque()

    def results(self) -> Iterator[_Result]:
        self._start_tasks()
        while self._queue:
            for message in self._messages(self._queue.popleft()):
                body, kind = memoryview(message)[:-1], message[-1]
                if kind == _WARNING:
                    _log.warning("%s", pickle.loads(body))
                elif kind != _END:
                    write_encoded(self._outputs[kind], body)
                elif isinstance(result := pickle.loads(body), Exception):
                    raise result
                else:
                    yield result
            self._start_tasks()

    def _messages(self, current: _Running) -> Iterator[bytes]:
        yield from current.kept()
        while current.worker:
            has_room = sum(later.size for later in self._queue) < self._jobs * BACKLOG_BYTES_PER_JOB
            others = {later.worker: later for later in self._queue if later.worker and has_room}
            ready = wait([current.worker, *others])
            if current.worker in ready:
                yield self._receive(current)
            else:
                later = next(later for worker, later in others.items() if worker in ready)
                later.keep(self._receive(later))

    def _receive(self, running: _Running) -> bytes:
        assert running.worker
        with _worker_alive():
            message = running.worker.recv_bytes()
        if message[-1] == _END:
            self._idle.append(running.worker)
            running.worker = None
            self._start_tasks()
        return message

    def _start_tasks(self) -> None:
        while (self._idle or len(self._workers) < self._jobs) and len(
            self._queue
        ) < self._jobs * _BACKLOG_TASKS_PER_JOB:
            running = _Running(None)
            # What goes wrong in reading ahead is reported in its turn, as it would be with one job.
            try:
                with _warnings_sent(running.keep):
                    task = next(self._tasks, None)
            except Error as error:
                task = None
                running.keep(_message(error, _END))
            if task is not None or running.size:
                self._queue.append(running)
            if task is None:
                return
            running.worker = self._idle.pop() if self._idle else self._start_worker()
            with _worker_alive():
                running.worker.send(task)

    def _start_worker(self) -> Connection:
        # A forked worker starts at once, with the models loaded. Elsewhere forking is unsafe or absent.
        context: Any = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
        ours, theirs = context.Pipe()
        self._workers.append(self._cleanup.enter_context(ours))
        arguments = (self._work, len(self._outputs), theirs, self._workers)
        process = context.Process(target=_serve, args=arguments, daemon=True)
        with theirs:
            process.start()
        self._cleanup.callback(process.join)
        self._cleanup.callback(process.kill)
        return self._workers[-1]


def _serve(
    work: Callable[..., Any], outputs: int, parent: Connection, parents_ends: list[Connection]
) -> None:
    """Runs in a worker. It closes the parent's ends of the pipes, so it ends if the parent is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches the parent too, which stops the workers
    for end in parents_ends:
        end.close()
    sinks = [_Sink(parent, number) for number in range(outputs)]
    streams = [text_stream(sink) for sink in sinks]
    with suppress(EOFError, ConnectionError), _warnings_sent(parent.send_bytes):
        while True:
            task = parent.recv()
            try:
                result = work(task, streams)
            except Error as error:
                result = error
            for stream in streams:
                stream.flush()
            parent.send_bytes(_message(result, _END))


class _Sink(io.BufferedIOBase):
    """One of a worker's outputs. A write is never divided, so each message holds whole characters."""

    def __init__(self, parent: Connection, number: int) -> None:
        self._parent, self._number, self._pending = parent, number, bytearray()

    def writable(self) -> bool:
        return True

    def write(self, data: Any, /) -> int:
        self._pending += data
        if len(self._pending) >= _MESSAGE_BYTES:
            self.flush()
        return len(data)

    def flush(self) -> None:
        if self._pending:
            message, self._pending = self._pending, bytearray()
            message.append(self._number)
            self._parent.send_bytes(message)


def _message(value: object, kind: int) -> bytes:
    return pickle.dumps(value) + bytes([kind])


def _warnings_sent(send: Callable[[bytes], None]) -> AbstractContextManager[None]:
    return diverted_warnings(lambda warning: send(_message(warning, _WARNING)))


@contextmanager
def _worker_alive() -> Iterator[None]:
    try:
        yield
    except (EOFError, OSError) as error:
        raise Error("a worker process died, perhaps for lack of memory: try fewer --jobs") from error
