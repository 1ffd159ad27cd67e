"""The same sentences laid out in other ways, so that a model does not learn the layout of one corpus."""

import random
import re
import textwrap
from collections.abc import Iterable, Iterator
from itertools import accumulate

from sbd.corpora.document import Document
from sbd.engine.base import trimmed

VIEWS = ("written", "flat", "wrapped")
PUNCTUATED = re.compile(r"[.!?…。！？။][\"'»”’)\]」』]*$")
_SOLID = re.compile(r"\S")
_WIDTH = 72
_LINE_ENDS = ("\n", "\n", "\n\n")
_OTHER_WIDTHS = (36, 44, 52, 60, 64, 68, 70, 76, 78, 80, 80, 90, 100, 120)


def view(document: Document, name: str) -> Document:
    """`written` is the document as it is. `flat` has only its punctuated sentences, joined by spaces.
    `wrapped` has each line wrapped at 72 columns, with empty lines between the original ones.
    """
    if name == "written":
        return document
    if name == "wrapped":
        return _laid_out(document, (paragraph + "\n\n" for paragraph in _wrapped(document, _WIDTH)))
    sentences = (document.text[start:end] for start, end in document.sentences or ())
    kept = [" ".join(sentence.split()) for sentence in sentences if PUNCTUATED.search(sentence)]
    ends = accumulate(len(sentence) + 1 for sentence in kept)
    spans = [(end - 1 - len(sentence), end - 1) for sentence, end in zip(kept, ends, strict=True)]
    return Document(document.id, " ".join(kept), spans)


def training_views(document: Document, chance: random.Random) -> Iterator[Document]:
    """The three views, one wrapped at another width, and one with empty lines here and there."""
    yield document
    if document.sentences:
        others = [view(document, "flat")]
        # Wrapping a text that is wrapped already would only leave stubs of lines.
        if not any("\n" in document.text[start:end] for start, end in document.sentences):
            loose = _laid_out(document, (line + chance.choice(_LINE_ENDS) for line in _lines(document)))
            others += [view(document, "wrapped"), rewrapped(document, chance), loose]
        yield from {other.text: other for other in others if other.text != document.text}.values()


def rewrapped(document: Document, chance: random.Random) -> Document:
    """Half the time with nothing to show where a paragraph ends."""
    ends = chance.choice((("\n",), _LINE_ENDS))
    paragraphs = _wrapped(document, chance.choice(_OTHER_WIDTHS))
    return _laid_out(document, (paragraph + chance.choice(ends) for paragraph in paragraphs))


def _lines(document: Document) -> list[str]:
    return [line for line in document.text.splitlines() if line.strip()]


def _wrapped(document: Document, width: int) -> Iterator[str]:
    wrapper = textwrap.TextWrapper(width, break_long_words=False, break_on_hyphens=False)
    return map(wrapper.fill, _lines(document))


def _laid_out(document: Document, pieces: Iterable[str]) -> Document:
    text = "".join(pieces).rstrip("\n")
    # Only white space has changed, so the n-th other character is still the n-th.
    places = ([found.start() for found in _SOLID.finditer(each)] for each in (document.text, text))
    moved = dict(zip(*places, strict=True))
    spans = trimmed(document.text, document.sentences or ())
    return Document(document.id, text, [(moved[start], moved[end - 1] + 1) for start, end in spans])
