"""Where results go: standard output, a file, or the files of a folder."""

import gzip
import io
import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import TextIO

from sbd.errors import InputError
from sbd.files.atomic import atomic_write

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f](?<!\r(?=\n))")


class _Terminal(io.StringIO):
    """Standard output, with control characters shown as escapes so that a text cannot drive the terminal."""

    def write(self, text: str, /) -> int:
        sys.stdout.write(_CONTROL.sub(lambda match: f"\\x{ord(match[0]):02x}", text))
        return len(text)


@contextmanager
def open_text(path: Path | None) -> Iterator[TextIO]:
    """UTF-8 output: standard output for None, else a file that appears whole, gzipped if named `.gz`."""
    if path is None:
        yield _Terminal() if sys.stdout.isatty() else sys.stdout
        return
    with atomic_write(path) as file, ExitStack() as stack:
        packed = stack.enter_context(gzip.GzipFile("", "wb", 6, file, 0)) if path.suffix == ".gz" else file
        text = io.TextIOWrapper(packed, encoding="utf-8", errors="backslashreplace", newline="")
        stack.callback(text.detach)
        yield text


@contextmanager
def open_folder(folder: Path, names: Sequence[str]) -> Iterator[list[TextIO]]:
    """Files in a folder, which is made if need be and is not left behind by a run that fails."""
    is_new = not folder.exists()
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot be made a folder: {error.strerror}") from error
    try:
        with ExitStack() as stack:
            yield [stack.enter_context(open_text(folder / name)) for name in names]
    except BaseException:
        if is_new:
            with suppress(OSError):
                folder.rmdir()
        raise
