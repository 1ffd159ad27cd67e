"""Text from a file as people save it. Only a byte-order mark is dropped: line ends stay as they are."""

import codecs
import io
import logging
from collections.abc import Iterable, Iterator
from itertools import chain

from sbd.errors import InputError
from sbd.files import encodings, guessing
from sbd.files.reading import BLOCK_SIZE, HEAD_SIZE, StrPath, gather, name_of, read_blocks
from sbd.files.signatures import refuse_other_format

_log = logging.getLogger("sbd")


class CutShortError(InputError):
    """The input ends in the middle of a character."""


def read_text(path: StrPath, encoding: str | None = None) -> str:
    """The whole text. Without `encoding` it is recognised, and a guess is logged as a warning."""
    return "".join(read_chunks(path, encoding))


def read_chunks(path: StrPath, encoding: str | None = None) -> Iterator[str]:
    """The text in pieces, in constant memory."""
    return decode(read_blocks(path), name_of(path), encoding)


def read_lines(path: StrPath, encoding: str | None = None) -> Iterator[str]:
    """The lines, ended by LF, CRLF or CR. Each ends in `\\n`, except a last line that had no end."""
    for run in whole_lines(read_chunks(path, encoding)):
        yield from io.StringIO(run, newline=None)


def whole_lines(chunks: Iterable[str]) -> Iterator[str]:
    """The same text, cut only at line ends."""
    unfinished: list[str] = []
    for chunk in chunks:
        # A carriage return at the very end may be the first half of CRLF.
        if cut := max(chunk.rfind("\n"), chunk.rfind("\r", 0, -1)) + 1:
            yield "".join([*unfinished, chunk[:cut]])
            unfinished.clear()
        unfinished.append(chunk[cut:])
    if last := "".join(unfinished):
        yield last


def decode(blocks: Iterator[bytes], name: str, encoding: str | None, is_page: bool = False) -> Iterator[str]:
    """The text of a file's blocks. A page, or any text that starts with a tag, may declare its encoding."""
    head = gather(blocks, HEAD_SIZE)
    refuse_other_format(head, name)
    blocks = chain([head], blocks)
    if encoding is not None:
        encodings.check(encoding)
    elif (encoding := encodings.marked(head)) is None and encodings.looks_binary(head):
        encoding = _announce(guessing.guess_wide(head), name)
    if encoding is not None:
        chunks = _decode_as(blocks, name, encoding, line=1)
    else:
        may_declare = is_page or head.lstrip().startswith(b"<")
        chunks = _decode_extended_ascii(blocks, name, head if may_declare else b"")
    if first := next(filter(None, chunks), "").removeprefix("\ufeff"):
        yield first
    yield from filter(None, chunks)


def _announce(guess: str | None, name: str) -> str:
    if guess is None:
        advice = "if it is text with NUL characters, give its --encoding"
        raise InputError(f"{name}: this is binary data, not plain text; {advice}")
    _log.warning("%s: guessed the encoding %s; give --encoding if that is wrong", name, guess)
    return guess


def _decode_extended_ascii(blocks: Iterator[bytes], name: str, page_head: bytes) -> Iterator[str]:
    """Passes ASCII on, and chooses the encoding at the first block that has something else."""
    line = 1
    for block in blocks:
        if block.isascii() and not guessing.guess_escaped(block):
            line += block.count(b"\n")
            yield block.decode("ascii")
            continue
        if not encodings.looks_utf8(block):
            block += gather(blocks, BLOCK_SIZE)
        yield from _decode_as(chain([block], blocks), name, _choose(block, name, page_head), line)


def _choose(sample: bytes, name: str, page_head: bytes) -> str:
    # An editor that saves a page in another encoding leaves its declaration as it was.
    if encodings.is_utf8(sample):
        return "utf-8"
    if (declared := encodings.page_charset(page_head)) and declared != "utf-8":
        return declared
    if encodings.looks_utf8(sample):
        return "utf-8"
    return _announce(guessing.guess_escaped(sample) or guessing.guess_code_page(sample), name)


def _decode_as(blocks: Iterable[bytes], name: str, encoding: str, line: int) -> Iterator[str]:
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        for block in blocks:
            text = decoder.decode(block)
            line += text.count("\n")
            yield text
    except UnicodeDecodeError as error:
        line += error.object[: error.start].decode(encoding, "replace").count("\n")
        raise InputError(
            f"{name}:{line}: byte 0x{error.object[error.start]:02X} is not valid {encoding}; "
            "fix the file or give its --encoding"
        ) from error
    except UnicodeError as error:
        raise InputError(f"{name}: cannot be read as {encoding}: {error}") from error
    try:
        yield decoder.decode(b"", final=True)
    except UnicodeError as error:
        raise CutShortError(
            f"{name}:{line}: the file ends in the middle of a {encoding} character"
        ) from error
