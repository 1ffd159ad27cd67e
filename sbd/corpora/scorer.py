"""The scorer: a model's decisions compared with annotations."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sbd.boundaries.model import Model
from sbd.corpora.document import Document
from sbd.engine.base import cut_of, trimmed

_CONTEXT = 30


def answers(document: Document) -> dict[int, bool]:
    """Whether a sentence ends, by the offset after its last character, for the places inside the text."""
    text = document.text
    known = {end: True for _, end in trimmed(text, document.sentences or ())}
    known |= {len(text[:end].rstrip()): label for end, label in document.labels.items()}
    known.pop(len(text.rstrip()), None)
    return known


class Tally(NamedTuple):
    hit: int
    extra: int
    missed: int

    @classmethod
    def of(cls, found: NDArray[np.bool_], labels: NDArray[np.bool_]) -> "Tally":
        return cls(int(np.sum(found & labels)), int(np.sum(found & ~labels)), int(np.sum(~found & labels)))

    @property
    def errors(self) -> int:
        return self.extra + self.missed

    @property
    def precision(self) -> float:
        return self.hit / max(1, self.hit + self.extra)

    @property
    def recall(self) -> float:
        return self.hit / max(1, self.hit + self.missed)

    @property
    def f1(self) -> float:
        return 2 * self.hit / max(1, 2 * self.hit + self.errors)


class Decision(NamedTuple):
    document: Document
    cut: int
    label: bool
    score: float | None
    """None at a boundary that is no candidate."""

    def is_wrong(self, threshold: float) -> bool:
        return ((self.score or 0) > threshold) != self.label

    def __str__(self) -> str:
        text, cut = self.document.text, self.cut
        return f"{text[max(0, cut - _CONTEXT) : cut]}¦{text[cut : cut + _CONTEXT]}"


def is_made_up(document: Document, cut: int) -> bool:
    """Whether the cut is at a line break that a reader put between the sentences of a list."""
    text = document.text
    return not document.real_layout and text.startswith("\n", cut) and not text.startswith("\n\n", cut)


def decisions(model: Model, documents: Sequence[Document]) -> Iterator[Decision]:
    """Each labelled candidate and each boundary."""
    for document in documents:
        known = answers(document)
        scores = {cut_of(document.text, found): found[2] for found in model.engine.scan(document.text)}
        cuts = {cut for cut, label in known.items() if label or cut in scores}
        for cut in sorted(cuts if document.sentences is None else cuts | scores.keys()):
            if not is_made_up(document, cut):
                yield Decision(document, cut, known.get(cut, False), scores.get(cut))


def tally(model: Model, documents: Sequence[Document]) -> Tally:
    """A boundary that is no candidate counts as missed."""
    pairs = [((each.score or 0) > model.threshold, each.label) for each in decisions(model, documents)]
    return Tally(pairs.count((True, True)), pairs.count((True, False)), pairs.count((False, True)))
