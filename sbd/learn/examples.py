"""Labelled candidates with their rule values: what the trees are fitted on."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import NDArray

from sbd.boundaries.model import Model, make_engine
from sbd.boundaries.training_rows import TrainingRows
from sbd.corpora.document import Document
from sbd.corpora.scorer import answers
from sbd.engine.base import cut_of
from sbd.engine.forest import Forest
from sbd.rulelang.ruleset import RuleSet

UNDECIDED = -1
_SENTENCES_A_PART = 25
_PARTS_WANTED = 10


@dataclass(frozen=True)
class Examples:
    """Parallel arrays, a place for each candidate."""

    rows: NDArray[np.int8]
    labels: NDArray[np.bool_]
    verdicts: NDArray[np.int8]
    """What an override decided, or UNDECIDED."""
    weights: NDArray[np.float64]
    documents: NDArray[np.int64]
    """The number of the document among those given."""
    starts: NDArray[np.int64]
    ends: NDArray[np.int64]

    def __len__(self) -> int:
        return len(self.labels)

    def __getitem__(self, chosen: NDArray[np.bool_] | NDArray[np.int64]) -> "Examples":
        return Examples(*(getattr(self, field.name)[chosen] for field in fields(self)))

    @staticmethod
    def joined(parts: Sequence["Examples"]) -> "Examples":
        return Examples(
            *(np.concatenate([getattr(p, field.name) for p in parts]) for field in fields(Examples))
        )

    def training_rows(self, features: tuple[str, ...]) -> TrainingRows:
        """The candidates that are left to the trees."""
        left = self[self.verdicts == UNDECIDED]
        return TrainingRows.of(features, left.rows, left.weights * left.labels, left.weights * ~left.labels)

    def scores(self, log_odds: NDArray[np.float64]) -> NDArray[np.float64]:
        return np.where(self.verdicts == UNDECIDED, 1 / (1 + np.exp(-log_odds)), self.verdicts)


class FeatureExtractor:
    """Evaluates every rule of the classifier, with the compiled tables of `base` where they fit."""

    def __init__(self, rules: RuleSet, base: Model | None = None) -> None:
        self._rules = rules
        self._engine = make_engine(rules, Forest(), every_rule=True, base=base)

    def examples(
        self, documents: Iterable[tuple[int, Document, float]], *, unlabelled: bool = False
    ) -> Examples:
        """The labelled candidates of numbered, weighted documents; or with `unlabelled`, all of them."""
        values = bytearray()
        facts: list[tuple[int, float, int, int, int]] = []
        for number, document, weight in documents:
            known = answers(document)
            default = 0 if unlabelled or document.sentences is not None else UNDECIDED
            for candidate in self._engine.scan(document.text, values=values):
                label = known.get(cut_of(document.text, candidate), default)
                facts.append((label, weight, number, *candidate[:2]))
        labels, weights, *places = np.array(facts, dtype=np.float64).reshape(len(facts), 5).T
        table = np.frombuffer(values, np.int8).reshape(len(facts), len(self._rules.columns))
        rows, fired = np.hsplit(table, [len(self._rules.features)])
        verdicts = np.full(len(facts), UNDECIDED, np.int8)
        for column, forces in reversed(list(enumerate(self._rules.overrides.values()))):
            verdicts[fired[:, column] != 0] = forces
        found = Examples(rows, labels == 1, verdicts, weights, *(place.astype(np.int64) for place in places))
        return found[labels != UNDECIDED]


def divided(documents: Sequence[Document]) -> list[Document]:
    """With too few documents to hold some back, each is cut into parts between its sentences."""
    if len(documents) >= _PARTS_WANTED:
        return list(documents)
    return [part for document in documents for part in _parts(document)]


def _parts(document: Document) -> Iterator[Document]:
    sentences = document.sentences or []
    size = min(_SENTENCES_A_PART, max(4, len(sentences) // _PARTS_WANTED))
    if len(sentences) <= size + 1:
        yield document
        return
    # Parts share a sentence, or the boundary between them would be lost.
    for first in range(0, len(sentences) - 1, size):
        own = sentences[first : first + size + 1]
        start, end = own[0][0], own[-1][1]
        spans = [(a - start, b - start) for a, b in own]
        name = f"{document.id}:{first + 1}"
        yield Document(name, document.text[start:end], spans, real_layout=document.real_layout)
