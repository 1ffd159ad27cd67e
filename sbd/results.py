"""What a splitter returns. Offsets count code points in the raw text; the end is exclusive."""

import re
from abc import ABCMeta
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

Span = tuple[int, int]

_LONG_TEXT = 1 << 16
_UNEVEN_SPACE = re.compile(r"\s{2,}|[^\S ]")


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
        """Return itself, so that a finished analysis can stand in for an analyser."""
        return self


Analyser = Callable[[str], Analysis] | Analysis
"""From a token's text to its analysis. It runs at every access, so a slow one should cache."""


class Token(metaclass=ABCMeta):  # noqa: B024
    """A word, number, mark or other unit of a sentence. It is analysed only when asked.

    The kernel makes its tokens with a cheaper extension type, which it registers as a virtual subclass.
    """

    __slots__ = ("_analyser", "end", "kind", "start", "text")

    def __init__(self, start: int, end: int, text: str, kind: str, analyser: Analyser) -> None:
        self.start = start
        self.end = end
        self.text = text
        self.kind = kind
        self._analyser = analyser

    @property
    def analysis(self) -> Analysis:
        """`norm`, `lemma`, `tag`, `stop` and `readings` together."""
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
"""A step that joins or analyses the tokens of one sentence."""


@dataclass(slots=True)
class Sentence:
    """A sentence with its tokens. Two are equal if their first five fields are.

    Attributes:
        score: the probability of the boundary that closes it, and 1 at the end of the text.
        lang: the language of the model that ended it.
        kind: "text", or with markup also "heading", "item", "cell" or "code".
        plain: what a reader sees. Unless given, it is `text` with each run of white space as one space.
    """

    start: int
    end: int
    text: str
    score: float
    tokens: list[Token]
    lang: str = field(default="und", compare=False, repr=False)
    kind: str = field(default="text", compare=False, repr=False)
    plain: str = field(default="", compare=False, repr=False)

    def __getstate__(self) -> tuple[dict[str, Any] | None, dict[str, Any]]:
        fields = {name: getattr(self, name) for name in Sentence.__slots__ if name != "plain"}
        return getattr(self, "__dict__", None), fields | {"plain": GIVEN_PLAIN.__get__(self)}

    def __setstate__(self, state: tuple[dict[str, Any] | None, dict[str, Any]]) -> None:
        """Older pickles have only the first five fields."""
        self.lang, self.kind, self.plain = "und", "text", ""
        for name, value in ((state[0] or {}) | state[1]).items():
            setattr(self, name, value)


GIVEN_PLAIN = vars(Sentence)["plain"]
"""The slot behind `Sentence.plain`. A property replaces it, so that the default is computed only if read."""


def single_spaced(text: str) -> str:
    """Each run of white space becomes one space, and those at the ends go."""
    if len(text) <= _LONG_TEXT:
        return " ".join(text.split())
    # A list of all the words of a very long text would take many times its memory.
    return _UNEVEN_SPACE.sub(" ", text).strip()


def _plain(sentence: Sentence) -> str:
    return GIVEN_PLAIN.__get__(sentence) or single_spaced(sentence.text)


Sentence.plain = property(_plain, GIVEN_PLAIN.__set__)  # type: ignore[assignment, misc]


@dataclass(frozen=True, slots=True)
class Contribution:
    """A rule's value at a candidate, how far that moved a boundary's log-odds, and what the rule means."""

    rule: str
    value: int
    weight: float
    description: str = field(default="", compare=False)

    def __setstate__(self, state: list[Any]) -> None:
        """Older pickles have no description."""
        Contribution.__init__(self, *state)


@dataclass(frozen=True, slots=True)
class Explanation:
    """The decision at one candidate mark, `text[start:end]`. The rules that weighed most come first."""

    start: int
    end: int
    left: str
    mark: str
    right: str
    score: float
    boundary: bool
    override: str | None
    rules: tuple[Contribution, ...]
