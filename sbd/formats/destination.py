"""Where results go: standard output, a file, or the files of a folder."""

import gzip
import io
import re
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any, TextIO

from sbd.errors import InputError
from sbd.files.atomic import Transaction, atomic_write

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f](?<!\r(?=\n))")


class _Terminal(io.StringIO):
    """Standard output, with control characters shown as escapes so that a text cannot drive the terminal."""

    def write(self, text: str, /) -> int:
        sys.stdout.write(_CONTROL.sub(lambda match: f"\\x{ord(match[0]):02x}", text))
        return len(text)


def text_stream(file: Any) -> io.TextIOWrapper:
    """UTF-8 over a binary file, with line ends as they are written and lone surrogates as escapes."""
    return io.TextIOWrapper(file, encoding="utf-8", errors="backslashreplace", newline="")


def write_encoded(output: TextIO, data: bytes | memoryview) -> None:
    """Writes text that is already UTF-8, without decoding it if the stream allows."""
    if isinstance(output, io.TextIOWrapper):
        if not output.write_through:  # or else earlier text could stay behind in the wrapper
            output.reconfigure(write_through=True)
        output.buffer.write(data)
    else:
        output.write(str(data, "utf-8"))


@contextmanager
def open_text(path: Path | None) -> Iterator[TextIO]:
    """UTF-8 output: standard output for None, else a file that appears whole, gzipped if named `.gz`."""
    if path is None:
        yield _Terminal() if sys.stdout.isatty() else sys.stdout
        return
    with atomic_write(path) as file, ExitStack() as stack:
        packed = stack.enter_context(gzip.GzipFile("", "wb", 6, file, 0)) if path.suffix == ".gz" else file
        text = text_stream(packed)
        stack.callback(text.detach)
        yield text


@contextmanager
def open_folder(folder: Path) -> Iterator[Transaction]:
    """For files that change together. The folder is made if need be, and removed if the run fails."""
    new_folders = [path for path in (folder, *folder.parents) if not path.exists()]
    try:
        make_folder(folder)
        with Transaction() as transaction:
            yield transaction
    except BaseException:
        for path in new_folders:
            with suppress(OSError):
                path.rmdir()
        raise


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot be made a folder: {error.strerror}") from error
