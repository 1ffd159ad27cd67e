"""A closer look at sbd alone: its threshold, its window and its errors."""

import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sbd.benchmark import metrics
from sbd.benchmark.corpus import Corpus, usual_views
from sbd.benchmark.run import measure_sentences
from sbd.benchmark.system import Cutter, timed
from sbd.boundaries.model import Model, make_engine
from sbd.corpora.document import Document
from sbd.corpora.scorer import decisions
from sbd.files.shipped import CASES

_LEFT_SIZES = (4, 8, 16, 28, 56)
_RIGHT_SIZES = (2, 4, 8, 16, 32)
_TIMED_PASSES = 5
_CONTEXT = 60
_SPACE_RUN = re.compile(r"[^\S\n]+")


class Mistake(NamedTuple):
    place: str
    view: str
    extra: bool
    score: float | None
    """None where no candidate stands."""
    left: str
    right: str


@dataclass(frozen=True)
class Curve:
    """Precision and recall in per cent at each threshold. The model's own is among them."""

    thresholds: NDArray[np.float64]
    precision: NDArray[np.float64]
    recall: NDArray[np.float64]
    chosen: int


class WindowTrial(NamedTuple):
    left: int
    right: int
    errors: int
    speed: float


def curve(model: Model, corpora: Sequence[Corpus]) -> Curve:
    """Over the usual views. A boundary that is no candidate is missed at every threshold."""
    places = list(decisions(model, [document for _, _, document in _documents(corpora)]))
    right, wrong = (
        np.sort([place.score or 0 for place in places if place.label == kind]) for kind in (True, False)
    )
    thresholds = np.unique([model.threshold, *(1 / (1 + np.exp(-np.linspace(-7, 7, 141))))])
    hit, extra = (len(scores) - np.searchsorted(scores, thresholds, "right") for scores in (right, wrong))
    precision = np.array([metrics.share(part, whole) for part, whole in zip(hit, hit + extra, strict=True)])
    recall = np.array([metrics.share(part, len(right)) for part in hit])
    return Curve(thresholds, precision, recall, int(np.searchsorted(thresholds, model.threshold)))


def mistakes(model: Model, corpora: Sequence[Corpus]) -> Iterator[Mistake]:
    for corpus, view, document in _documents(corpora):
        for _, cut, gold, score in decisions(model, [document]):
            if ((score or 0) > model.threshold) != gold:
                sides = document.text[max(0, cut - _CONTEXT) : cut], document.text[cut : cut + _CONTEXT]
                left, right = (_SPACE_RUN.sub(" ", side).replace("\n", "↵") for side in sides)
                place = f"{corpus.name}: {document.id}".replace(f"{CASES}{os.sep}", "")
                yield Mistake(place, view, not gold, score, left, right)


def window_sizes(left: int, right: int) -> list[tuple[int, int]]:
    """One side varies while the other keeps its size."""
    return sorted(
        {(left, right), *((size, right) for size in _LEFT_SIZES), *((left, size) for size in _RIGHT_SIZES)}
    )


def windows(model: Model, corpora: Sequence[Corpus]) -> list[WindowTrial]:
    """The same trees behind other windows. They are not fitted again, which favours the model's own size."""
    documents = [document for _, _, document in _documents(corpora)]
    # Token patterns take longest to compile, and play no part here.
    kept = {
        name: statement for name, statement in model.rules.statements.items() if statement.kind != "Token"
    }
    rules = replace(model.rules, statements=kept)

    def cutter(size: tuple[int, int]) -> Cutter:
        spans = make_engine(rules.with_windows(*size), model.forest).spans
        return timed(lambda text: [text[start:end] for start, end in spans(text, model.threshold)])

    cutters = {size: cutter(size) for size in window_sizes(*rules.windows)}
    texts = [document.text for document in documents]
    # The sizes take turns, so that a busy moment of the machine falls on them all.
    passes = [{size: cut(texts).speed for size, cut in cutters.items()} for _ in range(_TIMED_PASSES)]
    return [
        WindowTrial(
            *size,
            sum(block.extra + block.missed for block in measure_sentences(cut, documents).blocks),
            max(speeds[size] for speeds in passes),
        )
        for size, cut in cutters.items()
    ]


def _documents(corpora: Sequence[Corpus]) -> Iterator[tuple[Corpus, str, Document]]:
    for corpus in corpora:
        for view in usual_views(corpus.views):
            yield from ((corpus, view, document) for document in corpus.views[view])
