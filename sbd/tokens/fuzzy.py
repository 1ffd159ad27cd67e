"""Looking a word up within a small Levenshtein distance."""

from collections.abc import Iterable


class FuzzySet:
    def __init__(self, words: Iterable[str]) -> None:
        self._words = frozenset(words)
        self._by_length: dict[int, list[tuple[int, str]]] = {}
        for word in self._words:
            self._by_length.setdefault(len(word), []).append((_letters(word), word))

    def __contains__(self, word: str) -> bool:
        return word in self._words

    def has_near(self, word: str, edits: int) -> bool:
        """Tell whether some member is at most this many edits from the word."""
        if word in self._words or not edits:
            return word in self._words
        # An edit changes the set of letters by at most two, which rules out most members cheaply.
        letters, most = _letters(word), 2 * edits
        return any(
            is_within(word, member, edits)
            for length in range(len(word) - edits, len(word) + edits + 1)
            for its_letters, member in self._by_length.get(length, ())
            if (letters ^ its_letters).bit_count() <= most
        )


def is_within(a: str, b: str, edits: int) -> bool:
    """Tell whether the Levenshtein distance is at most `edits`, by trying each edit at the first mismatch."""
    if abs(len(a) - len(b)) > edits:
        return False
    if not edits or a == b:
        return a == b
    same = next((i for i, (x, y) in enumerate(zip(a, b, strict=False)) if x != y), min(len(a), len(b)))
    return any(is_within(a[same + i :], b[same + j :], edits - 1) for i, j in ((1, 1), (1, 0), (0, 1)))


def _letters(word: str) -> int:
    """Return the word's letters as a set of bits. Letters may share a bit."""
    return sum({1 << (ord(letter) % 59) for letter in word})
