"""Text from a file as people save it. Only a byte-order mark is dropped: line ends stay as they are."""

import codecs
import io
import logging
from collections.abc import Iterable, Iterator
from itertools import chain

from sbd.errors import InputError
from sbd.files import encodings
from sbd.files.reading import BLOCK_SIZE, OnRead, StrPath, gather, name_of, read_blocks

_LONGEST_MARK = 4
_log = logging.getLogger("sbd")


class CutShortError(InputError):
    """The input ends in the middle of a character."""


def read_text(path: StrPath, encoding: str | None = None) -> str:
    """The whole text. Without `encoding` it is recognised, and a guess is logged as a warning."""
    return "".join(read_chunks(path, encoding))


def read_chunks(path: StrPath, encoding: str | None = None, on_read: OnRead | None = None) -> Iterator[str]:
    """The text in pieces, in constant memory."""
    blocks = read_blocks(path, on_read)
    head = gather(blocks, _LONGEST_MARK)
    if encoding is not None:
        encodings.check(encoding)
    name = name_of(path)
    chunks = filter(None, _decode(chain([head], blocks), name, encoding or _evident_encoding(head, name)))
    if first := next(chunks, "").removeprefix("\ufeff"):
        yield first
    yield from chunks


def read_lines(path: StrPath, encoding: str | None = None, on_read: OnRead | None = None) -> Iterator[str]:
    """The lines, ended by LF, CRLF or CR. Each ends in `\\n`, save a last line that had no end."""
    newlines = io.IncrementalNewlineDecoder(None, translate=True)
    unfinished: list[str] = []
    for chunk in read_chunks(path, encoding, on_read):
        *lines, rest = newlines.decode(chunk).split("\n")
        for line in lines:
            yield "".join([*unfinished, line, "\n"])
            unfinished.clear()
        unfinished.append(rest)
    if last := "".join(unfinished) + newlines.decode("", final=True):
        yield last


def _evident_encoding(head: bytes, name: str) -> str | None:
    """None for an encoding that extends ASCII, which only the first other byte can reveal."""
    if encoding := encodings.marked(head):
        return encoding
    if not encodings.looks_binary(head):
        return None if encodings.looks_utf8(head) else encodings.declared(head)
    return _announce(encodings.guess_wide(head), name)


def _announce(guess: str | None, name: str) -> str:
    if guess is None:
        advice = "if it is text with NUL characters, give its --encoding"
        raise InputError(f"{name}: this is binary data, not plain text; {advice}")
    _log.warning("%s: guessed the encoding %s; give --encoding if that is wrong", name, guess)
    return guess


def _decode(blocks: Iterator[bytes], name: str, encoding: str | None) -> Iterator[str]:
    if encoding is not None:
        yield from _decode_as(blocks, name, encoding, line=1)
        return
    line = 1
    for block in blocks:
        if block.isascii():
            line += block.count(b"\n")
            yield block.decode("ascii")
            continue
        if not encodings.looks_utf8(block):
            block += gather(blocks, BLOCK_SIZE)
        if encodings.looks_utf8(block):
            encoding = "utf-8"
        else:
            encoding = _announce(encodings.guess_code_page(block), name)
        yield from _decode_as(chain([block], blocks), name, encoding, line)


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
            "mend the file or give its --encoding"
        ) from error
    except UnicodeError as error:
        raise InputError(f"{name}: cannot be read as {encoding}: {error}") from error
    try:
        yield decoder.decode(b"", final=True)
    except UnicodeError as error:
        raise CutShortError(
            f"{name}:{line}: the file ends in the middle of a {encoding} character"
        ) from error
