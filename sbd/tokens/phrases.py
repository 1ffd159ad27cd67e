"""Fixed expressions, joined into one token each in the `search` style."""

import re
from collections.abc import Iterable

from sbd.results import Analyser, Token
from sbd.tokens.norm import norm

_BETWEEN_WORDS = re.compile(r"[\s\-‐‑]+")


class Phrases:
    """Phrases match by norm, longest first, across white space and hyphens but not across punctuation."""

    def __init__(self, entries: Iterable[str], analyser: Analyser) -> None:
        self._phrases = {_words(entry) for entry in entries}
        self._beginnings = {words[:size] for words in self._phrases for size in range(1, len(words) + 1)}
        self._analyser = analyser

    def join(self, tokens: list[Token], sentence: str, offset: int) -> list[Token]:
        """`tokens` are those of `sentence`, which starts at `offset` in the text."""
        result = []
        first = 0
        while first < len(tokens):
            last = self._last_of_phrase(tokens, first, sentence, offset)
            start, end = tokens[first].start, tokens[last].end
            text = sentence[start - offset : end - offset]
            result.append(Token(start, end, text, "word", self._analyser) if last > first else tokens[first])
            first = last + 1
        return result

    def _last_of_phrase(self, tokens: list[Token], first: int, sentence: str, offset: int) -> int:
        last = first
        words = _words(tokens[first].text)
        for at in range(first + 1, len(tokens)):
            gap = sentence[tokens[at - 1].end - offset : tokens[at].start - offset]
            if words not in self._beginnings or (gap and not _BETWEEN_WORDS.fullmatch(gap)):
                break
            words += _words(tokens[at].text)
            if words in self._phrases:
                last = at
        return last


def _words(text: str) -> tuple[str, ...]:
    return tuple(_BETWEEN_WORDS.split(norm(text)))
