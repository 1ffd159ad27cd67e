"""Turning scored candidates into sentences."""

import re
from bisect import bisect_right
from collections.abc import Iterator

from sbd.engine.base import Candidate, Piece, cut_of, trimmed

_UP_TO_LAST_GAP = re.compile(r".*\S(?=\s)", re.DOTALL)
_SOLID = re.compile(r"\S")


def pieces(
    text: str, start: int, candidates: list[Candidate], threshold: float, max_length: int | None
) -> list[Piece]:
    """The sentences from `start` to the last boundary among the candidates."""
    result: list[Piece] = []
    passed: list[Candidate] = []
    for candidate in candidates:
        _, end, score = candidate
        if score <= threshold:
            passed.append(candidate)
            continue
        for first, last in trimmed(text, [(start, end)]):
            if max_length and last - first > max_length:
                result += _shortened(text, (first, last, score), passed, max_length)
            else:
                result.append((first, last, score))
        start, passed = end, []
    return result


def end_of(text: str) -> Candidate:
    """The end of a text closes its last sentence."""
    return len(text), len(text), 1.0


def _shortened(text: str, sentence: Piece, passed: list[Candidate], most: int) -> Iterator[Piece]:
    start, end, score = sentence
    # A mark that may end a sentence at all is a better place than a gap, unless it leaves a scrap.
    cuts = [(cut_of(text, candidate), candidate[2]) for candidate in passed if candidate[2] > 0]
    cuts = [(cut, odds) for cut, odds in cuts if text[cut : cut + 1].isspace()]
    while end - start > most:
        near = cuts[bisect_right(cuts, (start + most // 4, 1)) : bisect_right(cuts, (start + most, 1))]
        cut, odds = max(reversed(near), key=lambda cut: cut[1]) if near else (_gap(text, start, most), 0.0)
        if cut >= end:
            break
        yield start, cut, odds
        start = solid.start() if (solid := _SOLID.search(text, cut)) else end
    yield start, end, score


def _gap(text: str, start: int, most: int) -> int:
    """The last word gap within reach, else the last edge of a grapheme cluster, else the first beyond."""
    if words := _UP_TO_LAST_GAP.match(text, start, start + most + 1):
        return words.end()
    import regex

    cut = start
    for cluster in regex.compile(r"\X").finditer(text[start : start + most + 1]):
        cut = start + cluster.end() if cluster.end() <= most else cut
    first = regex.compile(r"\X").match(text, start) if cut == start else None
    return start + len(first[0].rstrip()) if first else cut
