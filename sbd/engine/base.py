"""What both engines share: their calls, and how sentences follow from candidates."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from sbd.engine.lexing import Lexer
from sbd.results import Span

Candidate = tuple[int, int, float]
"""A mark's start and end, and the score for a boundary after it."""
Piece = tuple[int, int, float]
"""A sentence's start and end, and the score of the boundary that closes it."""


class Engine(ABC):
    @abstractmethod
    def scan(self, text: str, resume: int = 0, values: bytearray | None = None) -> list[Candidate]:
        """The candidates that have text on both sides, from the start or from the end of an earlier one.

        `values` gains a signed byte for each candidate and each of the rule set's columns. A rule that no
        tree or override needs is not evaluated, and reads 0.
        """

    def spans(self, text: str, threshold: float) -> list[Span]:
        return [(start, end) for start, end, _ in self.pieces(text, threshold)]

    def pieces(self, text: str, threshold: float) -> list[Piece]:
        return pieces_of(text, 0, [*self.scan(text), end_of(text)], threshold)

    def spans_many(self, texts: Sequence[str], threshold: float) -> list[list[Span]]:
        return [self.spans(text, threshold) for text in texts]

    def pieces_many(self, texts: Sequence[str], threshold: float) -> list[list[Piece]]:
        return [self.pieces(text, threshold) for text in texts]

    @abstractmethod
    def lexer(self, style: str) -> Lexer:
        """The lexer of a token style. It is built when first asked for."""


def pieces_of(text: str, start: int, candidates: Iterable[Candidate], threshold: float) -> list[Piece]:
    """The sentences from `start` to the last boundary among the candidates."""
    boundaries = [(end, score) for _, end, score in candidates if score > threshold]
    return [
        (first, last, score)
        for (previous, _), (end, score) in pairwise([(start, 0.0), *boundaries])
        for first, last in trimmed(text, [(previous, end)])
    ]


def end_of(text: str) -> Candidate:
    """The end of a text closes its last sentence."""
    return len(text), len(text), 1.0


def trimmed(text: str, spans: Iterable[Span]) -> Iterator[Span]:
    """The spans without white space at their ends. Blank ones are dropped."""
    for start, end in spans:
        if piece := text[start:end].lstrip():
            yield end - len(piece), end - len(piece) + len(piece.rstrip())


def cut_of(text: str, candidate: Candidate) -> int:
    """Where the sentence would end: after the mark, or before it if it is white space."""
    cut = candidate[1]
    while cut and text[cut - 1].isspace():
        cut -= 1
    return cut
