"""Turning scored candidates into sentences that keep to a length limit."""

import re
from bisect import bisect_right
from collections.abc import Iterator

from sbd.engine.base import Candidate, Piece, cut_of, pieces_of

_UP_TO_LAST_GAP = re.compile(r".*\S(?=\s)", re.DOTALL)
_SOLID = re.compile(r"\S")


def pieces(
    text: str, start: int, candidates: list[Candidate], threshold: float, max_length: int | None
) -> list[Piece]:
    """The sentences from `start` to the last boundary among the candidates."""
    whole = pieces_of(text, start, candidates, threshold)
    if not max_length or all(end - first <= max_length for first, end, _ in whole):
        return whole
    marks = [(cut_of(text, c), c[2]) for c in candidates if c[2] <= threshold and is_spare_cut(text, c)]
    return [part for sentence in whole for part in _shortened(text, sentence, marks, max_length)]


def is_spare_cut(text: str, candidate: Candidate) -> bool:
    """A mark before a space that may end a sentence at all is a better place for a cut than a word gap."""
    cut = cut_of(text, candidate)
    return candidate[2] > 0 and text[cut : cut + 1].isspace()


def _shortened(text: str, sentence: Piece, marks: list[tuple[int, float]], limit: int) -> Iterator[Piece]:
    start, end, score = sentence
    while end - start > limit:
        # A mark in the first quarter would leave a scrap.
        near = marks[bisect_right(marks, (start + limit // 4, 1)) : bisect_right(marks, (start + limit, 1))]
        cut, odds = (
            max(reversed(near), key=lambda mark: mark[1]) if near else (word_gap(text, start, limit), 0.0)
        )
        if cut >= end:
            break
        yield start, cut, odds
        start = solid.start() if (solid := _SOLID.search(text, cut)) else end
    yield start, end, score


def word_gap(text: str, start: int, limit: int) -> int:
    """The last word gap within the limit, else the last edge of a grapheme cluster, else the first beyond."""
    if words := _UP_TO_LAST_GAP.match(text, start, start + limit + 1):
        return words.end()
    import regex

    cut = start
    for cluster in regex.compile(r"\X").finditer(text[start : start + limit + 1]):
        cut = start + cluster.end() if cluster.end() <= limit else cut
    first = regex.compile(r"\X").match(text, start) if cut == start else None
    return start + len(first[0].rstrip()) if first else cut
