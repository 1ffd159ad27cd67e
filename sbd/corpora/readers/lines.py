"""One sentence a line, with a blank line between paragraphs. The file is one document."""

from collections.abc import Iterable, Iterator

from sbd.corpora.document import Document
from sbd.corpora.readers.builder import PARAGRAPH_BREAK, DocumentBuilder


def read(lines: Iterable[str], name: str) -> Iterator[Document]:
    builder = DocumentBuilder(name)
    for line in lines:
        if sentence := line.strip():
            builder.add(sentence)
        else:
            builder.gap = PARAGRAPH_BREAK
    yield from builder.finish()
