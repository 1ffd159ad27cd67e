"""Counting errors. A position is a count of non-space characters, so white space cannot matter."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence, Set
from dataclasses import dataclass
from itertools import accumulate, pairwise

import numpy as np

from sbd.corpora.scorer import Tally
from sbd.results import Span

_RESAMPLES = 1000
_BLOCK = 25
"""Errors come in runs, so the bootstrap draws whole blocks of this many labels, or shorter documents."""


@dataclass(frozen=True)
class Accuracy:
    """Shares are in per cent. `interval` is the 95% bootstrap interval of F1."""

    hit: int
    extra: int
    missed: int
    precision: float
    recall: float
    f1: float
    interval: tuple[float, float]

    @property
    def errors(self) -> int:
        return self.extra + self.missed


def solid_length(text: str) -> int:
    return sum(map(len, text.split()))


def extents(pieces: Iterable[str]) -> list[Span]:
    """Where the pieces lie, if they follow each other with nothing left out."""
    return list(pairwise(accumulate(filter(None, map(solid_length, pieces)), initial=0)))


def extents_in(text: str, spans: Iterable[Span]) -> list[Span]:
    """Where the spans lie. Labels, unlike a splitter's pieces, may leave some text out."""
    offsets = [0, *(offset for span in spans for offset in span)]
    positions = list(accumulate(solid_length(text[start:end]) for start, end in pairwise(offsets)))
    return [(start, end) for start, end in zip(positions[::2], positions[1::2], strict=True) if end > start]


def boundaries(sentences: Sequence[Span]) -> set[Span]:
    """The ends of all sentences but the last, as empty spans, so that they are compared as tokens are."""
    return {(end, end) for _, end in sentences[:-1]}


def compare(found: Set[Span], gold: Set[Span]) -> list[Tally]:
    """The counts for each block of one document."""
    edges = sorted(gold)[_BLOCK - 1 : -1 : _BLOCK]
    blocks = [[0, 0, 0] for _ in range(len(edges) + 1)]
    for column, spans in enumerate((found & gold, found - gold, gold - found)):
        for span in spans:
            blocks[bisect_left(edges, span)][column] += 1
    return [Tally(*block) for block in blocks]


def accuracy(blocks: Sequence[Tally]) -> Accuracy:
    table = np.array(blocks)
    hit, extra, missed = table.sum(axis=0).tolist()
    random = np.random.default_rng(0)
    draws = (
        np.bincount(random.integers(len(table), size=len(table)), minlength=len(table))
        for _ in range(_RESAMPLES)
    )
    low, high = np.percentile([_f1(*(times @ table)) for times in draws], [2.5, 97.5]).tolist()
    precision = share(hit, hit + extra) if hit or not missed else 0.0
    recall = share(hit, hit + missed)
    return Accuracy(hit, extra, missed, precision, recall, _f1(hit, extra, missed), (low, high))


def share(part: int, whole: int) -> float:
    """With nothing to find and nothing found, nothing is wrong."""
    return 100 * part / whole if whole else 100.0


def _f1(hit: int, extra: int, missed: int) -> float:
    return share(2 * hit, 2 * hit + extra + missed)
