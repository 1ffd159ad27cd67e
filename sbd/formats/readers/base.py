"""What every reader gives: texts, and for a Word or PDF file the paragraphs that its text is made of."""

import logging
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import NamedTuple

from sbd import markup
from sbd.errors import InputError
from sbd.markup import Block, Page

_PARAGRAPH_BREAK = "\n\n"


class PageStart(NamedTuple):
    """From this offset on, the text comes from this page of a PDF."""

    offset: int
    number: int


@dataclass(slots=True)
class Text:
    """One text to split. `chunks` can be read once, and reads the file as it goes."""

    id: str | int
    chunks: Iterable[str]
    markup: str | None = None
    extracted: Page | None = None
    """For a Word or PDF file: the same text, with its headings, paragraphs, items and cells."""
    pages: Sequence[PageStart] = ()

    def read(self) -> str:
        return "".join(self.chunks)

    def parse(self) -> Page | None:
        """The visible text and its blocks, or None for plain text. With markup, this reads the chunks."""
        if not self.markup:
            return self.extracted
        source = self.read()
        try:
            return markup.read(source, self.markup)
        except InputError as error:
            raise InputError(f"{self.id}: {error}") from error

    def page_at(self, offset: int) -> int:
        return self.pages[bisect_right(self.pages, offset, key=lambda start: start.offset) - 1].number


class Paragraph(NamedTuple):
    """`kind`, `level` and `row` are those of `Block`. Offsets in `pages` count from the start of `text`."""

    text: str
    kind: str = "text"
    level: int = 0
    row: int = 0
    pages: Sequence[PageStart] = ()


def join_paragraphs(name: str, paragraphs: Iterable[Paragraph]) -> Text:
    """The extracted text of a document, with a blank line between its paragraphs."""
    parts, blocks, pages = [], [], []
    start = 0
    for paragraph in paragraphs:
        end = start + len(paragraph.text)
        parts.append(paragraph.text)
        blocks.append(Block(start, end, paragraph.kind, paragraph.level, paragraph.row))
        pages += [PageStart(start + offset, number) for offset, number in paragraph.pages]
        start = end + len(_PARAGRAPH_BREAK)
    text = _PARAGRAPH_BREAK.join(parts) + "\n"
    return Text(name, [text], None, Page.of(text, blocks), pages)


@dataclass(frozen=True)
class Options:
    """How to read files. The fields are the flags of `sbd split` with the same names."""

    encoding: str | None = None
    input_format: str | None = None
    markup: str | None = None
    text_field: str | None = None
    id_field: str | None = None
    skip_unreadable: bool = False

    @property
    def record_markup(self) -> str | None:
        return None if self.markup == "none" else self.markup

    def skip(self, error: InputError, skipped: str) -> None:
        """Raises the error, or with `skip_unreadable` logs it together with what is left out."""
        if not self.skip_unreadable:
            raise error
        logging.getLogger("sbd").warning("%s (skipped %s)", error, skipped)

    @contextmanager
    def skipping(self, skipped: str) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.skip(error, skipped)


@contextmanager
def diverted_warnings(receive: Callable[[str], None]) -> Iterator[None]:
    """Hands sbd's warnings to a function instead of logging them. The innermost diversion gets them."""

    def divert(record: logging.LogRecord) -> bool:
        receive(record.getMessage())
        return False

    logger = logging.getLogger("sbd")
    logger.filters.insert(0, divert)
    try:
        yield
    finally:
        logger.removeFilter(divert)
