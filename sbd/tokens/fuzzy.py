"""Looking a word up within a small Levenshtein distance."""

from collections.abc import Iterable


class FuzzySet:
    def __init__(self, words: Iterable[str]) -> None:
        self._words = frozenset(words)
        self._lines = "".join(f"{word}\n" for word in sorted(self._words))

    def __contains__(self, word: str) -> bool:
        return word in self._words

    def has_near(self, word: str, edits: int) -> bool:
        """Tell whether some member is at most this many edits from the word."""
        if word in self._words or not edits:
            return word in self._words
        # Cut the word into one part more than there are edits, and a near member holds some part unchanged.
        lines, parts = self._lines, edits + 1
        for number in range(parts):
            part = word[len(word) * number // parts : len(word) * (number + 1) // parts]
            end = -1
            while 0 <= (found := lines.find(part, end + 1)) < len(lines):
                end = lines.index("\n", found)
                if is_within(word, lines[lines.rfind("\n", 0, found) + 1 : end], edits):
                    return True
        return False


def is_within(a: str, b: str, edits: int) -> bool:
    """Tell whether the Levenshtein distance is at most `edits`, by trying each edit at the first mismatch."""
    if not edits or abs(len(a) - len(b)) > edits:
        return a == b
    for at, (x, y) in enumerate(zip(a, b, strict=False)):
        if x != y:
            return (
                is_within(a[at + 1 :], b[at + 1 :], edits - 1)
                or is_within(a[at + 1 :], b[at:], edits - 1)
                or is_within(a[at:], b[at + 1 :], edits - 1)
            )
    return True
