"""What a splitter returns. Offsets count code points in the raw text; the end is exclusive."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

Span = tuple[int, int]


class Reading(NamedTuple):
    """One way to understand a word."""

    lemma: str | None
    tag: str | None


class Analysis(NamedTuple):
    """What a language knows of a token beyond its span and kind."""

    norm: str
    lemma: str | None = None
    tag: str | None = None
    stop: bool | None = None
    readings: tuple[Reading, ...] = ()

    def __call__(self, text: str, /) -> "Analysis":
        """A finished analysis serves as its own analyser."""
        return self


Analyser = Callable[[str], Analysis] | Analysis
"""From a token's text to its analysis. It runs at each look, so a slow one keeps a bounded cache."""


class Token:
    """A word, number, mark or other unit of a sentence. It is analysed only when asked."""

    # The kernel fills and frees these slots directly, without calling __init__.
    __slots__ = ("_analyser", "end", "kind", "start", "text")

    def __init__(self, start: int, end: int, text: str, kind: str, analyser: Analyser) -> None:
        self.start = start
        self.end = end
        self.text = text
        self.kind = kind
        self._analyser = analyser

    @property
    def analysis(self) -> Analysis:
        """`norm`, `lemma`, `tag`, `stop` and `readings` in one look."""
        return self._analyser(self.text)

    @property
    def norm(self) -> str:
        """The form to index."""
        return self._analyser(self.text).norm

    @property
    def lemma(self) -> str | None:
        return self.analysis.lemma

    @property
    def tag(self) -> str | None:
        return self.analysis.tag

    @property
    def stop(self) -> bool | None:
        return self.analysis.stop

    @property
    def readings(self) -> tuple[Reading, ...]:
        """Every known lemma and tag, the likeliest first."""
        return self.analysis.readings

    def _fields(self) -> tuple[int, int, str, str, Analysis]:
        return self.start, self.end, self.text, self.kind, self.analysis

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Token) and self._fields() == other._fields()

    def __hash__(self) -> int:
        return hash((self.start, self.end, self.text))

    def __reduce__(self) -> tuple[type["Token"], tuple[int, int, str, str, Analysis]]:
        return Token, self._fields()

    def __repr__(self) -> str:
        return f"Token({self.start}, {self.end}, {self.text!r}, {self.kind!r})"


Stage = Callable[[list[Token]], list[Token]]
"""A step after the token patterns, which may split, join or analyse the tokens of one sentence."""


@dataclass(slots=True)
class Sentence:
    """`score` is the model's belief in the boundary that closes it, and 1 at the end of the text."""

    # The kernel fills these slots too.
    start: int
    end: int
    text: str
    score: float
    tokens: list[Token]


@dataclass(frozen=True, slots=True)
class Contribution:
    """A rule's value at a candidate, and how far that moved the log-odds of a boundary."""

    rule: str
    value: int
    weight: float


@dataclass(frozen=True, slots=True)
class Explanation:
    """The decision at one candidate mark, `text[start:end]`. The weightiest rules come first."""

    start: int
    end: int
    left: str
    mark: str
    right: str
    score: float
    boundary: bool
    override: str | None
    rules: tuple[Contribution, ...]
