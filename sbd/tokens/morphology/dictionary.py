"""Dictionary segmentation: cutting a run of characters or syllables into words.

The methods are maximum matching and the Viterbi algorithm. Both walk a trie once from each position, and a
word's length is limited, so time is linear. This defines the results, and the kernel's Dictionary is faster.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import accumulate
from math import inf, log

from sbd.tokens.morphology.vocabulary import Unit, Vocabulary, Word, fused_cost

METHODS = ("probable", "maxmatch")
_CACHED_UNITS = 1 << 15

_Path = list[tuple[int, Word]]
"""For each word in order, the index just past its last unit, and the word or else its fused affix."""


class Dictionary:
    def __init__(self, vocabulary: Vocabulary, method: str) -> None:
        self._vocabulary = vocabulary
        self._best_path = self._most_probable if method == "probable" else self._max_match
        self._unit = lru_cache(_CACHED_UNITS)(vocabulary.unit)
        self._trie = lru_cache(_CACHED_UNITS)(self._read_trie)

    def cuts(self, run: str) -> tuple[list[int], bool]:
        """Return where the run's tokens end, and whether any of its units is a numeral."""
        written = self._vocabulary.script.units(run)
        units = list(map(self._unit, written))
        cuts, offsets = [], [0, *accumulate(map(len, written))]
        for end, word in self._best_path(units):
            if word.affix and (seam := written[end - 1].rfind(word.affix[0])) > 0:
                cuts.append(offsets[end - 1] + seam)
            cuts.append(offsets[end])
        return cuts, any(unit.is_numeral for unit in units)

    def _max_match(self, units: list[Unit]) -> _Path:
        """Take the longest word at the current position, or else one unit."""
        path: _Path = []
        start = 0
        while start < len(units):
            *_, (start, word, affix) = self._words_at(units, start)
            path.append((start, affix or word))
        return path

    def _most_probable(self, units: list[Unit]) -> _Path:
        """Take the cheapest sequence of words. Any stretch may also be one unknown word, at a high cost."""
        size = len(units)
        costs, starts, words = [0.0] + [inf] * size, [0] * (size + 1), [self._vocabulary.opening] * (size + 1)

        def relax(end: int, cost: float, start: int, word: Word) -> None:
            if cost < costs[end]:
                costs[end], starts[end], words[end] = cost, start, word

        # Only the cheapest unfinished unknown word can win, so one is enough to carry along.
        unknown, unknown_start = inf, 0
        for start, unit in enumerate(units):
            steps, before = words[start].steps, costs[start]
            relax(start + 1, unknown + unit.last.cost, unknown_start, unit.last)
            unknown += unit.inner
            if (cost := before + steps[unit.last.tag] + unit.first) < unknown:
                unknown, unknown_start = cost, start
            for end, word, affix in self._words_at(units, start):
                cost = fused_cost(word, affix) if affix else word.cost
                relax(end, before + steps[word.tag] + cost, start, affix or word)

        path: _Path = []
        while size:
            path.append((size, words[size]))
            size = starts[size]
        return path[::-1]

    def _words_at(self, units: list[Unit], start: int) -> Iterator[tuple[int, Word, Word | None]]:
        """Yield the words that start at a unit, shortest first, each with its end and any fused affix."""
        yield start + 1, units[start].alone, None
        trie = self._trie(units[start].key)
        keys: tuple[str, ...] = ()
        for end in range(start + 1, len(units)):
            for host in units[end].hosts:
                if stem := trie.get((*keys, host)):
                    yield end + 1, stem, units[end].affix
            keys += (units[end].key,)
            if keys not in trie:
                return
            if word := trie[keys]:
                yield end + 1, word, None

    def _read_trie(self, initial: str) -> dict[tuple[str, ...], Word | None]:
        """Map the keys that may follow an initial to their word, or to None if they only begin one."""
        vocabulary = self._vocabulary
        words = {
            tuple(form[1:]): vocabulary.untagged._replace(cost=-log(vocabulary.borrowed_weight * share))
            for form, share in (vocabulary.borrowed.shares(initial) if vocabulary.borrowed else {}).items()
        } | vocabulary.longer_words(initial)
        return {keys[:size]: None for keys in words for size in range(len(keys))} | words
