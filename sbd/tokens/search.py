"""Hyphens in the `search` style. The patterns leave a hyphenated word whole; this stage may split it."""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache

from sbd.results import Analyser, Span, Stage, Token
from sbd.tokens.norm import norm

_HYPHEN = re.compile("[-‐‑]")
_PART = re.compile("[^-‐‑]+")
_DIGIT = re.compile(r"\d")
_BROKEN = re.compile(r"[-‐]\s+")
_SHORT_PART = 2
_LETTERS_FOR_EDITS = (5, 8)
"""A word of this many letters may be one edit, and two edits, from an entry of the keep list."""
_CACHED_WORDS = 10_000
_MOST_CLITICS = 3


def stage(lists: Mapping[str, Iterable[str]], analyser: Analyser) -> Stage:
    return _Hyphens(lists.get("keep", ()), lists.get("clitics", ()), analyser)


class _Hyphens:
    def __init__(self, keep: Iterable[str], clitics: Iterable[str], analyser: Analyser) -> None:
        self._keep = frozenset(map(norm, keep))
        self._clitics = frozenset(norm(clitic).strip("-") for clitic in clitics)
        self._analyser = analyser
        self._resembles_kept = lru_cache(_CACHED_WORDS)(self._search_keep_list)
        self._longest = max(map(len, self._keep), default=0) + len(_LETTERS_FOR_EDITS)

    def __call__(self, tokens: list[Token]) -> list[Token]:
        result = []
        for token in tokens:
            if token.text.isalpha() or token.kind != "word" or not _HYPHEN.search(token.text):
                result.append(token)
            else:
                result.extend(self._pieces(token))
        return result

    def _pieces(self, token: Token) -> Iterator[Token]:
        word = token.text
        if _BROKEN.search(word):
            yield self._mended(token)
        elif _DIGIT.search(word):
            yield token
        else:
            for start, end in self._split(word):
                yield Token(token.start + start, token.start + end, word[start:end], "word", self._analyser)

    def _mended(self, token: Token) -> Token:
        """A word broken at the end of a line is one token; a listed one keeps the hyphen in its norm."""
        hyphenated = _BROKEN.sub("-", token.text)
        if norm(hyphenated) not in self._keep:
            return token
        return Token(token.start, token.end, token.text, token.kind, lambda _: self._analyser(hyphenated))

    def _split(self, word: str) -> list[Span]:
        spans = [part.span() for part in _PART.finditer(word)]
        parts = [norm(word[start:end]) for start, end in spans]
        clitics: list[Span] = []
        while len(parts) > 1 and not self._is_kept(parts):
            if parts[-1] in self._clitics and len(clitics) < _MOST_CLITICS:
                parts.pop()
                clitics.insert(0, spans.pop())
            elif min(map(len, parts)) <= _SHORT_PART:
                break
            else:
                return spans + clitics
        return [(0, spans[-1][1] if clitics else len(word)), *clitics]

    def _is_kept(self, parts: list[str]) -> bool:
        word = "-".join(parts)
        # A clitic says nothing of which word this is: `дом-то` is one edit from `ком-то`.
        letters = sum(len(part) for part in parts if part not in self._clitics)
        edits = sum(letters >= least for least in _LETTERS_FOR_EDITS)
        return word in self._keep or (
            edits > 0 and len(word) <= self._longest and self._resembles_kept(word, edits)
        )

    def _search_keep_list(self, word: str, edits: int) -> bool:
        from rapidfuzz import process
        from rapidfuzz.distance import Levenshtein

        return bool(process.extractOne(word, self._keep, scorer=Levenshtein.distance, score_cutoff=edits))
