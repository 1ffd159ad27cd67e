"""A large list of words with counts. This defines the results, and the kernel's WordCounts is faster."""

import re
from collections.abc import Callable, Container
from functools import cache

_SAME_INITIAL = re.compile(r"(.).*\n(?:\1.*\n)*")

KeepsKind = Callable[[str, int], bool | None]
"""Whether the words of a tag and a length count, or None if that depends on the word."""
KeepsWord = Callable[[str, str, Container[str]], bool]
"""Whether a word with a tag counts, given all the words of the list."""


class WordCounts:
    """Reads lines of `word count tag`, an initial at a time, since all at once would take a second."""

    def __init__(self, text: str, total: int, keeps_kind: KeepsKind, keeps_word: KeepsWord) -> None:
        self._total, self._keeps_kind, self._keeps_word = total, keeps_kind, keeps_word
        self._blocks: dict[str, str] = {}
        for block in _SAME_INITIAL.finditer(text):
            self._blocks[block[1]] = self._blocks.get(block[1], "\n") + block[0]
        self._shares = cache(self._read)

    def __contains__(self, word: object) -> bool:
        """Tell whether the word is listed, even if it does not count."""
        return isinstance(word, str) and f"\n{word} " in self._blocks.get(word[:1], "")

    def share(self, word: str) -> float:
        """Return the word's probability, or 0 if it does not count."""
        return self.shares(word[:1]).get(word, 0.0)

    def shares(self, initial: str) -> dict[str, float]:
        return self._shares(initial) if initial in self._blocks else {}

    def _read(self, initial: str) -> dict[str, float]:
        rows = map(str.split, self._blocks[initial].strip().splitlines())
        return {word: int(count) / self._total for word, count, tag in rows if self._keeps(word, tag)}

    def _keeps(self, word: str, tag: str) -> bool:
        verdict = self._keeps_kind(tag, len(word))
        return self._keeps_word(word, tag, self) if verdict is None else verdict
