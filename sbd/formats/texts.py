"""The one reader of raw texts: files in any format that sbd knows, each as one text or as many records."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain
from pathlib import Path
from typing import NamedTuple, TypedDict, TypeVar

from sbd.errors import InputError, needing
from sbd.files import encodings, signatures
from sbd.files.decoding import decode
from sbd.files.reading import (
    HEAD_SIZE,
    STDIN,
    OnRead,
    StrPath,
    find_files,
    gather,
    name_of,
    read_blocks,
    suffix_of,
)
from sbd.formats.readers import recognition, records, tables
from sbd.formats.readers.base import Options, Paragraph, Text, diverted_warnings, join_paragraphs

__all__ = ["Contents", "Options", "ReadOptions", "Text", "holds_records", "open_file", "read_texts"]

_Item = TypeVar("_Item")


class ReadOptions(TypedDict, total=False):
    """The fields of `Options`, as a command receives them."""

    encoding: str | None
    input_format: str | None
    markup: str | None
    text_field: str | None
    id_field: str | None
    skip_unreadable: bool


class Contents(NamedTuple):
    """A file's texts, in runs. A run of records can be pickled for another process."""

    runs: Iterator[Iterable[Text]]
    holds_records: bool = False

    def texts(self) -> Iterator[Text]:
        return chain.from_iterable(self.runs)


def read_texts(
    paths: Iterable[StrPath],
    encoding: str | None = None,
    *,
    input_format: str | None = None,
    markup: str | None = None,
    text_field: str | None = None,
    id_field: str | None = None,
    skip_unreadable: bool = False,
    on_read: OnRead | None = None,
) -> Iterator[Text]:
    """The texts of files and folders; `-`, or no path at all, is standard input."""
    options = Options(encoding, input_format, markup, text_field, id_field, skip_unreadable)
    for path in find_files(paths) or [STDIN]:
        yield from open_file(path, options, on_read).texts()


def open_file(path: Path, options: Options, on_read: OnRead | None = None) -> Contents:
    """Recognises the file by its name and its first bytes. The rest is read as the texts are used."""
    with options.skipping("this file"):
        runs, holds_records = _open(read_blocks(path, on_read), name_of(path), suffix_of(path), options)
        skipped = "the rest of this file" if holds_records else "this file"
        return Contents(_until_unreadable(runs, options, skipped), holds_records)
    return Contents(iter(()))


def holds_records(path: Path, options: Options) -> bool:
    """Looks into a file without a word: its warnings and errors come when it is read."""
    with suppress(InputError), diverted_warnings(lambda _: None):
        return _open(read_blocks(path), name_of(path), suffix_of(path), options).holds_records
    return False


def _open(blocks: Iterator[bytes], name: str, suffix: str, options: Options) -> Contents:
    first_bytes = gather(blocks, HEAD_SIZE)
    blocks = chain([first_bytes], blocks)
    if document := _document_format(first_bytes, name, suffix):
        return Contents(_extract(blocks, name, document))
    chunks = decode(blocks, name, options.encoding, is_page=suffix in recognition.MARKUP_BY_SUFFIX)
    head = recognition.read_head(chunks)
    chunks = chain([head], chunks)
    match recognition.recognise(head, suffix, options):
        case "jsonl":
            return Contents(records.read_json_lines(chunks, name, options), True)
        case "json":
            return Contents(([text] for text in records.read_json(chunks, name, options)), True)
        case "csv":
            return Contents(([text] for text in tables.read_table(chunks, name, options)), True)
    markup = options.record_markup if options.markup else recognition.markup_of(head, suffix)
    return Contents(iter([[Text(name, _until_unreadable(chunks, options, "the rest of this file"), markup)]]))


def _document_format(head: bytes, name: str, suffix: str) -> str | None:
    """The content decides, so that a web page saved as `.pdf` is read as a page."""
    is_text = head and (encodings.marked(head) or not encodings.looks_binary(head))
    if head.startswith(signatures.PDF) or (suffix == ".pdf" and signatures.PDF in head):
        return ".pdf"
    if head.startswith(signatures.ZIP):
        return ".docx"
    if suffix == ".docx" and head.startswith(signatures.OLD_OFFICE):
        advice = "save it as .docx without a password"
        raise InputError(f"{name}: this Word file is encrypted, or is an old .doc; {advice}")
    signatures.refuse_other_format(head, name)
    return suffix if suffix in (".pdf", ".docx") and not is_text else None


def _extract(blocks: Iterator[bytes], name: str, document_format: str) -> Iterator[list[Text]]:
    paragraphs: list[Paragraph]
    if document_format == ".pdf":
        with needing("reading a PDF"):
            from sbd.formats.readers.pdf import read_pdf
        paragraphs = read_pdf(b"".join(blocks), name)
    else:
        from sbd.formats.readers.word import read_word

        paragraphs = read_word(b"".join(blocks), name)
    yield [join_paragraphs(name, paragraphs)]


def _until_unreadable(items: Iterator[_Item], options: Options, skipped: str) -> Iterator[_Item]:
    with options.skipping(skipped):
        yield from items
