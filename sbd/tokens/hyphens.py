"""Hyphens in the `search` style. The patterns leave a hyphenated word whole, and this step may split it."""

import re
from collections.abc import Iterable
from functools import lru_cache

from sbd.results import Analyser, Span, Token
from sbd.tokens.fuzzy import FuzzySet

HYPHENS = "-‐‑\ufffe"
"""A token without any of these is left as it is."""

_PART = re.compile("[^-‐‑]+")
_DIGIT = re.compile(r"\d")
_LINE_END_HYPHEN = re.compile(r"[-‐]\s+|\ufffe\s*")
_SHORT_PART = 2
_LETTERS_FOR_EDITS = (5, 8)
"""A word of this many letters may be one edit, and two edits, from an entry of the keep list."""
_CACHED_WORDS = 10_000
_LONGEST_CACHED = 64
_MOST_CLITICS = 3


class Hyphens:
    def __init__(
        self, keep: Iterable[str], clitics: Iterable[str], analyser: Analyser, normalizer: Analyser
    ) -> None:
        self._analyser, self._normalizer = analyser, normalizer
        self._keep = FuzzySet(map(self._norm, keep))
        self._clitics = frozenset(self._norm(clitic).strip("-") for clitic in clitics)
        self._cached_split = lru_cache(_CACHED_WORDS)(self._split)

    def __call__(self, token: Token) -> list[Token]:
        word = token.text
        if token.kind != "word":
            return [token]
        if _LINE_END_HYPHEN.search(word):
            return [self._mended(token)]
        spans = self._cached_split(word) if len(word) <= _LONGEST_CACHED else self._split(word)
        if len(spans) < 2:
            return [token]
        return [Token(token.start + a, token.start + b, word[a:b], "word", self._analyser) for a, b in spans]

    def _norm(self, text: str) -> str:
        return self._normalizer(text).norm

    def _mended(self, token: Token) -> Token:
        """A word broken at the end of a line is one token. A listed one keeps the hyphen in its norm."""
        hyphenated = _LINE_END_HYPHEN.sub("-", token.text)
        if self._norm(hyphenated) not in self._keep:
            return token
        return Token(token.start, token.end, token.text, "word", self._analyser(hyphenated))

    def _split(self, word: str) -> list[Span]:
        if _DIGIT.search(word):
            return [(0, len(word))]
        spans = [part.span() for part in _PART.finditer(word)]
        parts = [self._norm(word[start:end]) for start, end in spans]
        clitics: list[Span] = []
        while len(parts) > 1:
            ends_in_clitic = parts[-1] in self._clitics and len(clitics) < _MOST_CLITICS
            if (not ends_in_clitic and min(map(len, parts)) <= _SHORT_PART) or self._is_kept(parts):
                break
            if not ends_in_clitic:
                return spans + clitics
            parts.pop()
            clitics.insert(0, spans.pop())
        return [(0, spans[-1][1] if clitics else len(word)), *clitics]

    def _is_kept(self, parts: list[str]) -> bool:
        # A clitic's letters do not tell words apart: `дом-то` is one edit from `ком-то`.
        letters = sum(len(part) for part in parts if part not in self._clitics)
        return self._keep.has_near("-".join(parts), sum(letters >= least for least in _LETTERS_FOR_EDITS))
