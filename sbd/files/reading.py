"""Finding input files and reading their bytes, gzipped or not."""

import os
import sys
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import nullcontext
from functools import partial
from itertools import chain
from pathlib import Path

from sbd.errors import InputError

StrPath = str | os.PathLike[str]
OnRead = Callable[[int], None]
"""Told the size of each block as it is on disk, for a progress bar."""

STDIN = Path("-")
BLOCK_SIZE = 1 << 16
HEAD_SIZE = 1 << 12
"""The least that is read before a format or an encoding is recognised."""
_GZIP_MAGIC = b"\x1f\x8b"
_GZIP_WINDOW = 16 + zlib.MAX_WBITS
_HIDDEN = (".", "~$")  # Word keeps ~$name.docx beside an open document
_CLUTTER = {"Thumbs.db", "desktop.ini", "__MACOSX"}


def name_of(path: StrPath) -> str:
    """How messages and ids name an input."""
    return "stdin" if Path(path) == STDIN else os.fspath(path)


def suffix_of(path: Path) -> str:
    """The suffix that tells the format, under any `.gz`."""
    return Path(path.name.lower().removesuffix(".gz")).suffix


def find_files(paths: Iterable[StrPath]) -> list[Path]:
    """The paths, with each folder replaced by the visible files under it in order of name."""
    files = []
    for path in map(Path, paths):
        if path != STDIN and not path.exists():
            raise InputError(f"{path}: no such file or folder")
        found = list(_files_under(path)) if path != STDIN and path.is_dir() else [path]
        if not found:
            raise InputError(f"{path}: the folder holds no files")
        files += found
    return files


def _files_under(folder: Path) -> Iterator[Path]:
    for path in sorted(folder.iterdir()):
        if path.name.startswith(_HIDDEN) or path.name in _CLUTTER:
            continue
        if path.is_file():
            yield path
        elif path.is_dir() and not path.is_symlink():
            yield from _files_under(path)


def read_blocks(path: StrPath, on_read: OnRead | None = None) -> Iterator[bytes]:
    """The content in blocks of at most `BLOCK_SIZE`. A pipe's bytes are passed on as they arrive."""
    try:
        blocks = _stored_blocks(Path(path), on_read)
        head = gather(blocks, len(_GZIP_MAGIC))
        blocks = chain([head], blocks)
        yield from _inflate(blocks) if head.startswith(_GZIP_MAGIC) else blocks
    except OSError as error:
        raise InputError(f"{name_of(path)}: cannot be read: {error.strerror or error}") from error
    except zlib.error as error:
        raise InputError(f"{name_of(path)}: the gzip data is damaged or cut short") from error


def gather(blocks: Iterator[bytes], size: int) -> bytes:
    """The next blocks joined: at least `size` bytes, unless the input ends first."""
    gathered = bytearray()
    while len(gathered) < size and (block := next(blocks, None)) is not None:
        gathered += block
    return bytes(gathered)


def _stored_blocks(path: Path, on_read: OnRead | None) -> Iterator[bytes]:
    with nullcontext(sys.stdin.buffer) if path == STDIN else path.open("rb") as file:
        for block in iter(partial(getattr(file, "read1", file.read), BLOCK_SIZE), b""):
            if on_read:
                on_read(len(block))
            yield block


def _inflate(blocks: Iterator[bytes]) -> Iterator[bytes]:
    inflater = zlib.decompressobj(_GZIP_WINDOW)
    for block in blocks:
        while block := block.lstrip(b"\0") if inflater.eof else block:
            if inflater.eof:  # gzip files may be concatenated, and padded with zeros
                inflater = zlib.decompressobj(_GZIP_WINDOW)
            yield inflater.decompress(block, BLOCK_SIZE)
            block = inflater.unused_data if inflater.eof else inflater.unconsumed_tail
    yield inflater.flush()
    if not inflater.eof:
        raise zlib.error("no end marker")
