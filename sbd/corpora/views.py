"""The same sentences laid out in other ways, to score a splitter on more than the layout of one corpus."""

import re
import textwrap
from collections.abc import Iterable
from itertools import accumulate, pairwise

from sbd.corpora.document import Document
from sbd.engine.base import trimmed

VIEWS = ("written", "flat", "wrapped")
ALL_VIEWS = (*VIEWS, "spaced", "joined")
PUNCTUATED = re.compile(r"[.!?…。！？။।؟։۔។](?:[\"'»«”“’)\]」』]|\s»)*$")
END = "\uffff"
"""Follows each sentence of a marked text, so that the boundaries survive any change of layout."""

_UNSPACED = re.compile(r"[ぁ-ヿ一-鿿。！？」』）]$")
_SOLID = re.compile(r"\S")
_WIDTH = 72


def view(document: Document, name: str) -> Document:
    """The document in one of these layouts:

    written  as it is
    flat     only the sentences that end in terminal punctuation, on one line
    joined   all sentences on one line, so that a heading has no mark after it
    wrapped  each line wrapped at 72 columns, with an empty line between the original lines
    spaced   the same wrapping with an empty line after every line, as converters from PDF give it
    """
    match name:
        case "written":
            return document
        case "flat":
            return _on_one_line(document.id, filter(PUNCTUATED.search, sentences_of(document)))
        case "joined":
            return _on_one_line(document.id, sentences_of(document))
        case "wrapped":
            return _wrapped(document, "\n")
        case "spaced":
            return _wrapped(document, "\n\n")
    raise ValueError(f"no view {name!r}: the views are {', '.join(ALL_VIEWS)}")


def sentences_of(document: Document) -> list[str]:
    return [document.text[start:end] for start, end in trimmed(document.text, document.sentences or ())]


def marked(document: Document) -> str:
    """The text with END after each sentence."""
    text = document.text.replace(END, "\ufffd")
    ends = [end for _, end in trimmed(text, document.sentences or ())]
    return END.join(text[start:end] for start, end in pairwise([0, *ends, len(text)]))


def unmarked(name: str, text: str) -> Document:
    """The inverse of `marked`."""
    pieces = text.split(END)
    plain = "".join(pieces)
    return Document(name, plain, list(trimmed(plain, pairwise(accumulate(map(len, pieces), initial=0)))))


def _on_one_line(name: str, sentences: Iterable[str]) -> Document:
    text, spans = "", []
    for sentence in (" ".join(each.split()) for each in sentences):
        spans.append((len(text), len(text) + len(sentence)))
        text += sentence if _UNSPACED.search(sentence) else sentence + " "
    return Document(name, text.rstrip(), spans)


def _wrapped(document: Document, line_end: str) -> Document:
    wrapper = textwrap.TextWrapper(_WIDTH, break_long_words=False, break_on_hyphens=False)
    paragraphs = (line for line in document.text.splitlines() if line.strip())
    text = "\n\n".join(line_end.join(wrapper.wrap(paragraph)) for paragraph in paragraphs)
    # Only white space has changed, so the n-th other character is still the n-th.
    places = ([found.start() for found in _SOLID.finditer(each)] for each in (document.text, text))
    moved = dict(zip(*places, strict=True))
    spans = trimmed(document.text, document.sentences or ())
    return Document(document.id, text, [(moved[start], moved[end - 1] + 1) for start, end in spans])
