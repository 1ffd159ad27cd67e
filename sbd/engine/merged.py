"""Two engines as one: the first decides at marks, and the second at gaps between words."""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import TypeVar

from sbd.engine.base import Candidate, Engine, Piece, cut_of
from sbd.engine.lexing import Lexer
from sbd.engine.limits import REACH
from sbd.engine.plain import back_over
from sbd.results import Span

_Item = TypeVar("_Item")


class MergedEngine(Engine):
    """A boundary of either engine is a boundary. Scores at gaps are rescaled to the first one's threshold."""

    def __init__(self, marks: Engine, threshold: float, gaps: Engine, gap_threshold: float) -> None:
        self._marks, self._threshold = marks, threshold
        self._gaps, self._gap_threshold = gaps, gap_threshold

    def scan(self, text: str, resume: int = 0, values: bytearray | None = None) -> list[Candidate]:
        if values is not None:
            raise ValueError("the two engines have different rules: ask each for its values")
        # `resume` may be the end of a candidate of only one of them, so both start from further back.
        shift = back_over(text, resume, REACH)
        text = text[shift:]
        gaps = [(start, end, self._rescaled(score)) for start, end, score in self._gaps.scan(text)]
        found = merge(self._marks.scan(text), gaps, lambda candidate: (cut_of(text, candidate), candidate[2]))
        resumed_cut = cut_of(text, (0, resume - shift, 0))
        return [
            (start + shift, end + shift, score)
            for start, end, score in found
            if cut_of(text, (start, end, score)) > resumed_cut
        ]

    def spans(self, text: str, threshold: float) -> list[Span]:
        at_gaps = self._gaps.spans(text, self._threshold_at_gaps(threshold))
        return _cut_spans(self._marks.spans(text, threshold), at_gaps)

    def pieces(self, text: str, threshold: float) -> list[Piece]:
        at_gaps = self._gaps.pieces(text, self._threshold_at_gaps(threshold))
        return self._cut_pieces(self._marks.pieces(text, threshold), at_gaps)

    def spans_many(self, texts: Sequence[str], threshold: float) -> list[list[Span]]:
        at_gaps = self._gaps.spans_many(texts, self._threshold_at_gaps(threshold))
        return list(map(_cut_spans, self._marks.spans_many(texts, threshold), at_gaps))

    def pieces_many(self, texts: Sequence[str], threshold: float) -> list[list[Piece]]:
        at_gaps = self._gaps.pieces_many(texts, self._threshold_at_gaps(threshold))
        return list(map(self._cut_pieces, self._marks.pieces_many(texts, threshold), at_gaps))

    def lexer(self, style: str) -> Lexer:
        return self._marks.lexer(style)

    def _rescaled(self, score: float) -> float:
        return rescaled(score, self._gap_threshold, self._threshold)

    def _threshold_at_gaps(self, threshold: float) -> float:
        if threshold == self._threshold:
            return self._gap_threshold
        return rescaled(threshold, self._threshold, self._gap_threshold)

    def _cut_pieces(self, pieces: list[Piece], at_gaps: list[Piece]) -> list[Piece]:
        if len(at_gaps) < 2:
            return pieces
        scores = {end: score for _, end, score in pieces}
        for _, end, score in at_gaps[:-1]:
            scores[end] = max(self._rescaled(score), scores.get(end, 0.0))
        spans = _cut_spans([piece[:2] for piece in pieces], [piece[:2] for piece in at_gaps])
        return [(start, end, scores[end]) for start, end in spans]


def rescaled(score: float, old_threshold: float, new_threshold: float) -> float:
    """Shifts a score's log-odds by as much as takes the old threshold to the new."""
    odds = score * new_threshold * (1 - old_threshold)
    return odds / (odds + (1 - score) * old_threshold * (1 - new_threshold))


def merge(
    at_marks: list[_Item], at_gaps: list[_Item], cut_and_score: Callable[[_Item], tuple[int, float]]
) -> list[_Item]:
    """The candidates in order. Of two that would end a sentence at one place, the likelier is kept."""
    ordered = sorted([*at_gaps, *at_marks], key=cut_and_score)
    return list({cut_and_score(item)[0]: item for item in ordered}.values())


def _cut_spans(spans: list[Span], at_gaps: list[Span]) -> list[Span]:
    """Cuts the first spans wherever the second are cut. Those cuts are few, so only they cost time."""
    if len(at_gaps) < 2:
        return spans
    result: list[Span] = []
    done = 0
    for (_, cut), (resumed, _) in pairwise(at_gaps):
        stop = bisect_right(spans, (cut,), done)
        result += spans[done:stop]
        done = stop
        start, end = result[-1]
        if resumed < end:
            result[-1:] = (start, cut), (resumed, end)
    return result + spans[done:]
