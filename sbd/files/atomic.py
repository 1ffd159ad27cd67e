"""Writing files so that a reader sees the old content or the new, never a part."""

import io
import os
import signal
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, BinaryIO

from sbd.errors import InputError
from sbd.files.reading import StrPath

_BUFFER_SIZE = 1 << 16


@contextmanager
def atomic_write(path: StrPath) -> Iterator[BinaryIO]:
    """A binary file that takes the place of `path` only if the block ends without an exception."""
    with Transaction() as transaction:
        yield transaction.open(path)


class Transaction:
    """Changes several files or none. Each is written as a hidden draft, and renamed once all are on disk."""

    def __init__(self) -> None:
        self._files: dict[StrPath, BinaryIO] = {}
        self._drafts: dict[StrPath, Path] = {}
        self._removals: list[Path] = []

    def open(self, path: StrPath) -> BinaryIO:
        target = Path(path)
        with writing_to(path):
            # A device or a pipe cannot be replaced, and a folder is refused on opening.
            if target.exists() and not target.is_file():
                self._files[path] = io.BufferedWriter(_File(target, "wb", path), _BUFFER_SIZE)
            else:
                draft = self._drafts[path] = _real(path).with_name(f".sbd-{os.urandom(8).hex()}.tmp")
                self._files[path] = io.BufferedWriter(_File(draft, "xb", path), _BUFFER_SIZE)
                if target.exists():
                    draft.chmod(target.stat().st_mode)
        return self._files[path]

    def draft(self, path: StrPath) -> Path:
        """Where to read what has been written for `path` so far."""
        self._files[path].flush()
        return self._drafts.get(path, Path(path))

    def remove(self, path: Path) -> None:
        self._removals.append(path)

    def __enter__(self) -> "Transaction":
        return self

    def __exit__(self, error_type: type[BaseException] | None, *_: object) -> None:
        try:
            if error_type is None:
                self._commit()
        finally:
            with _signals_held():
                for draft in self._drafts.values():
                    with suppress(OSError):
                        draft.unlink()
            for file in self._files.values():
                with suppress(OSError, InputError):  # after a failure, the last flush fails in the same way
                    file.close()

    def _commit(self) -> None:
        for path, file in self._files.items():
            with writing_to(path):
                file.flush()
                if path in self._drafts:
                    os.fsync(file.fileno())
                file.close()
        with _signals_held():
            for path in self._removals:
                with writing_to(path):
                    path.unlink(missing_ok=True)
            for path, draft in self._drafts.items():
                with writing_to(path):
                    draft.replace(_real(path))


@contextmanager
def writing_to(name: StrPath) -> Iterator[None]:
    """Reports a failure of the system as a failure to write this file or folder."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"{name}: cannot be written: {error.strerror or error}") from error


class _File(io.FileIO):
    """Names itself when a write fails, so that no other failure in the same block is blamed on it."""

    def __init__(self, path: Path, mode: str, shown_as: StrPath) -> None:
        super().__init__(path, mode)
        self._shown_as = shown_as

    def write(self, data: Any, /) -> int:
        with writing_to(self._shown_as):
            return super().write(data)


def _real(path: StrPath) -> Path:
    return Path(os.path.realpath(path))


@contextmanager
def _signals_held() -> Iterator[None]:
    """Puts off Ctrl-C and the like, which would leave some files changed and others not."""
    if not hasattr(signal, "pthread_sigmask"):  # Windows
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGTERM, signal.SIGHUP})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
