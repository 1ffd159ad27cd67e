"""Putting a document together from sentences that a corpus keeps apart."""

import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from sbd.corpora.document import Document
from sbd.results import Span

PARAGRAPH_BREAK = "\n\n"


class Word(NamedTuple):
    form: str
    tag: str | None
    lemma: str | None


def gap_after(sentence: str) -> str:
    """The gap to use where the source records none. A sentence with no final mark needs a line break."""
    return " " if unicodedata.category(sentence[-1]).startswith("P") else "\n"


def locate(words: Sequence[Word], sentence: str) -> list[Span]:
    """The spans of the words in order. It stops at the first word that is not in the sentence."""
    spans = []
    end = 0
    for word in words:
        if (start := sentence.find(word.form, end)) < 0:
            break
        end = start + len(word.form)
        spans.append((start, end))
    return spans


class DocumentBuilder:
    def __init__(self, id: str) -> None:
        self.id = id
        self.gap = ""
        """What will stand between the last sentence and the next."""
        self.before, self.after = "", ""
        """The white space around the whole text, where the source records it."""
        self._pieces: list[str] = []
        self._sentences: list[Span] = []
        self._tokens: list[Span] = []
        self._words: list[Word] = []

    @property
    def is_empty(self) -> bool:
        return not self._sentences

    def add(self, sentence: str, words: Sequence[Word] = (), spans: Sequence[Span] = ()) -> None:
        """`spans` place the words in the sentence."""
        start = len(self.before)
        if self._sentences:
            start = self._sentences[-1][1] + len(self.gap)
            self._pieces.append(self.gap)
        self._pieces.append(sentence)
        self._sentences.append((start, start + len(sentence)))
        self._tokens += [(start + first, start + last) for first, last in spans]
        self._words += words
        self.gap = gap_after(sentence)

    def finish(self) -> list[Document]:
        """The document, or nothing if it has no sentence."""
        if not self._sentences:
            return []
        tags = [word.tag for word in self._words]
        lemmas = [word.lemma for word in self._words]
        text = "".join([self.before, *self._pieces, self.after])
        document = Document(self.id, text, self._sentences, self._tokens or None)
        document.real_layout = False
        document.tags = tags if any(tags) else None
        document.lemmas = lemmas if any(lemmas) else None
        return [document]
