"""Dictionary segmentation: cutting a run of characters or syllables into words.

The methods are maximum matching and the Viterbi algorithm. Both walk a trie once from each position, and no
word is longer than LONGEST_WORD, so time is linear. A cost is a negative log probability.
This module defines the results, and the kernel's Dictionary gives the same.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import accumulate
from math import inf
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from sbd.tokens.morphology.vocabulary import Vocabulary

LONGEST_WORD = 32
"""In units. A longer entry of a lexicon is never matched."""
_CACHED_UNITS = 1 << 15

Steps = Mapping[str | None, float]
"""The transition costs from one word or tag, by the tag of the word that follows."""


class Word:
    """A node of the trie. One that is only a prefix of `longer` words costs infinity.

    `steps` lead to the next word. `affix` is the end of the last unit, if that is a token of its own.
    """

    __slots__ = ("affix", "cost", "longer", "steps", "tag")

    def __init__(self, cost: float, tag: str | None, steps: Steps, affix: str = "") -> None:
        self.cost = cost
        self.tag = tag
        self.steps = steps
        self.affix = affix
        self.longer: dict[str, Word] | None = None

    def add(self, keys: Sequence[str], word: "Word") -> None:
        """Insert a word below this node."""
        if len(keys) > LONGEST_WORD:
            return
        node = self
        for key in keys[:-1]:
            node.longer = node.longer or {}
            node = node.longer.get(key) or node.longer.setdefault(key, Word(inf, None, self.steps))
        node.longer = node.longer or {}
        if prefix := node.longer.get(keys[-1]):
            word.longer = prefix.longer
        node.longer[keys[-1]] = word

    def alone(self) -> "Word":
        """Return a copy with nothing below it."""
        return Word(self.cost, self.tag, self.steps, self.affix)

    def words(self, keys: list[str]) -> Iterator[tuple[list[str], "Word"]]:
        """Yield this word and all below it, each with its keys."""
        if self.cost < inf:
            yield keys, self
        for key, word in (self.longer or {}).items():
            yield from word.words([*keys, key])


class Unit:
    """A character or a syllable, as it is written.

    `key` is its spelling in the trie. `alone` is the unit as a word, known or not. `first`, `inner` and
    `last` give its cost at each place in an unknown word. `hosts` are the ways to read it as another key
    followed by a fused affix.
    """

    __slots__ = ("alone", "first", "hosts", "inner", "is_numeral", "key", "last")

    def __init__(self, key: str, alone: Word, first: float, inner: float, last: Word) -> None:
        self.key = key
        self.alone = alone
        self.first = first
        self.inner = inner
        self.last = last
        self.hosts: list[tuple[str, Word]] = []
        self.is_numeral = False


Path = list[tuple[int, Word]]
"""For each word in order, the index just past its last unit, and the word or else its fused affix."""

Method = Callable[[list[Unit], Steps], Path]


def max_match(units: list[Unit], _opening: Steps) -> Path:
    """Take the longest word at the current position, or else one unit."""
    path: Path = []
    start = 0
    while start < len(units):
        word: Word | None = units[start].alone
        end = start + 1
        longest = end, units[start].alone
        while word and (longer := word.longer) and end < len(units):
            unit, end = units[end], end + 1
            for host, affix in unit.hosts:
                if host in longer and longer[host].cost < inf:
                    longest = end, affix
            if (word := longer.get(unit.key)) and word.cost < inf:
                longest = end, word
        path.append(longest)
        start = longest[0]
    return path


def most_probable(units: list[Unit], opening: Steps) -> Path:
    """Take the cheapest sequence of words. Any stretch may also be one unknown word, at a high cost."""
    size = len(units)
    costs = [0.0] + [inf] * size
    starts = [0] * (size + 1)
    words = [Word(0.0, None, opening)] * (size + 1)
    # Only the cheapest unfinished unknown word can win, so one is enough to carry along.
    unknown, unknown_start = inf, 0
    for start, unit in enumerate(units):
        steps, before, end, last = words[start].steps, costs[start], start + 1, unit.last

        cost = unknown + last.cost
        if cost < costs[end]:
            costs[end], starts[end], words[end] = cost, unknown_start, last
        unknown += unit.inner
        cost = before + steps[last.tag] + unit.first
        if cost < unknown:
            unknown, unknown_start = cost, start

        word = unit.alone
        while True:
            cost = before + steps[word.tag] + word.cost
            if cost < costs[end]:
                costs[end], starts[end], words[end] = cost, start, word
            if end == size or (longer := word.longer) is None:
                break
            unit, end = units[end], end + 1
            if unit.hosts:
                for host, affix in unit.hosts:
                    if stem := longer.get(host):
                        cost = before + steps[stem.tag] + fused_cost(stem, affix)
                        if cost < costs[end]:
                            costs[end], starts[end], words[end] = cost, start, affix
            if unit.key not in longer:
                break
            word = longer[unit.key]

    path: Path = []
    while size:
        path.append((size, words[size]))
        size = starts[size]
    return path[::-1]


def fused_cost(stem: Word, affix: Word) -> float:
    return stem.cost + stem.steps[affix.tag] + affix.cost


def cuts_of(path: Path, units: list[str]) -> list[int]:
    """Return where each token ends, in characters."""
    cuts, offsets = [], [0, *accumulate(map(len, units))]
    for end, word in path:
        if word.affix and (seam := units[end - 1].rfind(word.affix[0])) > 0:
            cuts.append(offsets[end - 1] + seam)
        cuts.append(offsets[end])
    return cuts


METHODS: Mapping[str, Method] = {"probable": most_probable, "maxmatch": max_match}


class Dictionary:
    """Reads the words that start with a unit from the vocabulary when it first meets that unit."""

    def __init__(self, vocabulary: "Vocabulary", method: str) -> None:
        self._vocabulary = vocabulary
        self._method = METHODS[method]
        self._unit = lru_cache(_CACHED_UNITS)(self._load)

    def cuts(self, written: list[str]) -> tuple[list[int], bool]:
        """Return where the words of these units end, in characters, and whether any unit is a numeral."""
        units = list(map(self._unit, written))
        path = self._method(units, self._vocabulary.opening)
        return cuts_of(path, written), any(unit.is_numeral for unit in units)

    def _load(self, text: str) -> Unit:
        unit = self._vocabulary.unit(text)
        listed, borrowed = self._vocabulary.words(unit.key)
        untagged = self._vocabulary.steps(None)
        branch = Word(inf, None, untagged)
        for keys, word in listed.words([]):
            if keys:
                branch.add(keys, word.alone())
        for form, cost in borrowed.items():
            branch.add(form[1:], Word(cost, None, untagged))
        unit.alone.longer = branch.longer
        return unit
