"""Dictionary segmentation: two ways to cut a row of characters or syllables into words.

Both walk a trie once from each position, and no word is longer than LONGEST_WORD, so time is linear.
A cost is a negative log probability.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import inf

LONGEST_WORD = 32
"""In units. A longer entry of a lexicon is never matched."""

Steps = Mapping[str | None, float]
"""What it adds to a word's cost to stand at some place, by the word's tag."""


@dataclass(slots=True)
class Word:
    """A node of the trie. One that only leads to `longer` words costs infinity."""

    cost: float
    tag: str | None
    steps: Steps
    """For the word that follows."""
    affix: str = ""
    """The end of the last unit, if that is a token of its own."""
    longer: dict[str, "Word"] | None = None

    def add(self, keys: Sequence[str], word: "Word") -> None:
        """List a word that goes on from this one."""
        if len(keys) > LONGEST_WORD:
            return
        node = self
        for key in keys[:-1]:
            node.longer = node.longer or {}
            node = node.longer.get(key) or node.longer.setdefault(key, Word(inf, None, self.steps))
        node.longer = node.longer or {}
        if passage := node.longer.get(keys[-1]):
            word.longer = passage.longer
        node.longer[keys[-1]] = word

    def words(self, keys: list[str]) -> Iterator[tuple[list[str], "Word"]]:
        """This word and all that go on from it, each with its keys."""
        if self.cost < inf:
            yield keys, self
        for key, word in (self.longer or {}).items():
            yield from word.words([*keys, key])


@dataclass(slots=True)
class Unit:
    """A character or a syllable."""

    key: str
    alone: Word
    """The unit as a word, known or not, and the root of the words that start with it."""
    first: float
    inner: float
    last: Word
    """Its cost at each place in an unknown word."""
    is_numeral: bool = False
    hosts: Sequence[tuple[str, Word]] = ()
    """The ways to read it as another key and a fused affix."""


Path = list[tuple[int, Word]]
"""For each word in order, the index just past its last unit, and the word or else its fused affix."""

Method = Callable[[Sequence[Unit], Steps], Path]


def max_match(units: Sequence[Unit], _opening: Steps) -> Path:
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


def most_probable(units: Sequence[Unit], opening: Steps) -> Path:
    """Take the cheapest row of words. Besides the trie's, any stretch may be one unknown word, at a price."""
    size = len(units)
    costs = [0.0] + [inf] * size
    starts = [0] * (size + 1)
    words = [Word(0.0, None, opening)] * (size + 1)
    # Only the cheapest unfinished unknown word can win, so one is enough to carry along.
    unknown, unknown_start = inf, 0
    for start, unit in enumerate(units):
        before, steps, end = costs[start], words[start].steps, start + 1

        last = unit.last
        if (cost := unknown + last.cost) < costs[end]:
            costs[end], starts[end], words[end] = cost, unknown_start, last
        unknown += unit.inner
        if (cost := before + steps[last.tag] + unit.first) < unknown:
            unknown, unknown_start = cost, start

        word: Word | None = unit.alone
        while word:
            if (cost := before + steps[word.tag] + word.cost) < costs[end]:
                costs[end], starts[end], words[end] = cost, start, word
            if end == size or not (longer := word.longer):
                break
            unit, end = units[end], end + 1
            for host, affix in unit.hosts:
                if (stem := longer.get(host)) and (
                    cost := before + steps[stem.tag] + fused_cost(stem, affix)
                ) < costs[end]:
                    costs[end], starts[end], words[end] = cost, start, affix
            word = longer.get(unit.key)

    path: Path = []
    while size:
        path.append((size, words[size]))
        size = starts[size]
    return path[::-1]


def fused_cost(stem: Word, affix: Word) -> float:
    return stem.cost + stem.steps[affix.tag] + affix.cost


METHODS: Mapping[str, Method] = {"probable": most_probable, "maxmatch": max_match}
