"""How every command behaves as a process: UTF-8 output, warnings, signals and exit statuses."""

import io
import logging
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

import click

from sbd.errors import Error

# A shell reports a process that a signal has killed as 128 plus the signal's number.
_KILLED_BY, _INTERRUPTED, _PIPE_CLOSED = 128, 130, 141
_STOP_SIGNALS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP", "SIGQUIT") if hasattr(signal, name)]


@contextmanager
def well_behaved() -> Iterator[None]:
    """An error becomes one message. A signal or a closed pipe ends quietly, after clean-up has run."""
    _replace_closed_streams()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")
    try:
        with _warnings_shown(), _signals_raising():
            try:
                yield
            finally:
                sys.stdout.flush()
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
    except BrokenPipeError:
        _drop_pending_output()
        sys.exit(_PIPE_CLOSED)
    except Error as error:
        raise click.ClickException(str(error)) from error
    except OSError as error:
        _drop_pending_output()
        cause = error.strerror or str(error)
        raise click.ClickException(f"{error.filename}: {cause}" if error.filename else cause) from error


def _replace_closed_streams() -> None:
    """A process that a daemon starts may lack any of them."""
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            setattr(sys, name, os.fdopen(os.open(os.devnull, os.O_RDWR), mode))


def _drop_pending_output() -> None:
    """Python would try to flush it again at exit, and print the failure."""
    if sys.__stdout__ and sys.stdout is sys.__stdout__:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.__stdout__.fileno())


class _WarningPrinter(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        # Looked up each time, since a progress bar replaces sys.stderr to print above itself.
        print(f"{record.levelname.capitalize()}: {record.getMessage()}", file=sys.stderr)


@contextmanager
def _warnings_shown() -> Iterator[None]:
    printer = _WarningPrinter(logging.WARNING)
    logging.getLogger("sbd").addHandler(printer)
    try:
        yield
    finally:
        logging.getLogger("sbd").removeHandler(printer)


@contextmanager
def _signals_raising() -> Iterator[None]:
    """Turns a request to stop into `SystemExit`, so that drafts are removed and workers are stopped."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    # A signal that is ignored, as SIGHUP is under nohup, stays ignored.
    wanted = [number for number in _STOP_SIGNALS if signal.getsignal(number) != signal.SIG_IGN]
    previous = {number: signal.signal(number, _stop) for number in wanted}
    try:
        yield
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)


def _stop(number: int, _frame: FrameType | None) -> None:
    for each in _STOP_SIGNALS:  # a closing terminal sends two, and the second would cut the clean-up short
        signal.signal(each, signal.SIG_IGN)
    _drop_pending_output()  # flushing to a reader that has stalled would never end
    sys.exit(_KILLED_BY + number)
